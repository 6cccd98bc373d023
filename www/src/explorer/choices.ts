// The formats that can be picked for an attribute. A choice is a format's name, then "oct" if it is octahedral.
import type { AttributeOptions } from "vertexpack";
import { canBeInline } from "vertexpack-convert";
import type { Surveyed } from "./dataset.ts";

export const choiceOf = ({ format, encoding }: AttributeOptions): string => (encoding ? `${format} oct` : format);

const staysWithin = ({ box }: Surveyed, least: number, most = 1): boolean =>
  Math.min(...box.min) >= least && Math.max(...box.max) <= most;

export function choicesFor(attribute: Surveyed): string[] {
  const { name, width, isWhole, isFinite, isDirection } = attribute;
  if (width > 4 || !canBeInline(name)) return [];
  const integers = isWhole ? ["sint", ...(staysWithin(attribute, 0, Infinity) ? ["uint"] : [])] : [];
  const kinds = isFinite ? ["snorm", "unorm", ...integers] : [];
  const scalars = ["float32", "float16", ...kinds.flatMap((kind) => [`${kind}16`, `${kind}8`])];
  return [
    ...scalars.map((scalar) => (width > 1 ? `${scalar}x${width}` : scalar)),
    ...(width === 3 && isFinite ? ["snorm10-10-10", "unorm10-10-10"] : []),
    ...(isDirection ? [16, 8].map((bits) => `snorm${bits}x${width - 1} oct`) : []),
  ];
}

/** A normalised format gets a range if the values do not fit it as they are. */
export function inlineBoundOf(attribute: Surveyed, choice: string): string {
  const [format, isOctahedral] = choice.split(" ");
  const needsRange = format.includes("norm") && !staysWithin(attribute, format.startsWith("s") ? -1 : 0);
  return `format=${format}${isOctahedral ? ":direction" : needsRange ? ":remap" : ""}`;
}
