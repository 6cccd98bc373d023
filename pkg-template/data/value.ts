// One value, in any of its forms, as a field's numbers.
import { fail } from "../error.ts";
import { accepts, warnOfCodes, wrongWidth, type Field, type Form } from "./field.ts";
import { numberOf, partsOf } from "./forms.ts";
import { isAbsent, isObject, show } from "../args/inspect.ts";
import { STAGING } from "./staging.ts";
import { elementType, FLOAT, readBytes, typedName } from "../args/typed.ts";

const FORMS =
  'Give a number, an array of numbers, an object with x, y, z, w or r, g, b, a, or a colour such as "#ff8800".';

function formOf(value: unknown, { width }: Field): Form {
  if (elementType(value) === FLOAT) return "Float32Array";
  if (!isObject(value) || width < 2 || width > 4) return "array";
  return "x" in value ? "xyzw" : "r" in value ? "rgba" : "array";
}

/** Writes the field's `width` numbers to `STAGING` from `at`. It is for what the fast reader missed. */
export function readValue(field: Field, value: unknown, at: number, row: number): void {
  if (field.misses++ === 0) field.missedForm = formOf(value, field);
  if (isAbsent(value) && !field.hasDefault) {
    const source = field.isComputed ? "from returned" : `${JSON.stringify(field.key)} is`;
    fail("BAD_DATA", `the value is missing: ${source} ${value}. Supply it, or give a default.`, field.name, row);
  }
  const parts = isAbsent(value) ? [] : checkedParts(field, value, row);
  const { size, columns, width } = field;
  if (typeof value === "string" && parts.length === 3 && width === 4) {
    readComponents(field, parts, 0, 3, at, row);
    STAGING[at + 3] = 1;
    return;
  }
  if (columns === 1 || !isObject(parts[0])) return readComponents(field, parts, 0, width, at, row);
  if (!accepts(field, parts.length, columns) || (parts.length < columns && !field.hasDefault)) {
    fail("BAD_DATA", `the matrix has ${parts.length} columns, but the format takes ${columns}.`, field.name, row);
  }
  for (let column = 0; column < columns; column++) {
    const own = column < parts.length ? checkedParts(field, parts[column], row) : [];
    readComponents(field, own, column * size, size, at, row);
  }
}

/** Ends a chunk of `rows` values. If most had another form, it expects that one, and says so. */
export function learnForm(field: Field, rows: number): boolean {
  const hasChanged = field.misses * 2 > rows && field.missedForm !== field.form;
  field.misses = 0;
  if (hasChanged) [field.form, field.take] = [field.missedForm, undefined];
  return hasChanged;
}

function checkedParts(field: Field, value: unknown, row: number): ArrayLike<unknown> {
  const parts = partsOf(value, true) ?? fail("BAD_DATA", `the value is ${show(value)}. ${FORMS}`, field.name, row);
  // A detached array would otherwise pass for an empty one, and a BigInt array needs its own advice.
  if (parts.length === 0 ? typedName(parts) : typeof parts[0] === "bigint" && typedName(parts)) {
    readBytes(parts as Uint8Array, field.name);
  }
  return parts;
}

/** Reads `wanted` components, from component `first` of the field. */
function readComponents(
  field: Field,
  parts: ArrayLike<unknown>,
  first: number,
  wanted: number,
  at: number,
  row: number,
): void {
  const { fills, scale, bias, largestCode } = field;
  const given = parts.length;
  if (!accepts(field, given, wanted)) fail("BAD_DATA", wrongWidth("the value", given, wanted), field.name, row);
  const type = largestCode > 0 && !field.isPacked ? elementType(parts) : 0;
  const holdsCodes = type !== 0 && type === field.codeType;
  if (holdsCodes) warnOfCodes(field);
  for (let index = 0, component = first; index < wanted; index++, component++) {
    const part = index < given ? parts[index] : fills[component];
    const number = numberOf(part) ?? failComponent(field, component, part, row);
    STAGING[at + component] =
      holdsCodes && index < given
        ? Math.max(number / largestCode, -1) * (scale?.[component] ?? 1) + (bias?.[component] ?? 0)
        : number;
  }
}

export function failComponent(field: Field, component: number, value: unknown, row: number): never {
  const fix = typeof value === "string" ? " Convert it with Number()." : "";
  return fail("BAD_DATA", `component ${component} is ${show(value)}, but must be a number.${fix}`, field.name, row);
}
