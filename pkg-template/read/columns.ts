// Columns, in every form, as sources.
import { fail } from "../error.ts";
import { heap } from "../load/heap.ts";
import { encodedCopy, readEncoded, tightCopy, wholeNumber, type Encoded } from "./encoded.ts";
import { accepts, wrongWidth, type Field } from "./field.ts";
import { prepare } from "./gather.ts";
import { slotFor } from "./rows.ts";
import { copying, DOUBLES, OWN_CODES, reading, SINGLES, STAGING, STORED, type Source } from "./source.ts";
import { bytesPerElement, DOUBLE, elementType, failDetached, FLOAT, readBytes, typedName, viewAs } from "./typed.ts";
import { failComponent, readValue } from "./value.ts";
import { isAbsent, isArray, isRecord, show } from "./values.ts";

const FORMS = "Give an array, a typed array, { data, size } or { data, format, offset, stride }.";

/** A column without its wrapper. `size` is 0 where it was not given. */
export type Unwrapped = { encoded: Encoded } | { encoded?: undefined; data: unknown; size: number };

export function unwrap(column: unknown, name: string): Unwrapped {
  const data = !typedName(column) && isRecord(column) ? column.data : undefined;
  if (!isRecord(column) || data === undefined) return { data: column, size: 0 };
  const { format } = column;
  const keys = isAbsent(format) ? ["data", "format", "size"] : ["data", "format", "offset", "stride"];
  const unknown = Object.keys(column).find((key) => !keys.includes(key) && column[key] !== undefined);
  if (unknown !== undefined) fail("BAD_DATA", `the column has the key "${unknown.slice(0, 40)}". ${FORMS}`, name);
  if (!isAbsent(format)) return { encoded: readEncoded(data, format, column, name) };
  const size = wholeNumber(column.size, "size", name);
  if (size === 0) fail("BAD_DATA", "size is 0, but must be 1 to 16.", name);
  return { data, size: size ?? 0 };
}

/** The first item that shows whether an array holds numbers or values. */
function firstItem(array: unknown[]): unknown {
  let item: unknown;
  for (let at = 0; at < 64 && at < array.length && isAbsent(item); at++) item = array[at];
  return item;
}

/** What the other columns and the call say about a column. */
export interface Surroundings {
  /** Numbers a row in flat data, or 0. */
  size: number;
  /** The row count of the columns opened so far. */
  count: number | undefined;
  /** The buffer being written, which a column may lie in. */
  target: ArrayBufferLike | undefined;
}

export function columnSource(field: Field, column: unknown, around: Surroundings): Source {
  const { name } = field;
  if (typedName(column)) return typedSource(field, column, around.size, around);
  const unwrapped = unwrap(column, name);
  if (unwrapped.encoded) {
    const { bytes, id, width, valueBytes, count } = unwrapped.encoded;
    checkWidth(field, width);
    const copy = encodedCopy({ ...unwrapped.encoded, bytes: readBytes(bytes, name, around.target) }, name);
    return copying(STORED + id, width, valueBytes, count, copy);
  }
  const { data } = unwrapped;
  const size = unwrapped.size || around.size;
  if (typedName(data)) return typedSource(field, data, size, around);
  if (!isArray(data)) return fail("BAD_DATA", `the column is ${show(data)}. ${FORMS}`, name);
  if (typeof firstItem(data) !== "number") return valueSource(field, data);
  const width = flatWidth(field, data.length, size, around);
  return width === field.width && width === 1 ? valueSource(field, data) : flatSource(field, data, width);
}

function checkWidth(field: Field, width: number): void {
  if (!accepts(field, width, field.width)) fail("BAD_DATA", wrongWidth("each value", width, field.width), field.name);
}

function flatWidth(field: Field, length: number, size: number, { count }: Surroundings): number {
  const lacksW = field.isPacked && field.width === 4 && (count === undefined ? length % 4 !== 0 : length === count * 3);
  const width = size || (lacksW ? 3 : field.width);
  checkWidth(field, width);
  if (length % width !== 0) {
    const problem = `${length} numbers are not a whole number of ${size || field.width}-number values`;
    fail("BAD_DATA", `${problem}. For another width, pass { data, size }.`, field.name);
  }
  return width;
}

function typedSource(field: Field, array: unknown, size: number, around: Surroundings): Source {
  const { name, storage, isPacked } = field;
  const bytes = readBytes(array as Uint8Array, name, around.target);
  const type = elementType(array);
  const unit = bytesPerElement(type);
  const length = bytes.length / unit;
  if (isPacked && type === storage && field.largestCode > 0) {
    // Each element is a whole 10-10-10-2 word.
    const rowBytes = field.columns * 4;
    if (length % field.columns !== 0) fail("BAD_DATA", `${length} words are not a whole number of matrices.`, name);
    return copying(OWN_CODES, field.width, rowBytes, length / field.columns, tightCopy(bytes, rowBytes, name));
  }
  const width = flatWidth(field, length, size, around);
  // Floats go through the kernels even where nothing changes, which gives NaN its one spelling.
  const isCodes = type === storage && type < FLOAT && !isPacked;
  if (isCodes || type === FLOAT || type === DOUBLE) {
    const encoding = isCodes ? OWN_CODES : type === FLOAT ? SINGLES : DOUBLES;
    return copying(encoding, width, width * unit, length / width, tightCopy(bytes, width * unit, name));
  }
  const numbers = viewAs(bytes, type);
  return copying(DOUBLES, width, width * 8, length / width, (first, end, address) => {
    if (numbers.length !== length) failDetached(name);
    heap().doubles.set(numbers.subarray(first * width, end * width), address / 8);
  });
}

function flatSource(field: Field, numbers: unknown[], width: number): Source {
  return reading(width, numbers.length / width, (first, end, at) => {
    for (let index = first * width; index < end * width; index++) {
      const number = numbers[index];
      if (typeof number !== "number") failComponent(field, index % width, number, Math.floor(index / width));
      STAGING[at++] = number;
    }
  });
}

function valueSource(field: Field, values: unknown[]): Source {
  const [, width, take, extra] = prepare(slotFor(field));
  return reading(width, values.length, (first, end, at) => {
    for (let row = first; row < end; row++, at += width) {
      const value = values[row];
      if (!take(value, STAGING, at, extra)) readValue(field, value, at, row);
    }
  });
}
