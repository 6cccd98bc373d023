// One value, in any of its forms, as numbers.
import { fail } from "../error.ts";
import { accepts, wrongWidth, type Field } from "./field.ts";
import { STAGING } from "./source.ts";
import { elementType, readBytes, typedName } from "./typed.ts";
import { isAbsent, isArray, isObject, show } from "./values.ts";

/** A mat4. */
export const MAX_WIDTH = 16;

const FORMS = "Give a number, an array of numbers, or an object with x, y, z, w or r, g, b, a.";

export const isList = (value: unknown): value is ArrayLike<unknown> => isArray(value) || elementType(value) !== 0;

/** A value's components or columns, unchecked. `undefined` if it has no such form. */
export function partsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (typeof value === "number") return [value];
  if (!isObject(value)) return undefined;
  if (isList(value)) return value;
  const { x } = value;
  const parts = x === undefined ? [value.r, value.g, value.b, value.a] : [x, value.y, value.z, value.w];
  while (parts.length > 0 && parts[parts.length - 1] === undefined) parts.pop();
  return parts.length > 0 ? parts : undefined;
}

/** The numbers in a column (0 if the value is flat), then 1 to 16 numbers. Empty for anything else. */
export function readNumbers(value: unknown): number[] {
  const numbersOf = (list: ArrayLike<unknown> | undefined): unknown[] =>
    list && list.length <= MAX_WIDTH ? Array.from({ length: list.length }, (_, at) => list[at]) : [];
  const parts = numbersOf(partsOf(value));
  const columns = isObject(parts[0]) ? parts.map((part) => numbersOf(partsOf(part))) : [];
  const size = columns.length > 0 ? columns[0].length : 0;
  const numbers = columns.length > 0 ? columns.flat() : parts;
  const isRegular = columns.every((column) => column.length === size) && numbers.length <= MAX_WIDTH;
  const isNumeric = numbers.length > 0 && numbers.every((number) => typeof number === "number");
  return isRegular && isNumeric ? [size, ...(numbers as number[])] : [];
}

/** Writes the field's `width` numbers to `STAGING` from `at`. */
export function readValue(field: Field, value: unknown, at: number, row: number): void {
  if (isAbsent(value) && !field.hasDefault) {
    const source = field.isComputed ? "from returned" : `${JSON.stringify(field.key)} is`;
    fail("BAD_DATA", `the value is missing: ${source} ${value}. Supply it, or give a default.`, field.name, row);
  }
  const parts = isAbsent(value) ? [] : checkedParts(field, value, row);
  const { size, columns, width } = field;
  if (columns === 1 || !isObject(parts[0])) return readRun(field, parts, 0, width, at, row);
  if (!accepts(field, parts.length, columns) || (parts.length < columns && !field.hasDefault)) {
    fail("BAD_DATA", `the matrix has ${parts.length} columns, but the format takes ${columns}.`, field.name, row);
  }
  for (let column = 0; column < columns; column++) {
    const own = column < parts.length ? checkedParts(field, parts[column], row) : [];
    readRun(field, own, column * size, size, at, row);
  }
}

function checkedParts(field: Field, value: unknown, row: number): ArrayLike<unknown> {
  const parts = partsOf(value) ?? fail("BAD_DATA", `the value is ${show(value)}. ${FORMS}`, field.name, row);
  // A detached array would otherwise pass for an empty one.
  if (parts.length === 0 && typedName(parts)) readBytes(parts as Uint8Array, field.name);
  return parts;
}

/** Reads `wanted` components, from component `first` of the field. */
function readRun(
  field: Field,
  parts: ArrayLike<unknown>,
  first: number,
  wanted: number,
  at: number,
  row: number,
): void {
  const { components, largestCode } = field;
  const given = parts.length;
  if (!accepts(field, given, wanted)) fail("BAD_DATA", wrongWidth("the value", given, wanted), field.name, row);
  const holdsCodes = largestCode > 0 && !field.isPacked && elementType(parts) === field.storage;
  for (let index = 0; index < wanted; index++) {
    const facts = (first + index) * 3;
    const part = index < given ? parts[index] : components[facts];
    if (typeof part !== "number") failComponent(field, first + index, part, row);
    STAGING[at + first + index] =
      holdsCodes && index < given
        ? Math.max(part / largestCode, -1) * components[facts + 1] + components[facts + 2]
        : part;
  }
}

export function failComponent(field: Field, component: number, value: unknown, row: number): never {
  const fix = typeof value === "string" ? " Convert it with Number()." : "";
  return fail("BAD_DATA", `component ${component} is ${show(value)}, but must be a number.${fix}`, field.name, row);
}
