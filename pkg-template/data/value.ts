// One value, in any of its forms, as a field's numbers.
import { fail } from "../error.ts";
import { accepts, checkElementType, holdsCodes, valueOfCode, wrongWidth, type Field, type Form } from "./field.ts";
import { numberOf, partsOf } from "./forms.ts";
import { isAbsent, isObject, show } from "../args/inspect.ts";
import { STAGING } from "./staging.ts";
import { elementType, FLOAT, readBytes, typedName } from "../args/typed.ts";

const FORMS =
  'Give a number, an array of numbers, an object with x, y, z, w or r, g, b, a, or a colour such as "#ff8800".';

const CONVERT = "Convert it with Number().";

const isNumberInText = (value: unknown): boolean => typeof value === "string" && /^\s*[-+]?\.?\d/.test(value);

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
  const { size, columns, width } = field;
  const parts = isAbsent(value) ? [] : checkedParts(field, value, row);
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
    const columnParts = column < parts.length ? checkedParts(field, parts[column], row) : [];
    readComponents(field, columnParts, column * size, size, at, row);
  }
}

/** Ends a chunk of `rows` values. If most had another form, it expects that one, and says so. */
export function learnForm(field: Field, rows: number): boolean {
  const hasChanged = field.misses * 2 > rows && field.missedForm !== field.form;
  field.misses = 0;
  if (hasChanged) {
    field.form = field.missedForm;
    field.take = undefined;
  }
  return hasChanged;
}

function checkedParts(field: Field, value: unknown, row: number): ArrayLike<unknown> {
  const parts =
    partsOf(value, true) ??
    fail("BAD_DATA", `the value is ${show(value)}. ${isNumberInText(value) ? CONVERT : FORMS}`, field.name, row);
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
  const { fills } = field;
  const given = parts.length;
  if (!accepts(field, given, wanted)) failWidth(field, parts, wanted, row);
  const type = field.doubtsTypedArrays || field.codeType !== 0 ? elementType(parts) : 0;
  if (!field.isPacked) checkElementType(field, type);
  const areCodes = holdsCodes(field, type);
  for (let index = 0, component = first; index < wanted; index++) {
    const part = index < given ? parts[index] : fills[component];
    const number = numberOf(part) ?? failComponent(field, component, part, row);
    STAGING[at + component] = areCodes && index < given ? valueOfCode(field, component, number) : number;
    component++;
  }
}

/** A part that is no number is the likelier cause, as with text from a CSV. */
function failWidth(field: Field, parts: ArrayLike<unknown>, wanted: number, row: number): never {
  if (parts.length > 0 && numberOf(parts[0]) === undefined) failComponent(field, 0, parts[0], row);
  return fail("BAD_DATA", wrongWidth("the value", parts.length, wanted), field.name, row);
}

export function failComponent(field: Field, component: number, value: unknown, row: number): never {
  const fix = typeof value === "string" ? ` ${CONVERT}` : "";
  return fail("BAD_DATA", `component ${component} is ${show(value)}, but must be a number.${fix}`, field.name, row);
}

export function failRow(row: unknown, index: number): never {
  const fix = "For a flat list of numbers, pass columns: { name: list }.";
  return fail("BAD_DATA", `a row must be an object, but it is ${show(row)}. ${fix}`, undefined, index);
}

/** One component that has a key of its own, where it is not plainly a number. */
export function componentOf(field: Field, component: number, item: unknown, row: number): number {
  const key = field.keys![component];
  if (key === undefined || (isAbsent(item) && field.hasDefault)) return field.fills[component];
  const fix = isAbsent(item) ? "Supply it, or give a default" : "Each key in from holds one number";
  return numberOf(item) ?? fail("BAD_DATA", `${JSON.stringify(key)} is ${show(item)}. ${fix}.`, field.name, row);
}
