// Merges equal packed rows. The distinct ones gather in JavaScript, so WASM memory does not grow with the mesh.
import { fail } from "../error.ts";
import { heap } from "../wasm/heap.ts";
import { isAbsent } from "../args/inspect.ts";
import { allocate } from "../args/limits.ts";
import { BYTE, bytesPerElement, INT, UNSIGNED_SHORT, viewAs, type Typed } from "../args/typed.ts";
import type { Welded } from "../types/data.ts";
import { packChunk } from "./chunks.ts";
import { indicesOf, keepList, readIndices, restartOf, typeFor } from "./indices.ts";
import type { Packer } from "./packer.ts";

const newNumbers = (length: number, type: number): Typed => viewAs(allocate(length * bytesPerElement(type)), type);

/** A set of rows, each of `perRow` numbers of `type`, in order of arrival. */
class RowSet {
  size = 0;
  /** Room for every row. Pages that are never written cost nothing. */
  readonly rows: Typed;
  /** The same rows as they are compared, in which -0 is 0. */
  private readonly keys: Typed;
  private readonly hashes: Typed;
  /** Open addressing, at most half full. A bucket holds a row's place plus 1. */
  private buckets = newNumbers(0, INT);

  constructor(
    type: number,
    private readonly perRow: number,
    maxSize: number,
  ) {
    this.rows = newNumbers(maxSize * perRow, type);
    this.keys = newNumbers(maxSize * perRow, type);
    this.hashes = newNumbers(maxSize, INT);
  }

  /** It grows with the distinct rows, which keeps it in the cache where most rows repeat. */
  private makeRoom(size: number): void {
    if (size * 2 <= this.buckets.length) return;
    const buckets = (this.buckets = newNumbers(2 ** Math.ceil(Math.log2(size * 2)), INT));
    const mask = buckets.length - 1;
    for (let place = 0; place < this.size; place++) {
      let bucket = this.hashes[place] & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = place + 1;
    }
  }

  /** Adds rows `first` to `end`, whose keys lie in `from` at `start`, and the rows `shift` further. It notes their places. */
  add(from: Typed, start: number, shift: number, places: Typed, first: number, end: number): void {
    this.makeRoom(this.size + end - first);
    const { rows, keys, hashes, buckets, perRow } = this;
    const mask = buckets.length - 1;
    for (let row = first; row < end; row++) {
      let hash = 0;
      for (let at = 0; at < perRow; at++) {
        // The shift brings the high bits down: the floats of a regular grid differ in little else.
        const number = from[start + at];
        hash = (Math.imul(hash, 0x9e3779b1) + (number ^ (number >>> 15))) | 0;
      }
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash ^= hash >>> 13;
      let bucket = hash & mask;
      for (; buckets[bucket] !== 0; bucket = (bucket + 1) & mask) {
        const place = buckets[bucket] - 1;
        if (hashes[place] !== hash) continue;
        let differences = 0;
        for (let at = 0, known = place * perRow; at < perRow; at++) differences |= keys[known + at] ^ from[start + at];
        if (differences === 0) break;
      }
      if (buckets[bucket] === 0) {
        for (let at = 0, to = this.size * perRow; at < perRow; at++) {
          keys[to + at] = from[start + at];
          rows[to + at] = from[start + shift + at];
        }
        hashes[this.size] = hash;
        buckets[bucket] = ++this.size;
      }
      places[row] = buckets[bucket] - 1;
      start += perRow;
    }
  }
}

export function weld(packer: Packer, data: unknown, indices: unknown): Welded {
  const { stride } = packer;
  const given = isAbsent(indices) ? undefined : keepList(readIndices(indices));
  const table = packer.takeTable().open(data);
  const [rowType, unit] = stride % 4 === 0 ? [INT, 4] : [BYTE, 1];
  const distinct = new RowSet(rowType, stride / unit, table.count);
  const places = newNumbers(table.count, INT);
  for (let first = 0; first < table.count; first += packer.chunkRows) {
    const { byteOffset, length } = packChunk(packer, table, first);
    const rows = length / stride;
    const keysAt = packer.core.withoutMinusZero(byteOffset, rows);
    const start = (keysAt / unit) | 0;
    const shift = ((byteOffset - keysAt) / unit) | 0;
    distinct.add(heap().byType[rowType - BYTE], start, shift, places, first, first + rows);
  }
  packer.giveTable(table);
  const type = typeFor(distinct.size, UNSIGNED_SHORT);
  const elements = newNumbers(given?.count ?? places.length, type);
  if (given) {
    const restart = restartOf(given.type);
    const newRestart = restartOf(type);
    const old = indicesOf(given);
    for (let at = 0; at < elements.length; at++) {
      const index = old[at];
      if (index >= places.length && index !== restart) {
        fail("OUT_OF_RANGE", `index ${index} is past the ${places.length} rows of the data.`, "elements", at);
      }
      elements[at] = index === restart ? newRestart : places[index];
    }
  } else elements.set(places);
  return { vertices: distinct.rows.buffer.slice(0, distinct.size * stride), elements } as Welded;
}
