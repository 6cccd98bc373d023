// One value, in any of its forms, as a field's numbers.
import { fail } from "../error.ts";
import { accepts, holdsCodes, valueOfCode, warnOfCodes, wrongWidth, type Field, type Form } from "./field.ts";
import { warn } from "../warn.ts";
import { letteredParts, numberOf, partsOf } from "./forms.ts";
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
  const { size, columns, width } = field;
  let parts = isAbsent(value) ? [] : checkedParts(field, value, row);
  if (!accepts(field, parts.length, width)) parts = byLetters(field, value, parts.length) ?? parts;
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

/** Where only its lettered numbers suit the format, those are what the caller may mean. */
function byLetters(field: Field, value: unknown, count: number): ArrayLike<unknown> | undefined {
  const parts = letteredParts(value);
  if (!parts || !accepts(field, parts.length, field.width)) return undefined;
  warn(
    `a value of "${field.name}" has ${count} numbers, but is read as the ${parts.length} of its x, y, z, w or ` +
      "r, g, b, a. Pass just those that you mean, as an array.",
  );
  return parts;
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
  const { fills } = field;
  const given = parts.length;
  if (!accepts(field, given, wanted)) fail("BAD_DATA", wrongWidth("the value", given, wanted), field.name, row);
  const areCodes = field.codeType !== 0 && holdsCodes(field, elementType(parts));
  if (areCodes) warnOfCodes(field);
  for (let index = 0, component = first; index < wanted; index++) {
    const part = index < given ? parts[index] : fills[component];
    const number = numberOf(part) ?? failComponent(field, component, part, row);
    STAGING[at + component] = areCodes && index < given ? valueOfCode(field, component, number) : number;
    component++;
  }
}

export function failComponent(field: Field, component: number, value: unknown, row: number): never {
  const fix = typeof value === "string" ? " Convert it with Number()." : "";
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
