// A buffer of rows: packed by a layout, raw, or waiting for a program to show their layout.
import { rawRows, rowsInBuffer, Status, type Accessor, type RawRows } from "vertexpack:core";
import { fail, failDeleted } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { takeBytes, type OwnBytes } from "../pack/bytes.ts";
import { bytesOf, packFresh } from "../pack/chunks.ts";
import { subsetOf } from "../pack/subset.ts";
import type { Packer } from "../pack/packer.ts";
import { copyData } from "../data/copy.ts";
import { show } from "../args/inspect.ts";
import { checkBufferSize } from "../args/limits.ts";
import { FLAG, optionsReader, TEXT, WHOLE } from "../args/options.ts";
import { surveyData } from "../data/survey.ts";
import { DOUBLE, elementType, isBytes, readBytes } from "../args/typed.ts";
import type { StorageProps } from "../types/props.ts";
import type { Context } from "./context.ts";
import { Storage } from "./storage.ts";

export const readAccessor = /* @__PURE__ */ optionsReader<Accessor>("an accessor", "BAD_ACCESSOR", {
  format: TEXT,
  size: WHOLE,
  type: WHOLE,
  normalized: FLAG,
  integer: FLAG,
  stride: WHOLE,
  offset: WHOLE,
  divisor: WHOLE,
});

export type Verb = "set" | "update" | "append" | "resize";

/** `row` is the first row of an update, or the count of a resize. */
export type RowEdit = [verb: Verb, data: unknown, row: number, only?: readonly string[]];

const RAW_BYTES: RawRows = { rowBytes: 1, valueBytes: 1 };

export class VertexStorage extends Storage {
  packer: Packer | undefined = undefined;
  accessor: Accessor | undefined = undefined;
  /** Until a program has shown the layout: copies of the edits that the buffer was given. `packer` is then only a guess. */
  edits: RowEdit[] | undefined = undefined;
  /** Whether the caller has given the buffer to an array, so that several arrays may read it. */
  isGiven = false;
  /** Until it has had rows: lets its array infer a layout from them, and says whether that has stored them. */
  takeFirstRows: ((data: unknown) => boolean) | undefined = undefined;
  private rows = RAW_BYTES;
  private reservedRows = 0;
  /** Whether the accessor's type follows the typed array that was last set. */
  private readonly followsData: boolean;

  constructor(context: Context, props: StorageProps, packer?: Packer, accessor?: Accessor) {
    super(context, props, false);
    this.accessor = accessor;
    this.followsData = !packer && accessor?.type === undefined && accessor?.format === undefined;
    if (accessor) this.rows = rust(() => rawRows(accessor));
    if (packer) this.usePacker(packer);
  }

  usePacker(packer: Packer): void {
    this.packer = packer;
    this.rows = { rowBytes: packer.stride, valueBytes: packer.stride };
    this.touch();
  }

  /** Offsets and bytes mean something in one layout only, so this makes a guessed layout final. */
  keepLayout(): void {
    if (!this.packer || !this.edits) return;
    this.edits = undefined;
    this.touch();
  }

  /** Whether the buffer has data that waits for a layout. An empty buffer has none. */
  hasWaitingData(): boolean {
    return this.edits?.some(([verb, data]) => verb !== "resize" && surveyData(data, false).length > 0) ?? false;
  }

  override status(): Status {
    return !this.isDeleted && !this.packer && this.hasWaitingData() ? Status.Waiting : super.status();
  }

  /** How many rows that many bytes hold. */
  rowsIn(bytes: number): number {
    return rowsInBuffer(bytes, (this.accessor?.offset ?? 0) + this.rows.valueBytes, this.rows.rowBytes);
  }

  private bytesFor(count: number, { rowBytes, valueBytes } = this.rows): number {
    const overhang = Math.max((this.accessor?.offset ?? 0) + valueBytes - rowBytes, 0);
    return checkBufferSize(count && count * rowBytes + overhang);
  }

  /** The buffer must be new, since this sets the capacity and moves no bytes. */
  reserve(count: number): void {
    this.reservedRows = count;
    this.capacity = this.reserved = this.bytesFor(count);
  }

  checkAlive(): void {
    if (this.isDeleted) failDeleted("VertexBuffer");
  }

  edit(verb: Verb, data: unknown, row: number, only?: readonly string[]): void {
    if (this.length > 0) this.takeFirstRows = undefined;
    if ((verb === "set" || verb === "append") && this.takeFirstRows?.(data)) return;
    if (!this.edits || (this.packer && isBytes(data))) {
      this.apply(verb, data, row, only);
      return this.keepLayout();
    }
    if (verb !== "resize") surveyData(data, false);
    const copy = copyData(data);
    if (this.packer) this.apply(verb, copy, row, only);
    this.checkAlive();
    if (verb === "set" || (verb === "resize" && row === 0)) this.edits?.splice(0);
    this.edits?.push([verb, copy, row, only]);
    this.touch();
  }

  private apply(verb: Verb, data: unknown, row: number, only: readonly string[] | undefined): void {
    if (verb === "resize") return this.resize(this.bytesFor(row));
    if (only) return this.updateOnly(data, row, only);
    const { packer } = this;
    const bytes = packer ? bytesOf(packer, data) : rawBytes(data);
    // The caller's getters have run, and one may have deleted this buffer.
    this.checkAlive();
    const isRetyped = !packer && this.followsData && (verb === "set" || this.length === 0);
    const type = isRetyped ? elementType(data) : 0;
    if (type && type !== this.accessor?.type && verb !== "update") this.setRetyped(bytes, type);
    else if (verb === "set") this.set(bytes);
    else this.write(verb === "append" ? this.length : this.offsetOfUpdate(row, bytes.length), bytes);
  }

  private offsetOfUpdate(row: number, length: number): number {
    const offset = row * this.rows.rowBytes;
    if (offset + length <= this.length) return offset;
    const problem = `an update of ${length} bytes at row ${row} runs past the buffer's ${this.rowsIn(this.length)} rows`;
    return fail("BAD_DATA", `${problem}. Use append or set to grow it.`);
  }

  private updateOnly(data: unknown, row: number, only: readonly string[]): void {
    const whole = this.packer ?? fail("BAD_DATA", "only names attributes, but the buffer has no layout. Give it one.");
    const subset = subsetOf(whole, only);
    const bytes = packFresh(subset.packer, data);
    this.checkAlive();
    const length = (bytes.length / subset.packer.stride) * whole.stride;
    this.patch(this.offsetOfUpdate(row, length), length, subset, bytes);
  }

  private setRetyped(bytes: OwnBytes, type: number): void {
    const accessor = { ...this.accessor, type };
    const rows = rust(() => rawRows(accessor));
    const reserved = this.bytesFor(this.reservedRows, rows);
    this.set(bytes, reserved);
    this.accessor = accessor;
    this.rows = rows;
    this.reserved = reserved;
  }
}

function rawBytes(data: unknown): OwnBytes {
  if (!isBytes(data)) fail("BAD_DATA", `without a layout, data must be bytes, not ${show(data)}. Give a layout.`);
  const given = readBytes(data);
  if (elementType(data) === DOUBLE) {
    fail("BAD_DATA", "WebGL cannot read a Float64Array. Use a Float32Array, or give a layout.");
  }
  // A copy also serves for resizable buffers, which WebGL refuses.
  const bytes = takeBytes(given.length);
  bytes.set(given);
  return bytes;
}
