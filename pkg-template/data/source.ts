// Where one attribute's numbers come from.
import { RunType } from "vertexpack:core";
import { BYTE, bytesPerElement, DOUBLE, elementType, failDetached, FLOAT, lengthOf } from "../args/typed.ts";
import { readBytes, viewAs, type Typed } from "../args/typed.ts";
import { heap } from "../wasm/heap.ts";

/** Reads rows `first` to `end` into `STAGING` from `at`. It may run the caller's code. */
export type Read = (first: number, end: number, at: number, data: unknown) => void;

export interface Source {
  /** What its bytes are in the WASM's input: a `RunType`, or the id of a format. */
  readonly runType: number;
  /** Numbers a row. */
  readonly width: number;
  readonly count: number;
  /** A source with neither `read` nor `copy` is read along with the one before it, or has no numbers. */
  readonly read?: Read;
  /**
   * Copies rows `first` to `end` to an address in WASM memory, and returns how many bytes that was. It
   * runs none of the caller's code.
   */
  copy?(first: number, end: number, address: number): number;
  /** Takes a copy of its bytes if they lie in `buffer`, which is about to be written. */
  leave?(buffer: ArrayBufferLike): void;
}

/** For rows, which have their own count. */
export class ReadSource implements Source {
  readonly runType = RunType.Doubles;
  readonly count = 0;

  constructor(
    readonly width: number,
    readonly read: Read | undefined,
  ) {}
}

const NO_ITEMS = /* @__PURE__ */ new Uint8Array();

/** A tightly packed typed array. A field keeps one, and opens it for each column. */
export class TypedSource implements Source {
  runType = RunType.Doubles;
  width = 0;
  count = 0;
  private array: Typed = NO_ITEMS;
  private itemsPerRow = 0;
  /** The copy converts the items to this type, if theirs is another. */
  private heapType = DOUBLE;
  /** Of the whole array, and our own, so that no subclass has a say in how it is cut. */
  private view: Typed | undefined = undefined;

  constructor(private readonly name: string) {}

  open(array: Typed, type: number, isAsStored: boolean, width: number, itemsPerRow: number): this {
    this.runType = isAsStored ? RunType.OwnCodes : type === FLOAT ? RunType.Singles : RunType.Doubles;
    this.heapType = this.runType === RunType.Doubles ? DOUBLE : type;
    this.width = width;
    this.count = lengthOf(array) / itemsPerRow;
    this.array = array;
    this.itemsPerRow = itemsPerRow;
    return this;
  }

  close(): void {
    this.array = NO_ITEMS;
    this.view = undefined;
  }

  copy(first: number, end: number, address: number): number {
    const { array, itemsPerRow, heapType } = this;
    const length = lengthOf(array);
    const items = (end - first) * itemsPerRow;
    if (length < this.count * itemsPerRow) failDetached(this.name);
    const part =
      items === length
        ? array
        : (this.view ??= viewAs(readBytes(array), elementType(array))).subarray(first * itemsPerRow, end * itemsPerRow);
    const unit = bytesPerElement(heapType);
    heap().byType[heapType - BYTE].set(part, address / unit);
    return items * unit;
  }

  leave(buffer: ArrayBufferLike): void {
    const bytes = readBytes(this.array, this.name);
    if (bytes.buffer === buffer) this.array = viewAs(bytes.slice(), elementType(this.array));
  }
}
