// Reads lists of indices into typed arrays of our own.
import { chunkValues, convertIndices, explainIndices, narrowIndices, scanIndices } from "vertexpack:core";
import { isArray, isObject, show, type Keyed } from "../args/inspect.ts";
import { allocate, checkBufferSize, checkLength } from "../args/limits.ts";
import {
  BYTE,
  bytesPerElement,
  elementType,
  lengthOf,
  readBytes,
  typedName,
  UNSIGNED_SHORT,
  viewAs,
  type Typed,
} from "../args/typed.ts";
import { isList } from "../data/forms.ts";
import { beginStaging, endStaging, sendStaged, STAGING } from "../data/staging.ts";
import { isForeignColumn, readForeign } from "../data/foreign.ts";
import { fail } from "../error.ts";
import type { Indices } from "../types/data.ts";
import { guarded, raise } from "../wasm/calls.ts";
import { heap, scratchAt } from "../wasm/heap.ts";
import { keep, takeBytes, type FreshBytes } from "./bytes.ts";

export const UNSIGNED_BYTE = BYTE + 1;
export const UNSIGNED_INT = BYTE + 5;

export const isIndexType = (type: number | undefined): type is number =>
  type === UNSIGNED_BYTE || type === UNSIGNED_SHORT || type === UNSIGNED_INT;

/** WebGL2 always reads the top value of the type as a primitive restart. */
export const restartOf = (type: number): number =>
  type === UNSIGNED_SHORT ? 0xffff : type === UNSIGNED_INT ? 0xffffffff : type === UNSIGNED_BYTE ? 0xff : -1;

export interface IndexList {
  bytes: FreshBytes;
  type: number;
  count: number;
  /** How many vertices they need. */
  needed: number;
}

export const indicesOf = ({ bytes, type }: IndexList): Typed => viewAs(bytes, type);

/** A list that lasts. */
export const keepList = (list: IndexList): IndexList => ({ ...list, bytes: keep(list.bytes) });

/** That many zeros. */
export function newList(count: number, type: number, needed: number): IndexList {
  return { bytes: allocate(count * bytesPerElement(type)), type, count, needed };
}

/** The first type from `least` up whose real indices reach that many vertices. */
export function typeFor(vertices: number, least: number): number {
  if (vertices > restartOf(UNSIGNED_SHORT)) return UNSIGNED_INT;
  return Math.max(least, vertices > restartOf(UNSIGNED_BYTE) ? UNSIGNED_SHORT : UNSIGNED_BYTE);
}

/** Fills the start of a list from indices of any type, with restarts kept. */
export function fillList(list: IndexList, from: Typed): IndexList {
  const { type } = list;
  const indices = indicesOf(list);
  const givenType = elementType(from);
  indices.set(from);
  // Narrowing cuts one restart down to the other.
  if (type > givenType) {
    const restart = restartOf(givenType);
    const wider = restartOf(type);
    for (let at = 0; at < from.length; at++) if (from[at] === restart) indices[at] = wider;
  }
  return list;
}

const refuse = (problem: string, row?: number): never => fail("BAD_DATA", problem, "elements", row);

const failIndex = (index: unknown, row: number): never =>
  refuse(`an index must be a number, but it is ${show(index)}.`, row);

function foreignIndices(given: Keyed): Typed {
  const { array, itemSize, offset, data } = readForeign(given, "elements");
  return data.stride === itemSize ? array.subarray(offset, array.length) : refuse("indices cannot have a stride.");
}

/** One flat list, which may be the caller's. */
function flatten(given: unknown): Typed | unknown[] {
  const indices = isForeignColumn(given) ? foreignIndices(given) : given;
  if (typedName(indices)) {
    // This refuses BigInts, and a detached array, which looks empty.
    if (elementType(indices) === 0 || lengthOf(indices as Typed) === 0) readBytes(indices as Typed, "elements");
    return indices as Typed;
  }
  if (!isArray(indices)) return refuse(`indices must be an array or a typed array, not ${show(indices)}.`);
  if (!isObject(indices[0])) return indices;
  const flat: number[] = [];
  for (let row = 0, rows = indices.length; row < rows; row++) {
    const cell = indices[row];
    if (!isList(cell)) return refuse(`nested indices must all be arrays, but this is ${show(cell)}.`, row);
    const restart = restartOf(elementType(cell));
    const length = cell.length;
    checkLength(flat.length + length);
    for (let at = 0; at < length; at++) {
      const index = cell[at];
      flat.push(typeof index !== "number" ? failIndex(index, row) : index === restart ? -1 : index);
    }
  }
  return flat;
}

let chunkLength = 0;

/** The result of `readIndices`, which is used again so that an edit allocates nothing. */
const FRESH: IndexList = { bytes: /* @__PURE__ */ new Uint8Array(), type: 0, count: 0, needed: 0 };

function fresh(bytes: FreshBytes, type: number, count: number, needed: number): IndexList {
  FRESH.bytes = bytes;
  FRESH.type = type;
  FRESH.count = count;
  FRESH.needed = needed;
  return FRESH;
}

/** Copies indices that are of a GL index type already. */
function copyStored(indices: Typed, type: number, count: number): IndexList {
  const unit = bytesPerElement(type);
  const { byType, input } = heap();
  if (count <= chunkLength) {
    byType[type - BYTE].set(indices, input / unit);
    return fresh(scratchAt(input, count * unit), type, count, scanIndices(count * unit, type));
  }
  const bytes = takeBytes(count * unit);
  viewAs(bytes, type).set(indices);
  let needed = 0;
  for (let first = 0; first < bytes.length; first += chunkLength * unit) {
    const chunk = bytes.subarray(first, first + chunkLength * unit);
    heap().bytes.set(chunk, input);
    needed = Math.max(needed, scanIndices(chunk.length, type));
  }
  return fresh(bytes, type, count, needed);
}

function stage(list: ArrayLike<unknown>, first: number, count: number): void {
  const interrupted = beginStaging(count);
  try {
    for (let at = 0; at < count; at++) {
      const index = list[first + at];
      STAGING[at] = typeof index === "number" ? index : failIndex(index, first + at);
    }
    sendStaged(count);
  } finally {
    endStaging(interrupted);
  }
}

/** Converts one chunk, to the narrowest type from `least` up. `widest` must hold every index. */
function convert(
  list: ArrayLike<unknown>,
  first: number,
  count: number,
  least: number,
  widest: number,
  baseVertex: number,
): IndexList {
  const restart = restartOf(elementType(list));
  stage(list, first, count);
  const needed = convertIndices(count, restart, baseVertex, widest);
  if (needed < 0) raise(explainIndices(count, restart, baseVertex, widest), first);
  const type = typeFor(needed, least);
  return fresh(scratchAt(narrowIndices(count, type), count * bytesPerElement(type)), type, count, needed);
}

/**
 * Stores indices in the narrowest type from `least` up: by default that of an unsigned typed array,
 * or 16 bits. The list lasts until the library's next use; see `keepList`.
 */
export function readIndices(given: unknown, least = 0, widest = UNSIGNED_INT, baseVertex = 0): IndexList {
  const list = flatten(given);
  const ownType = elementType(list);
  const count = ownType ? lengthOf(list as Typed) : list.length;
  checkBufferSize(count * 2);
  chunkLength ||= chunkValues();
  least ||= isIndexType(ownType) ? ownType : UNSIGNED_SHORT;
  if (isIndexType(ownType) && baseVertex === 0) {
    const stored = copyStored(list as Typed, ownType, count);
    const type = typeFor(stored.needed, least);
    if (type <= widest) return type === ownType ? stored : fillList(newList(count, type, stored.needed), list as Typed);
  }
  if (count <= chunkLength) return convert(list, 0, count, least, widest, baseVertex);
  let all = newList(count, least, 0);
  for (let first = 0; first < count; first += chunkLength) {
    const chunk = convert(list, first, Math.min(chunkLength, count - first), all.type, widest, baseVertex);
    if (chunk.type !== all.type) all = fillList(newList(count, chunk.type, all.needed), indicesOf(all));
    all.bytes.set(chunk.bytes, first * bytesPerElement(all.type));
    all.needed = Math.max(all.needed, chunk.needed);
  }
  return all;
}

/**
 * Indices as a `Uint16Array`, or a `Uint32Array` once a real index reaches 65535. A primitive
 * restart is -1, or the top value of an unsigned typed array, and stays one.
 */
export function packIndices(indices: Indices): Uint16Array | Uint32Array {
  return guarded(() => {
    const list = flatten(indices);
    // Whatever a Uint16Array holds is valid, and needs no scan.
    if (elementType(list) === UNSIGNED_SHORT) return new Uint16Array(list as Uint16Array);
    const { bytes, type } = readIndices(list, UNSIGNED_SHORT);
    const isOwnBuffer = bytes.length === bytes.buffer.byteLength;
    return viewAs(isOwnBuffer ? bytes : bytes.slice(), type) as Uint16Array | Uint32Array;
  });
}
