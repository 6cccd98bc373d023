// Copies of data that must wait for a program, so that the caller is free to change its own.
import { checkLength } from "../args/limits.ts";
import { keysOf } from "./survey.ts";
import { elementType, isBytes, readBytes, typedName, viewAs } from "../args/typed.ts";
import { isList, MAX_WIDTH, partsOf } from "./forms.ts";
import { isForeignColumn, readForeign } from "./foreign.ts";
import { isArray, isObject, isRecord, type Keyed } from "../args/inspect.ts";

function copyBytes(value: ArrayBufferLike | ArrayBufferView): unknown {
  const bytes = readBytes(value);
  const type = elementType(value);
  checkLength(bytes.length / 4);
  if (typedName(value) === "Uint8ClampedArray") return new Uint8ClampedArray(bytes);
  return type ? viewAs(bytes.slice(), type) : bytes.slice().buffer;
}

function copyArray(array: ArrayLike<unknown>, copyItem: (item: unknown) => unknown): unknown[] {
  const { length } = array;
  checkLength(length);
  const copy: unknown[] = [];
  // Packing stops at the first gap, so the copy can too.
  for (let at = 0; at < length && (at === 0 || copy[at - 1] !== undefined); at++) copy.push(copyItem(array[at]));
  copy.length = length;
  return copy;
}

const copyRecord = (record: Keyed, copyEntry: (value: unknown) => unknown): Keyed =>
  Object.fromEntries(keysOf(record).map((key) => [key, copyEntry(record[key])]));

/** What is not shaped like a value is never packed, so it needs no copy. */
function copyValue(value: unknown, isColumn = false): unknown {
  const parts = isObject(value) ? partsOf(value) : undefined;
  if (!parts || parts.length > MAX_WIDTH) return value;
  if (isBytes(parts)) return copyBytes(parts);
  return copyArray(parts, (part) => (isColumn ? part : copyValue(part, true)));
}

export function copyColumn(column: unknown, isWrapped = false): unknown {
  if (isArray(column)) return copyArray(column, (item) => copyValue(item));
  if (isBytes(column)) return copyBytes(column);
  if (isForeignColumn(column)) {
    const attribute = readForeign(column, "");
    return { ...attribute, array: copyBytes(attribute.array) };
  }
  const isWrapper = !isWrapped && isRecord(column) && column.data !== undefined;
  return isWrapper ? copyRecord(column, (value) => copyColumn(value, true)) : column;
}

/** Rows or columns. */
export function copyData(data: unknown): unknown {
  const copyRow = (row: unknown): unknown =>
    isObject(row) && !isList(row) ? copyRecord(row, (value) => copyValue(value)) : copyValue(row);
  if (isArray(data)) return copyArray(data, copyRow);
  return isRecord(data) ? copyRecord(data, (column) => copyColumn(column)) : data;
}
