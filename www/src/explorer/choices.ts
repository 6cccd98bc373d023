// The layouts that suit a dataset. A choice is a format's name, then "oct" if it is octahedral.
import { Layout, type AttributeOptions, type FitBound, type Format } from "vertexpack";
import type { Attribute, Dataset } from "./dataset.ts";

const isWhole = ({ values }: Attribute): boolean => values.every(Number.isInteger);

const staysWithin = ({ min, max }: Attribute, least: number): boolean =>
  Math.min(...min) >= least && Math.max(...max) <= 1;

export const choiceOf = ({ format, encoding }: AttributeOptions): string => (encoding ? `${format} oct` : format);

export function choicesFor(attribute: Attribute): string[] {
  const { exact, width, isDirection } = attribute;
  if (exact.columns > 1) return [exact.format];
  const kinds = ["snorm", "unorm", ...(isWhole(attribute) ? ["sint", "uint"] : [])];
  const scalars = ["float32", "float16", ...kinds.flatMap((kind) => [`${kind}16`, `${kind}8`])];
  return [
    ...scalars.map((scalar) => (width > 1 ? `${scalar}x${width}` : scalar)),
    ...(width === 3 ? ["snorm10-10-10", "unorm10-10-10"] : []),
    ...(isDirection ? [16, 8].map((bits) => `snorm${bits}x${width - 1} oct`) : []),
  ];
}

/** A normalised format gets a range if the values do not fit it as they are. */
export function optionsFor(attribute: Attribute, choice: string): AttributeOptions {
  const [format, isOctahedral] = choice.split(" ") as [Format, string?];
  if (isOctahedral) return { format, encoding: "octahedral" };
  if (!format.includes("norm") || staysWithin(attribute, format.startsWith("s") ? -1 : 0)) return { format };
  return { format, range: { min: attribute.min, max: attribute.max } };
}

/** The eye forgives more in a direction than in a position. */
const DIRECTION_ALLOWANCE = 25;

/** `share` is the largest error as a share of each attribute's extent. Whole numbers stay exact. */
export function fitted({ data, attributes }: Dataset, share: number, align: 4 | "bits"): Layout {
  const boundOf = (attribute: Attribute): FitBound =>
    attribute.isDirection
      ? { error: share * 2 * DIRECTION_ALLOWANCE, direction: true }
      : { error: share * attribute.extent, remap: align === "bits" || !staysWithin(attribute, -1) };
  const bounds = attributes.filter((one) => !isWhole(one)).map((one) => [one.name, boundOf(one)] as const);
  return Layout.fit(data, Object.fromEntries(bounds), { align });
}

/** A spec that gives the same layout. */
export function specOf(layout: Layout): Record<string, AttributeOptions> {
  const { attributes } = layout.toJSON();
  return Object.fromEntries(
    attributes.map(({ name, format, columns, integer, range, encoding }) => [
      name,
      { format, columns, integer, range, encoding },
    ]),
  );
}
