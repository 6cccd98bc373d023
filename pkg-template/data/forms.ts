// The forms that one value can have.
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { elementType } from "../args/typed.ts";

/** A mat4. */
export const MAX_WIDTH = 16;

export const isList = (value: unknown): value is ArrayLike<unknown> => isArray(value) || elementType(value) !== 0;

/** A component as a number; `undefined` if it is none. */
export const numberOf = (part: unknown): number | undefined =>
  typeof part === "number" ? part : typeof part === "boolean" ? Number(part) : undefined;

function colourParts(text: string): number[] | undefined {
  if (!/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text)) return undefined;
  const [digits, largest] = text.length > 5 ? [2, 255] : [1, 15];
  const parts: number[] = [];
  for (let at = 1; at < text.length; at += digits) parts.push(parseInt(text.slice(at, at + digits), 16) / largest);
  return parts;
}

function withoutAbsentEnd(parts: unknown[]): unknown[] | undefined {
  while (parts.length > 0 && parts[parts.length - 1] === undefined) parts.pop();
  return parts.length > 0 ? parts : undefined;
}

const isArrayLike = (value: unknown): value is ArrayLike<unknown> =>
  isObject(value) && typeof value.length === "number" && value.length >>> 0 === value.length;

/** Whether it is a list, or has `x` or `r`. Such a value is always meant as one. */
export const hasPlainForm = (value: Keyed): boolean => isList(value) || "x" in value || "r" in value;

/** The numbers of a matrix or a list of some library's own class. */
function heldParts(value: Keyed): ArrayLike<unknown> | undefined {
  const { elements } = value;
  if (isList(elements)) return elements;
  const method = value.toFloat32Array ?? value.toArray;
  const parts: unknown = typeof method === "function" ? method.call(value) : undefined;
  return isList(parts) ? parts : isArrayLike(value) && 0 in value ? value : undefined;
}

/** A value's components or columns, unchecked. `undefined` if it has no such form. */
export function partsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (typeof value === "number" || typeof value === "boolean") return [value];
  if (typeof value === "string") return colourParts(value);
  if (!isObject(value)) return undefined;
  if (isList(value)) return value;
  const { x } = value;
  if (x !== undefined) return withoutAbsentEnd([x, value.y, value.z, value.w]);
  const { r } = value;
  if (r === undefined) {
    const { red } = value;
    const parts = red === undefined ? heldParts(value) : withoutAbsentEnd([red, value.green, value.blue, value.alpha]);
    if (parts) return parts;
  }
  return withoutAbsentEnd([r, value.g, value.b, value.a]);
}

/** 1 to 16 numbers. */
export interface Numbers {
  values: Float64Array;
  /** Numbers a column, or 0 if they came as one flat list. */
  size: number;
  /** The GL type of the typed array that they came in, or 0. */
  elementType: number;
}

export function readNumbers(value: unknown): Numbers | undefined {
  const itemsOf = (list: ArrayLike<unknown> | undefined): unknown[] => {
    const items = [];
    for (let at = 0; list && at < list.length && list.length <= MAX_WIDTH; at++) items.push(list[at]);
    return items;
  };
  const parts = itemsOf(partsOf(value));
  const columns = isObject(parts[0]) ? parts.map((part) => itemsOf(partsOf(part))) : [];
  const size = columns.length > 0 ? columns[0].length : 0;
  const numbers = (columns.length > 0 ? columns.flat() : parts).map(numberOf);
  const isRegular = columns.every((column) => column.length === size) && numbers.length <= MAX_WIDTH;
  if (!isRegular || numbers.length === 0 || numbers.includes(undefined)) return undefined;
  return { values: new Float64Array(numbers as number[]), size, elementType: elementType(value) };
}

/** As `readNumbers` for flat numbers, but into `out`, with no allocation. Returns how many, or 0. */
export function readFlat(value: unknown, out: Float64Array): number {
  if (typeof value === "number") return put(out, value);
  if (!isObject(value)) return 0;
  const list = isList(value) ? value : value.x === undefined && value.r === undefined ? value.elements : undefined;
  if (list === undefined) {
    const { x } = value;
    return x === undefined ? put(out, value.r, value.g, value.b, value.a) : put(out, x, value.y, value.z, value.w);
  }
  const length = isList(list) && list.length <= MAX_WIDTH ? list.length : 0;
  for (let at = 0; at < length; at++) {
    const part = (list as unknown[])[at];
    if (typeof part !== "number") return 0;
    out[at] = part;
  }
  return length;
}

function put(out: Float64Array, x: unknown, y?: unknown, z?: unknown, w?: unknown): number {
  const length = w !== undefined ? 4 : z !== undefined ? 3 : y !== undefined ? 2 : 1;
  for (let at = 0; at < length; at++) {
    const part = at === 0 ? x : at === 1 ? y : at === 2 ? z : w;
    if (typeof part !== "number") return 0;
    out[at] = part;
  }
  return length;
}
