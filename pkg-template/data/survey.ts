// What data shows of its own shape, for `Layout.fit` and for data that has no layout.
import type { ByteMeaning, Shape } from "vertexpack:core";
import { unwrap } from "./columns.ts";
import { EncodedSource } from "./encoded.ts";
import { hasPlainForm, MAX_WIDTH, partsOf } from "./forms.ts";
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { checkKeyCount, checkLength, checkText } from "../args/limits.ts";
import { failRow } from "./value.ts";
import { attempt } from "../error.ts";
import { checkData } from "./table.ts";
import { elementType, isBytes, lengthOf, readBytes, typedName, type Typed } from "../args/typed.ts";

/** The widths of vectors and matrices. */
const WIDTHS = [1, 2, 3, 4, 6, 8, 9, 12, 16];

/** How far into a column to look for its first number. */
const ITEMS_SEARCHED = 65536;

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

function hasPart(parts: ArrayLike<unknown>, type: "number" | "boolean"): boolean {
  for (let at = 0; at < MAX_WIDTH && at < parts.length; at++) if (typeof parts[at] === type) return true;
  return false;
}

function newShape(name: string, length: number, type = 0): Shape {
  const flags = { isNumeric: false, isCoded: false, isUnreadable: false, hasSize: false };
  return { name, width: 0, columns: 0, length, elementTypes: type ? [type] : [], bytes: "known", ...flags };
}

const BYTE_MEANINGS: Record<string, ByteMeaning | undefined> = {
  Int8Array: "doubtful",
  Uint8Array: "doubtful",
  Uint8ClampedArray: "colours",
};

/** The shape of numbers that come in `list`, which may be a typed array. */
const shapeIn = (list: unknown, name: string, length: number): Shape => ({
  ...newShape(name, length, elementType(list)),
  bytes: BYTE_MEANINGS[typedName(list) ?? ""] ?? "known",
});

/** Whether something that is no value has numbers in it all the same. */
function hidesNumbers(value: unknown): boolean {
  if (typeof value === "bigint" || isBytes(value)) return true;
  if (!isObject(value)) return false;
  const inner = isArray(value) ? value.slice(0, MAX_WIDTH) : Object.values(value);
  return inner.some((part) => typeof part === "number" || typeof part === "bigint" || isBytes(part));
}

function valueShape(name: string, value: unknown, length: number): Shape {
  const parts = partsOf(value) ?? [];
  const column = isObject(parts[0]) ? partsOf(parts[0]) : undefined;
  const shape = shapeIn(column ?? parts, name, length);
  const width = parts.length * (column?.length ?? 1);
  // An object of another kind that happens to hold some numbers is a label.
  const isLabel = isObject(value) && !hasPlainForm(value) && !WIDTHS.includes(width);
  // One number makes a key an attribute, so that a bad value is reported and not left out.
  const hasNumber = hasPart(column ?? parts, "number");
  if (isLabel || !(hasNumber || hasPart(column ?? parts, "boolean")))
    return { ...shape, isUnreadable: hidesNumbers(value) };
  const isNumeric = hasNumber && typeof value !== "string";
  return { ...shape, width, columns: column ? parts.length : 0, isNumeric, isCoded: !isNumeric };
}

/** The first with numbers, or else the wider. */
const clearer = (known: Shape | undefined, next: Shape): Shape =>
  !known || next.isNumeric || next.width > known.width || (next.isUnreadable && known.width === 0) ? next : known;

/** `undefined` if it is no column. */
export function columnShape(name: string, column: unknown): Shape | undefined {
  const { data, size, wholeType } = unwrap(column, name);
  const flat = (length: number, isNumeric = true): Shape => {
    const shape = shapeIn(data, name, Math.floor(length / (size || 1)));
    return Object.assign(shape, { width: size, isNumeric, isCoded: !isNumeric, hasSize: size > 0 });
  };
  if (typedName(data)) {
    // This refuses BigInts, and a detached array.
    readBytes(data as Typed, name);
    return flat(lengthOf(data as Typed));
  }
  if (!isArray(data)) {
    if (!(data instanceof EncodedSource)) return undefined;
    const { width, columns, count } = data;
    return { ...newShape(name, count, wholeType), width, columns, isNumeric: true, hasSize: true };
  }
  let shape: Shape | undefined;
  for (let at = 0; at < ITEMS_SEARCHED && at < data.length && !shape?.isNumeric; at++) {
    const item = data[at];
    const isFlat = typeof item === "number" || typeof item === "boolean";
    shape = clearer(shape, isFlat ? flat(data.length, typeof item === "number") : valueShape(name, item, data.length));
  }
  return shape ?? flat(0);
}

function rowShapes(rows: unknown[], everyRow: boolean): Shape[] {
  const shapes = new Map<string, Shape>();
  const { length } = rows;
  checkLength(length);
  for (let index = 0; index < (everyRow ? length : Math.min(length, 1)); index++) {
    const row = rows[index];
    if (!isObject(row)) failRow(row, index);
    for (const key of keysOf(row)) {
      const known = shapes.get(key);
      if (known?.isNumeric) {
        const type = elementType(row[key]);
        if (type && !known.elementTypes.includes(type)) known.elementTypes.push(type);
      } else shapes.set(checkText(key), clearer(known, valueShape(key, row[key], length)));
    }
    checkKeyCount(shapes.size);
  }
  return [...shapes.values()];
}

export function surveyData(data: unknown, everyRow: boolean): Shape[] {
  checkData(data);
  if (isArray(data)) return rowShapes(data, everyRow);
  return keysOf(data).map((key) => {
    const column = data[checkText(key)];
    // What an array is given may have keys that no program will read. One that does gets the error then.
    const shape = everyRow ? columnShape(key, column) : attempt(() => columnShape(key, column));
    return shape ?? { ...newShape(key, 0), isUnreadable: isObject(column) };
  });
}
