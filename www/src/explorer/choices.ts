// What the controls can say, as the command line's flags. A choice is a format's name, then "oct" if it is octahedral.
import type { AttributeOptions } from "vertexpack";
import { canBeInline, isQuantized, type Flags, type Surveyed } from "vertexpack-convert";
import { renameOf } from "./columns.ts";
import type { Dataset } from "./dataset.ts";
import { degreesOf } from "./degrees.ts";

export interface Settings {
  /** The largest error is ten to this power, as a share of each attribute's extent. */
  power: number;
  isBitRow: boolean;
  isForWebGpu: boolean;
  /** By the attribute's name. They take the place of the bound. */
  choices: Map<string, string>;
}

export const shareOf = ({ power }: Settings): number => Number((10 ** power).toPrecision(2));

export const choiceOf = ({ format, encoding }: AttributeOptions): string => (encoding ? `${format} oct` : format);

const staysWithin = ({ box }: Surveyed, least: number, most = 1): boolean =>
  Math.min(...box.min) >= least && Math.max(...box.max) <= most;

export function choicesFor(attribute: Surveyed): string[] {
  const { name, exact, width, isWhole, isFinite, isDirection } = attribute;
  if (exact.columns > 1 || !canBeInline(name)) return [];
  const kinds = isFinite
    ? [
        "snorm",
        "unorm",
        ...(isWhole ? ["sint"] : []),
        ...(isWhole && staysWithin(attribute, 0, Infinity) ? ["uint"] : []),
      ]
    : [];
  const scalars = ["float32", "float16", ...kinds.flatMap((kind) => [`${kind}16`, `${kind}8`])];
  return [
    ...scalars.map((scalar) => (width > 1 ? `${scalar}x${width}` : scalar)),
    ...(width === 3 && isFinite ? ["snorm10-10-10", "unorm10-10-10"] : []),
    ...(isDirection ? [16, 8].map((bits) => `snorm${bits}x${width - 1} oct`) : []),
  ];
}

/** A normalised format gets a range if the values do not fit it as they are. */
function chosenBound(attribute: Surveyed, choice: string): string[] {
  const [format, isOctahedral] = choice.split(" ");
  const needsRange = format.includes("norm") && !staysWithin(attribute, format.startsWith("s") ? -1 : 0);
  return [`format=${format}`, ...(isOctahedral ? ["direction"] : needsRange ? ["remap"] : [])];
}

/** The eye forgives more in a direction than in a position. */
const DIRECTION_ALLOWANCE = 50;

/** Why the slider leaves an attribute alone, if it does. */
export function reasonToStay({ name, isWhole, isFinite }: Surveyed, { isSmallest }: Dataset): string | undefined {
  if (!canBeInline(name)) return "A name with a comma or an equals sign cannot be in --fit";
  if (!isFinite) return "No bound holds for NaN or an infinity";
  if (name === "position") return undefined;
  if (isSmallest && isQuantized(name)) return "--smallest has bounds of its own";
  return isWhole ? "Whole numbers stay exact" : undefined;
}

/** By the name of an attribute whose bound no format keeps: how many times its error has to be as large. */
export type Slack = Map<string, number>;

function slidingBound(attribute: Surveyed, dataset: Dataset, settings: Settings, slack?: number): string[] {
  if (reasonToStay(attribute, dataset)) return attribute.needsInteger ? ["integer"] : [];
  const errorOf = (length: number): string => `${Number((shareOf(settings) * length * (slack ?? 1)).toPrecision(2))}`;
  if (attribute.isDirection) return [errorOf(DIRECTION_ALLOWANCE), "direction"];
  const degrees = attribute.name === "position" && degreesOf(dataset);
  if (degrees) return [errorOf(degrees.extent), "remap"];
  const remaps = settings.isBitRow || dataset.isSmallest || slack !== undefined || !staysWithin(attribute, -1);
  return [errorOf(1), "relative", ...(remaps ? ["remap"] : [])];
}

/** The value of --fit, or "". */
export function fitOf(dataset: Dataset, settings: Settings, slack: Slack): string {
  const pairOf = (attribute: Surveyed): string[] => {
    const { name } = attribute;
    const choice = settings.choices.get(name);
    const bound = choice ? chosenBound(attribute, choice) : slidingBound(attribute, dataset, settings, slack.get(name));
    const parts = bound.concat(dataset.needs.get(name) ?? []);
    return parts.length > 0 ? [`${name}=${parts.join(":")}`] : [];
  };
  return dataset.attributes.flatMap(pairOf).join();
}

export function flagsOf({ geometry, columns, isSmallest }: Dataset, { isBitRow, isForWebGpu }: Settings): Flags {
  const shared: Flags = { rename: renameOf(columns), target: isForWebGpu ? "webgpu" : undefined };
  if (isSmallest) return { ...shared, smallest: true };
  return { ...shared, weld: geometry.indices && true, align: isBitRow ? "bits" : undefined };
}
