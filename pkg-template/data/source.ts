// Where one attribute's numbers come from.
import { Staged } from "vertexpack:core";
import { heap } from "../wasm/heap.ts";
import { BYTE, bytesPerElement, elementType, failDetached, lengthOf, readBytes, viewAs, type Typed } from "../args/typed.ts";

/** Reads rows `first` to `end` into `STAGING` from `at`. It may run the caller's code. */
export type Read = (first: number, end: number, at: number, data: unknown) => void;

export interface Source {
  /** What its bytes are in the WASM's input. `formatId` goes with `Staged.Stored`. */
  readonly staged: Staged;
  readonly formatId: number;
  /** Numbers a row. */
  readonly width: number;
  readonly count: number;
  /** A source with neither `read` nor `copy` is read along with the one before it, or has no numbers. */
  readonly read?: Read;
  /** Copies rows `first` to `end` to an address in WASM memory. It runs none of the caller's code. */
  copy?(first: number, end: number, address: number): void;
  /** Takes a copy of its bytes if they lie in `buffer`, which is about to be written. */
  leave?(buffer: ArrayBufferLike): void;
}

export function reading(width: number, count: number, read: Read | undefined): Source {
  return { staged: Staged.Doubles, formatId: 0, width, count, read };
}

/** A tightly packed typed array, which the copy converts to `heapType` if it is another. */
export class TypedSource implements Source {
  readonly formatId = 0;
  /** Of the whole array, and our own, so that no subclass has a say in how it is cut. */
  private view: Typed | undefined = undefined;

  constructor(
    readonly staged: Staged,
    readonly width: number,
    readonly count: number,
    private array: Typed,
    private readonly perRow: number,
    private readonly heapType: number,
    private readonly name: string,
  ) {}

  copy(first: number, end: number, address: number): void {
    const { array, perRow, heapType } = this;
    const length = lengthOf(array);
    if (length < this.count * perRow) failDetached(this.name);
    const part =
      (end - first) * perRow === length
        ? array
        : (this.view ??= viewAs(readBytes(array), elementType(array))).subarray(first * perRow, end * perRow);
    heap().byType[heapType - BYTE].set(part, address / bytesPerElement(heapType));
  }

  leave(buffer: ArrayBufferLike): void {
    const bytes = readBytes(this.array, this.name);
    if (bytes.buffer === buffer) this.array = viewAs(bytes.slice(), elementType(this.array));
  }
}
