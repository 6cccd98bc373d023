// What data shows of its own shape, for `Layout.fit` and for data that has no layout.
import { unwrap } from "./columns.ts";
import { checkData } from "./feed.ts";
import { checkKeyCount, checkLength, checkText } from "./limits.ts";
import { failRow } from "./rows.ts";
import { BYTE, bytesPerElement, elementType, readBytes, typedName } from "./typed.ts";
import { MAX_WIDTH, partsOf } from "./value.ts";
import { isArray, isObject, type Keyed } from "./values.ts";

/** Read by `Shape::take` in src/js/shapes.rs, which explains each part. */
type Shape = [name: string, width: number, columns: number, length: number, types: number, isNumeric: boolean];

const typeBit = (value: unknown): number => (elementType(value) ? 1 << (elementType(value) - BYTE) : 0);

/** An object's enumerable keys, and the getters of its class. */
export function keysOf(object: Keyed): string[] {
  const keys = Object.keys(object);
  checkKeyCount(keys.length);
  let prototype = Object.getPrototypeOf(object) as object | null;
  // The last prototype is `Object.prototype`, of one realm or another.
  for (let depth = 0; depth < 16 && prototype && Object.getPrototypeOf(prototype); depth++) {
    for (const [key, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if ((get || enumerable) && !keys.includes(key)) keys.push(key);
    }
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return keys;
}

/** One number makes a key an attribute, so that a bad value is reported and not left out. */
function hasNumber(parts: ArrayLike<unknown>): boolean {
  for (let at = 0; at < MAX_WIDTH && at < parts.length; at++) if (typeof parts[at] === "number") return true;
  return false;
}

/** How far into a column to look for its first number. */
const ITEMS_SEARCHED = 65536;

function valueShape(name: string, value: unknown, length: number): Shape {
  const parts = partsOf(value) ?? [];
  const column = isObject(parts[0]) ? partsOf(parts[0]) : undefined;
  const isNumeric = hasNumber(column ?? parts);
  const width = isNumeric ? parts.length * (column?.length ?? 1) : 0;
  return [name, width, column ? parts.length : 0, length, typeBit(column ?? parts), isNumeric];
}

function columnShape(name: string, column: unknown): Shape | undefined {
  const unwrapped = unwrap(column, name);
  if (unwrapped.encoded) {
    const { width, columns, count } = unwrapped.encoded;
    return [name, width, columns, count, 0, true];
  }
  const { data, size } = unwrapped;
  const flat = (length: number): Shape => [name, size, 0, length / (size || 1), typeBit(data), true];
  if (typedName(data)) return flat(readBytes(data as Uint8Array, name).length / bytesPerElement(elementType(data)));
  if (!isArray(data)) return undefined;
  for (let at = 0; at < ITEMS_SEARCHED && at < data.length; at++) {
    const item = data[at];
    const shape = typeof item === "number" ? flat(data.length) : valueShape(name, item, data.length);
    if (shape[5]) return shape;
  }
  return data.length === 0 ? flat(0) : valueShape(name, undefined, data.length);
}

export const surveyColumn = (column: unknown): unknown[] => columnShape("", column) ?? [];

function rowShapes(rows: unknown[], everyRow: boolean): Shape[] {
  const shapes = new Map<string, Shape>();
  const { length } = rows;
  checkLength(length);
  for (let index = 0; index < (everyRow ? length : Math.min(length, 1)); index++) {
    const row = rows[index];
    if (!isObject(row)) failRow(row, index);
    for (const key of keysOf(row)) {
      const known = shapes.get(key);
      if (known?.[5]) known[4] |= typeBit(row[key]);
      else shapes.set(checkText(key), valueShape(key, row[key], length));
    }
    checkKeyCount(shapes.size);
  }
  return [...shapes.values()];
}

export function surveyData(data: unknown, everyRow: boolean): unknown[] {
  checkData(data);
  if (isArray(data)) return rowShapes(data, everyRow).flat();
  return keysOf(data).flatMap((key) => columnShape(checkText(key), data[key]) ?? [key, 0, 0, 0, 0, false]);
}
