// Finds the attributes that have more digits than float32 keeps.
import type { Layout } from "../index.ts";
import { boxOf, extentOf } from "../readers/box.ts";
import { digitsOf, FINEST_SHARE, losesDigits, WRITTEN_DIGITS } from "../readers/precision.ts";
import { numbersAt, sampledRows, type Geometry } from "./geometry.ts";
import { keysOf, requestedAttributes, type LayoutRequest } from "./layout-request.ts";

/** A value from JSON may be short, or hold what is no number. */
function extentOfValues(values: number[][]): number {
  const data = values.flatMap((value) => values[0].map((_, at) => (Number.isFinite(value[at]) ? value[at] : NaN)));
  return extentOf(boxOf({ data, size: values[0].length }));
}

function adviceFor(name: string, values: number[][], error: number): string | undefined {
  const numbers = values.flat().filter((number) => Number.isFinite(number) && Math.fround(number) !== number);
  const written = numbers
    .map((number) => ({ number, ...digitsOf(number) }))
    .filter(({ digits }) => digits <= WRITTEN_DIGITS);
  const lost = written.filter(({ number }) => losesDigits(number));
  const finest = extentOfValues(values) * FINEST_SHARE;
  if (lost.length === 0 && (written.length === numbers.length || error <= finest)) return undefined;
  const halfPlace =
    lost.length > 0 ? lost.reduce((least, { lastPlace }) => Math.min(least, lastPlace), Infinity) / 2 : 0;
  const bound = Number(Math.max(halfPlace, finest).toPrecision(1));
  const fix =
    bound < error
      ? `To keep them, give it a range: --fit ${name}=${bound}:remap`
      : "To keep more, split the data into smaller spans, each with a range: --fit " +
        `${name}=${Number((error / 100).toPrecision(1))}:remap`;
  return `float32 loses digits of ${name}, up to ${Number(error.toPrecision(2))}. ${fix}`;
}

/** Lines for the report. `errors` is from `measure`. */
export function lostDigits(
  geometry: Geometry,
  layout: Layout,
  request: LayoutRequest,
  rows: number,
  errors: Record<string, number>,
): string[] {
  const bounded = requestedAttributes(request)
    .filter(({ error }) => error !== undefined)
    .map(({ name }) => name);
  const sampled = sampledRows(rows);
  return requestedAttributes({ layout }).flatMap((attribute) => {
    const { name, format = "" } = attribute;
    if (!format.startsWith("float32") || !errors[name] || bounded.includes(name) || geometry.coded?.includes(name))
      return [];
    const values = sampled.map(
      (row) => keysOf(attribute).flatMap((key) => numbersAt(geometry.data, key, row, rows)) as number[],
    );
    return adviceFor(name, values, errors[name]) ?? [];
  });
}
