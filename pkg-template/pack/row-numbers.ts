// The rows of a `RowWriter`. Their numbers wait in a block that stays in the cache, and each full block is packed.
import { restride, RunType } from "vertexpack:core";
import { show } from "../args/inspect.ts";
import { allocate, MAX_INT } from "../args/limits.ts";
import type { Source } from "../data/source.ts";
import type { Table } from "../data/table.ts";
import { fail } from "../error.ts";
import { heap } from "../wasm/heap.ts";
import type { OwnBytes } from "./bytes.ts";
import { packChunk } from "./chunks.ts";
import type { Packer } from "./packer.ts";

/** The most that a block holds. It fits the WASM's landing area twice. */
const BLOCK_NUMBERS = 4096;

/** One attribute of a block: `width` numbers from `start` in each row. */
function sourceIn(block: Float64Array, rowWidth: number, start: number, width: number): Source {
  const copy = (first: number, end: number, address: number): number => {
    const { doubles, landing } = heap();
    // The attributes are copied in order, so the first one lands the block for all.
    if (start === 0) doubles.set(block, landing >> 3);
    restride(start * 8, rowWidth * 8, address, width * 8, width * 8, end - first);
    return (end - first) * width * 8;
  };
  return { runType: RunType.Doubles, width, count: 0, copy };
}

export class RowNumbers {
  /** Numbers a row. */
  readonly width: number;
  /** The block. It has doubles, so that 32-bit integers and ranges far from zero keep every digit. */
  readonly numbers: Float64Array;
  /** How many of its numbers are in use. One more row always fits. */
  length = 0;
  private readonly table: Table;
  /** The rows of earlier blocks. */
  private packedRows = 0;
  private packed: OwnBytes = allocate(0);
  /** What the last `take` gave, which later rows must leave alone. */
  private taken: OwnBytes = allocate(0);
  /** The error of the first bad value, which waits for `take`. */
  private refusal: unknown = undefined;

  constructor(readonly packer: Packer) {
    this.width = packer.fields.reduce((sum, { width }) => sum + width, 0);
    this.numbers = new Float64Array(this.width * Math.min(packer.chunkRows, Math.floor(BLOCK_NUMBERS / this.width)));
    let start = 0;
    const sources = packer.fields.map(({ width }) => {
      start += width;
      return sourceIn(this.numbers, this.width, start - width, width);
    });
    this.table = packer.takeTable().openSources(sources);
  }

  get count(): number {
    return this.packedRows + this.length / this.width;
  }

  /** Keeps the row that was written after `length`. */
  endRow(): void {
    this.length += this.width;
    if (this.length === this.numbers.length) this.packBlock();
  }

  private packBlock(): void {
    const { packer, table, packedRows, count } = this;
    this.length = 0;
    this.packedRows = table.count = count;
    if (this.refusal || count === packedRows) return;
    try {
      this.makeRoom(packedRows * packer.stride, count * packer.stride);
      this.packed.set(packChunk(packer, table, packedRows), packedRows * packer.stride);
    } catch (thrown) {
      this.refusal = thrown;
    }
  }

  private makeRoom(used: number, needed: number): void {
    if (needed <= this.packed.length) return;
    const grown = allocate(Math.max(needed, Math.min(used * 2, MAX_INT)));
    if (used > 0) grown.set(this.packed);
    this.packed = grown;
  }

  /** Adds a row of any width. */
  add(...values: unknown[]): void {
    const { numbers, length, width } = this;
    if (values.length !== width) this.refuseCount(values.length);
    for (let at = 0; at < width; at++) {
      const value = values[at];
      if (typeof value !== "number") this.refuseValue(at, value);
      numbers[length + at] = value;
    }
    this.endRow();
  }

  private refuseCount(count: number): never {
    const widths = this.packer.fields.map(({ name, width }) => `${width} of ${name}`).join(", ");
    return fail("BAD_DATA", `push got ${count} values, but a row has ${widths}.`, undefined, this.count);
  }

  private refuseValue(place: number, value: unknown): never {
    const { name } = this.packer.fields.flatMap((field) => new Array<typeof field>(field.width).fill(field))[place];
    return fail("BAD_DATA", `argument ${place} of push is ${show(value)}, but must be a number.`, name, this.count);
  }

  take(): Uint8Array {
    this.packBlock();
    const { packed, count, refusal } = this;
    this.clear();
    if (refusal) throw refusal;
    this.packed = this.taken;
    this.taken = packed;
    // The caller may have transferred an earlier result, and a detached array has no subarray.
    return count > 0 ? packed.subarray(0, count * this.packer.stride) : allocate(0);
  }

  clear(): void {
    this.length = this.packedRows = 0;
    this.refusal = undefined;
  }
}
