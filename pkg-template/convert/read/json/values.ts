// The values of one key of JSON, as a column.
import { partsOf } from "../../../data/forms.ts";
import type { Format } from "../../../index.ts";
import type { Column } from "../../model/model.ts";
import { isGap } from "../table/numbers.ts";

const MAX_SIZE = 16;

const isBlank = (value: unknown): boolean =>
  value === null || value === undefined || (typeof value === "string" && isGap(value));

/** Whether a list has one number, or a blank, in each place. */
export const isFlat = (list: unknown[]): boolean =>
  ["number", "boolean"].includes(typeof list.find((item) => !isBlank(item)));

/** A value's components, unchecked. It takes the forms that the library does, with a matrix laid flat. */
function componentsOf(value: unknown, takesColours: boolean): ArrayLike<unknown> {
  if (typeof value !== "object" && !(takesColours && typeof value === "string")) return [value];
  const parts = partsOf(value) ?? [value];
  return Array.isArray(parts[0]) ? Array.from(parts).flat() : parts;
}

/** `placeOf` puts a row into words. A string is a colour such as "#ff8800" only under `takesColours`. */
export function columnOf(values: unknown[], takesColours: boolean, placeOf: (row: number) => string): Column {
  const sizeOf = (value: unknown): number => componentsOf(value, takesColours).length;
  const widest = values.reduce<number>(
    (most, value) => (typeof value === "number" ? most : Math.max(most, sizeOf(value))),
    1,
  );
  const size = Math.min(widest, MAX_SIZE);
  const column: Column = { data: new Float64Array(values.length * size), size };
  if (widest > MAX_SIZE) return { ...column, text: `a value has ${widest} numbers` };
  for (let row = 0; row < values.length && !column.text; row++) {
    const value = values[row];
    const components = componentsOf(value, takesColours);
    for (let at = 0; at < size; at++) {
      // A colour string of three is opaque.
      const item = typeof value === "string" && components.length === 3 ? (components[at] ?? 1) : components[at];
      const isNumber = typeof item === "number" || typeof item === "boolean";
      column.data[row * size + at] = isNumber ? Number(item) : NaN;
      if (isNumber) continue;
      if (isBlank(item)) column.blank ??= `${placeOf(row)} ${isBlank(value) ? "is blank" : `lacks component ${at}`}`;
      else column.text ??= `${placeOf(row)} has ${typeof item === "string" ? `"${item.slice(0, 40)}"` : "an object"}`;
    }
  }
  const first = values.find((value) => !isBlank(value));
  if (first === undefined) column.text ??= "it is blank in every row";
  // Four numbers may be a vector, and six may be either of two matrices.
  if (Array.isArray(first) && Array.isArray(first[0]) && [4, 6, 8, 12].includes(size))
    column.matrix = `mat${first.length}x${first[0].length}` as Format;
  return column;
}

/** The keys of a value such as `{ x, y, z, id }` that are none of its components. */
export const unreadKeys = (value: unknown): string[] =>
  typeof value === "object" && value && ("x" in value || "r" in value)
    ? Object.keys(value).filter((key) => !("x" in value ? /^[xyzw]$/ : /^([rgba]|alpha)$/).test(key))
    : [];
