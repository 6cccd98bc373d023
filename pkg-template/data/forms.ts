// The forms that one value can have.
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { elementType } from "../args/typed.ts";

/** A mat4. */
export const MAX_WIDTH = 16;

export const isList = (value: unknown): value is ArrayLike<unknown> => isArray(value) || elementType(value) !== 0;

/** A component as a number; `undefined` if it is none. */
export const numberOf = (part: unknown): number | undefined =>
  typeof part === "number" ? part : typeof part === "boolean" ? Number(part) : undefined;

/** For each count of components, a list that is used again, so that reading a value allocates nothing. */
const SHARED_LISTS = /* @__PURE__ */ [0, 1, 2, 3, 4].map((length) => new Float64Array(length));

const NO_DIGIT = -256;

function hexDigit(text: string, at: number): number {
  const code = text.charCodeAt(at);
  const letter = (code | 32) - 97;
  return code >= 48 && code <= 57 ? code - 48 : letter >= 0 && letter < 6 ? letter + 10 : NO_DIGIT;
}

function colourParts(text: string, isShared: boolean): ArrayLike<number> | undefined {
  const digits = text.length > 5 ? 2 : 1;
  const length = (text.length - 1) / digits;
  if (text[0] !== "#" || (length !== 3 && length !== 4)) return undefined;
  const parts = isShared ? SHARED_LISTS[length] : new Array<number>(length);
  for (let at = 0; at < length; at++) {
    // A single digit stands for itself twice.
    const byte = hexDigit(text, 1 + at * digits) * 16 + hexDigit(text, (at + 1) * digits);
    if (byte < 0) return undefined;
    parts[at] = byte / 255;
  }
  return parts;
}

/** Without those at the end that are undefined. */
function listOf(isShared: boolean, x: unknown, y?: unknown, z?: unknown, w?: unknown): ArrayLike<unknown> | undefined {
  const length = w !== undefined ? 4 : z !== undefined ? 3 : y !== undefined ? 2 : x !== undefined ? 1 : 0;
  const list = SHARED_LISTS[length];
  let taken = 0;
  if (typeof x === "number") list[taken++] = x;
  if (typeof y === "number") list[taken++] = y;
  if (typeof z === "number") list[taken++] = z;
  if (typeof w === "number") list[taken++] = w;
  return length === 0 ? undefined : isShared && taken === length ? list : [x, y, z, w].slice(0, length);
}

const isArrayLike = (value: unknown): value is ArrayLike<unknown> =>
  isObject(value) && typeof value.length === "number" && value.length >>> 0 === value.length;

/** Whether it is a list, or has `x` or `r`. Such a value is always meant as one. */
export const hasPlainForm = (value: Keyed): boolean => isList(value) || "x" in value || "r" in value;

/** An Arrow cell's `toArray()` has its storage, without nulls or the meaning of a half. Its `get` has the values. */
function trueParts(value: Keyed, stored: ArrayLike<unknown>): ArrayLike<unknown> {
  if (typeof value.get !== "function" || !isArrayLike(value) || stored.length > MAX_WIDTH) return stored;
  const cell = value as unknown as { get(index: number): unknown };
  const parts = Array.from({ length: Math.min(value.length, MAX_WIDTH + 1) }, (_, at) => cell.get(at));
  return parts.length === stored.length && parts.every((part, at) => Object.is(part, stored[at])) ? stored : parts;
}

/** Whether it is a class around a list, such as a matrix of PlayCanvas, and no description of a column. */
export const holdsData = (value: Keyed): boolean =>
  value.constructor !== Object &&
  isList(value.data) &&
  (value.size ?? value.format ?? value.stride ?? value.divisor) === undefined;

/** The numbers of a matrix or a list of some library's own class. */
function heldParts(value: Keyed): ArrayLike<unknown> | undefined {
  const { elements, tx } = value;
  if (isList(elements)) return elements;
  // A 2D transform. Its `toArray()` may go row by row, but these names mean the same everywhere.
  if (typeof tx === "number" && typeof value.d === "number")
    return [value.a, value.b, 0, value.c, value.d, 0, tx, value.ty, 1];
  const method = value.toFloat32Array ?? value.toArray;
  const parts: unknown = typeof method === "function" ? method.call(value) : undefined;
  if (isList(parts)) return trueParts(value, parts);
  return holdsData(value) ? (value.data as ArrayLike<unknown>) : isArrayLike(value) && 0 in value ? value : undefined;
}

function vectorParts(value: Keyed, x: unknown, isShared: boolean): ArrayLike<unknown> | undefined {
  const { values, z, width } = value;
  // A vector of p5 has getters for all four, but only its list says how many it has.
  if (isList(values) && values.length <= 4 && values[0] === x && "dimensions" in value) return values;
  const isRectangle = z === undefined && typeof width === "number" && typeof value.height === "number";
  return isRectangle ? listOf(isShared, x, value.y, width, value.height) : listOf(isShared, x, value.y, z, value.w);
}

/**
 * A value's components or columns, unchecked. `undefined` if it has no such form. With `isShared`, a list
 * of numbers may last only until the next call.
 */
export function partsOf(value: unknown, isShared = false): ArrayLike<unknown> | undefined {
  if (typeof value === "number" || typeof value === "boolean") return listOf(isShared, value);
  if (typeof value === "string") return colourParts(value, isShared);
  if (!isObject(value)) return undefined;
  if (isList(value)) return value;
  const { x } = value;
  if (x !== undefined) return vectorParts(value, x, isShared);
  const { r } = value;
  if (r === undefined) {
    const { red } = value;
    const parts = red === undefined ? heldParts(value) : listOf(isShared, red, value.green, value.blue, value.alpha);
    if (parts) return parts;
  }
  const { a } = value;
  const alpha = a === undefined && r !== undefined ? (value.alpha ?? value.opacity) : undefined;
  return listOf(isShared, r, value.g, value.b, typeof alpha === "number" ? alpha : a);
}
