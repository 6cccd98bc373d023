// Reads lists of indices into typed arrays of our own.
import { chunkValues, convertIndices, outputAddress, scanIndices } from "vertexpack:core";
import { fail } from "../error.ts";
import { guarded, rust } from "../wasm/calls.ts";
import { heap } from "../wasm/heap.ts";
import { isList } from "../data/forms.ts";
import { isArray, isObject, show } from "../args/inspect.ts";
import { allocate, checkBufferSize, checkLength } from "../args/limits.ts";
import { readAside, STAGING } from "../data/staging.ts";
import { isThreeAttribute } from "../data/three.ts";
import { BYTE, bytesPerElement, elementType, readBytes, typedName, viewAs, type Typed } from "../args/typed.ts";
import type { Indices } from "../types/data.ts";
import type { Allocate } from "./chunks.ts";

export const UNSIGNED_BYTE = BYTE + 1;
export const UNSIGNED_SHORT = BYTE + 3;
export const UNSIGNED_INT = BYTE + 5;

export const isIndexType = (type: number | undefined): type is number =>
  type === UNSIGNED_BYTE || type === UNSIGNED_SHORT || type === UNSIGNED_INT;

/** WebGL2 always reads the top value of the type as a primitive restart. */
export const restartOf = (type: number): number =>
  type === UNSIGNED_SHORT ? 0xffff : type === UNSIGNED_INT ? 0xffffffff : type === UNSIGNED_BYTE ? 0xff : -1;

export interface IndexList {
  /** Two views of the same memory. */
  indices: Typed;
  bytes: Uint8Array<ArrayBuffer>;
  type: number;
  /** How many vertices they need. */
  needed: number;
}

/** The views last made for an edit. Most edits get the same spare bytes again. */
let lastList: IndexList | undefined;

/** A list of that many indices, which may hold anything unless `room` zeroes them. */
export function newList(count: number, type: number, needed: number, room: Allocate = allocate): IndexList {
  const bytes = room(count * bytesPerElement(type));
  const indices = lastList?.bytes === bytes && lastList.type === type ? lastList.indices : viewAs(bytes, type);
  const list = { indices, bytes, type, needed };
  if (room !== allocate && count <= chunkValues()) lastList = list;
  return list;
}

/** The first type from `least` up whose real indices reach that many vertices. */
export function typeFor(vertices: number, least: number): number {
  if (vertices > restartOf(UNSIGNED_SHORT)) return UNSIGNED_INT;
  return Math.max(least, vertices > restartOf(UNSIGNED_BYTE) ? UNSIGNED_SHORT : UNSIGNED_BYTE);
}

/** Fills the start of a list from indices of any type, with restarts kept. */
export function fillList(list: IndexList, from: Typed): IndexList {
  const { indices, type } = list;
  const own = elementType(from);
  indices.set(from);
  // Narrowing cuts one restart down to the other.
  if (type > own) {
    const [restart, wider] = [restartOf(own), restartOf(type)];
    for (let at = 0; at < from.length; at++) if (from[at] === restart) indices[at] = wider;
  }
  return list;
}

const refuse = (problem: string, row?: number): never => fail("BAD_DATA", problem, "elements", row);

const failIndex = (index: unknown, row: number): never =>
  refuse(`an index must be a number, but it is ${show(index)}.`, row);

/** One flat list: a view of our own, or an array that may be the caller's. */
function flatten(given: unknown): Typed | unknown[] {
  const indices = isThreeAttribute(given) ? given.array : given;
  if (typedName(indices)) return viewAs(readBytes(indices as Typed, "elements"), elementType(indices));
  if (!isArray(indices)) return refuse(`indices must be an array or a typed array, not ${show(indices)}.`);
  if (!isObject(indices[0])) return indices;
  const flat: number[] = [];
  for (let row = 0, rows = indices.length; row < rows; row++) {
    const cell = indices[row];
    if (!isList(cell)) return refuse(`nested indices must all be arrays, but this is ${show(cell)}.`, row);
    const [restart, length] = [restartOf(elementType(cell)), cell.length];
    checkLength(flat.length + length);
    for (let at = 0; at < length; at++) {
      const index = cell[at];
      flat.push(typeof index !== "number" ? failIndex(index, row) : index === restart ? -1 : index);
    }
  }
  return flat;
}

/** How many vertices stored indices need: the largest real one, plus 1. */
function verticesNeeded(indices: Typed, type: number): number {
  const unit = bytesPerElement(type);
  const chunk = chunkValues();
  let needed = 0;
  for (let first = 0; first < indices.length; first += chunk) {
    const part = indices.length <= chunk ? indices : indices.subarray(first, first + chunk);
    heap().byType[type - BYTE].set(part, heap().input / unit);
    needed = Math.max(needed, scanIndices(part.length * unit, type));
  }
  return needed;
}

/** How to store a list of indices. */
export interface IndexChoice {
  /** The type, which must hold them all. */
  exact?: number;
  /** Else the narrowest that will do, from this one up. Default: that of an unsigned typed array, or 16 bits. */
  least?: number;
  baseVertex?: number;
}

export function readIndices(given: unknown, { exact, least, baseVertex = 0 }: IndexChoice, room?: Allocate): IndexList {
  const list = flatten(given);
  const count = list.length;
  const ownType = elementType(list);
  checkBufferSize(count * 2);
  const narrowest = exact ?? least ?? (isIndexType(ownType) ? ownType : UNSIGNED_SHORT);
  if (isIndexType(ownType) && baseVertex === 0) {
    const needed = verticesNeeded(list as Typed, ownType);
    const type = typeFor(needed, narrowest);
    if (type === (exact ?? type)) return fillList(newList(count, type, needed, room), list as Typed);
  }
  let result = newList(count, narrowest, 0, room);
  for (let first = 0, chunk = chunkValues(); first < count; first += chunk) {
    const length = Math.min(chunk, count - first);
    readAside(length, () => {
      for (let at = 0; at < length; at++) {
        const index = list[first + at];
        STAGING[at] = typeof index === "number" ? index : failIndex(index, first + at);
      }
    });
    const needed = rust(() => convertIndices(length, restartOf(ownType), baseVertex, exact ?? UNSIGNED_INT), first);
    result.needed = Math.max(result.needed, needed);
    const type = typeFor(needed, result.type);
    if (type !== result.type) result = fillList(newList(count, type, result.needed), result.indices);
    const { words } = heap();
    const { indices } = result;
    for (let at = 0, from = outputAddress() >> 2; at < length; at++) indices[first + at] = words[from + at];
  }
  return result;
}

/**
 * Indices as a `Uint16Array`, or a `Uint32Array` once a real index reaches 65535. A primitive
 * restart is -1, or the top value of an unsigned typed array, and stays one.
 */
export function packIndices(indices: Indices): Uint16Array | Uint32Array {
  return guarded(() => {
    const list = flatten(indices);
    // Whatever a Uint16Array holds is valid, and needs no scan.
    const isReady = elementType(list) === UNSIGNED_SHORT;
    const packed = isReady
      ? fillList(newList(list.length, UNSIGNED_SHORT, 0), list as Typed)
      : readIndices(list, { least: UNSIGNED_SHORT });
    return packed.indices as Uint16Array | Uint32Array;
  });
}
