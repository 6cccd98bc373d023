// What the controls can say, as the command line's flags. A choice is a format's name, then "oct" if it is octahedral.
import type { AttributeOptions } from "vertexpack";
import type { Flags } from "vertexpack-convert";
import type { Attribute, Dataset } from "./dataset.ts";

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

/** An inline bound has no way to quote a name. */
const canBeNamed = ({ name }: Attribute): boolean => /^[^\s,=]([^,=]*[^\s,=])?$/.test(name);

export function choicesFor(attribute: Attribute): string[] {
  const { exact, width, least, isWhole, isFinite, isDirection } = attribute;
  if (exact.columns > 1 || !canBeNamed(attribute)) return [];
  const kinds = isFinite
    ? ["snorm", "unorm", ...(isWhole ? ["sint"] : []), ...(isWhole && least >= 0 ? ["uint"] : [])]
    : [];
  const scalars = ["float32", "float16", ...kinds.flatMap((kind) => [`${kind}16`, `${kind}8`])];
  return [
    ...scalars.map((scalar) => (width > 1 ? `${scalar}x${width}` : scalar)),
    ...(width === 3 && isFinite ? ["snorm10-10-10", "unorm10-10-10"] : []),
    ...(isDirection ? [16, 8].map((bits) => `snorm${bits}x${width - 1} oct`) : []),
  ];
}

const staysWithin = ({ least, most }: Attribute, floor: number): boolean => least >= floor && most <= 1;

/** A normalised format gets a range if the values do not fit it as they are. */
function chosenBound(attribute: Attribute, choice: string): string[] {
  const [format, isOctahedral] = choice.split(" ");
  const needsRange = format.includes("norm") && !staysWithin(attribute, format.startsWith("s") ? -1 : 0);
  return [`format=${format}`, ...(isOctahedral ? ["direction"] : needsRange ? ["remap"] : [])];
}

/** The eye forgives more in a direction than in a position. */
const DIRECTION_ALLOWANCE = 50;

/** Whole numbers stay exact, and so does an attribute with a NaN. */
function slidingBound(attribute: Attribute, settings: Settings): string[] {
  if (attribute.isWhole || !attribute.isFinite) return [];
  if (attribute.isDirection)
    return [`${Number((shareOf(settings) * DIRECTION_ALLOWANCE).toPrecision(2))}`, "direction"];
  return [`${shareOf(settings)}`, "relative", ...(settings.isBitRow || !staysWithin(attribute, -1) ? ["remap"] : [])];
}

/** The value of --fit, or "". */
export function fitOf({ attributes, isFlat }: Dataset, settings: Settings): string {
  const pairOf = (attribute: Attribute): string[] => {
    const [{ name }, choice] = [attribute, settings.choices.get(attribute.name)];
    const parts = choice ? chosenBound(attribute, choice) : slidingBound(attribute, settings);
    if (isFlat && name === "position") parts.push("size=3");
    return parts.length > 0 ? [`${name}=${parts.join(":")}`] : [];
  };
  return attributes.filter(canBeNamed).flatMap(pairOf).join();
}

export const flagsOf = ({ source }: Dataset, { isBitRow, isForWebGpu }: Settings): Flags => ({
  weld: source.indices && true,
  align: isBitRow ? "bits" : undefined,
  target: isForWebGpu ? "webgpu" : undefined,
});
