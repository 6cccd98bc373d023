// Edits of a buffer's bytes, and the growth that they need. Vertices and indices share this.
import { growBuffer } from "vertexpack:core";
import { allocate, checkBufferSize, MAX_INT } from "../args/limits.ts";
import { FLAG, oneOf } from "../args/options.ts";
import { giveBytes, keep, type FreshBytes, type OwnBytes } from "../pack/bytes.ts";
import type { Subset } from "../pack/subset.ts";
import { rust } from "../wasm/calls.ts";
import { isScratch } from "../wasm/heap.ts";
import { USAGE_HINTS } from "./enums.ts";
import { MirroredBuffer, NO_BYTES } from "./mirrored-buffer.ts";
import { fill, overwrite } from "./upload.ts";

export const STORAGE_CHECKS = { usage: oneOf(...Object.keys(USAGE_HINTS)), retain: FLAG };

/** A buffer of up to this many bytes is sent again when it grows, which costs less than a copy on the GPU. */
const FEW_BYTES = 1 << 16;

export class Storage extends MirroredBuffer {
  /** The `VertexBuffer` or `IndexBuffer` by which the caller knows this buffer. */
  owner: object | undefined = undefined;

  /** The handle, if an edit is to go there at once. */
  private uploadTarget(): WebGLBuffer | null {
    const handle = this.uploadsWait ? null : this.onGpu();
    if (!handle) return null;
    this.checkNoFeedback();
    return this.pendingUpload ? this.upload() : handle;
  }

  /** Replaces the contents. The caller must not use `fresh` afterwards, here as in `write`. */
  set(fresh: FreshBytes, least = this.reserved): void {
    const { length } = fresh;
    const capacity = Math.max(length, least);
    const grows = capacity > this.capacity && this.handle !== null;
    const bytes = this.uploadsWait && !grows ? fresh : keep(fresh);
    const handle = this.uploadTarget();
    if (grows && this.onGpu()) this.granted(capacity, capacity);
    // A new allocation spares the driver a wait for draws of the old contents, but not if there is room to keep.
    const keepsAllocation = capacity === this.capacity && length < capacity;
    if (handle) this.sendNow(handle, 0, bytes, keepsAllocation ? undefined : capacity);
    else if (!keepsAllocation && this.uploadsWait && this.handle) this.markPending("all");
    // What was lost is back.
    if (!handle && !this.copy) this.touch();
    this.capacity = capacity;
    this.setLength(length);
    this.copy = handle && !this.retain ? undefined : this.kept(bytes);
    if (this.copy !== bytes) giveBytes(bytes);
    this.postpone(0, length);
  }

  /** `bytes` or a copy of them, whichever spares an allocation and wastes little. */
  private kept(bytes: FreshBytes): OwnBytes {
    const { copy, length, capacity } = this;
    if (copy && copy.length >= length && copy.length <= capacity * 2) {
      copy.set(bytes);
      return copy;
    }
    return !isScratch(bytes) && bytes.buffer.byteLength === length ? bytes : bytes.slice();
  }

  /** Writes bytes at `offset`, which is at most the length, and grows to fit. */
  write(offset: number, fresh: FreshBytes): void {
    const end = checkBufferSize(offset + fresh.length);
    const fits = end <= this.capacity && this.copy !== undefined && end <= this.copy.length;
    const bytes = this.uploadsWait && fits ? fresh : keep(fresh);
    const handle = this.uploadTarget();
    if (!fits) this.makeRoom(end, handle, offset === 0 && end >= this.length);
    if (handle) this.sendNow(handle, offset, bytes);
    this.copy?.set(bytes, offset);
    giveBytes(bytes);
    if (end > this.length) this.setLength(end);
    this.postpone(offset, end);
  }

  private makeRoom(end: number, handle: WebGLBuffer | null, replacesAll: boolean): void {
    let { capacity, copy } = this;
    if (!handle && !copy) {
      // While the context is lost the rest is gone for good, and the draw after the restore will say so.
      copy = replacesAll ? NO_BYTES : this.context.isLive() ? this.survivingCopy() : undefined;
      this.touch();
    }
    if (end > capacity) {
      const doubled = Math.max(end, Math.min(capacity * 2, MAX_INT & ~3));
      capacity = this.onGpu() ? this.granted(doubled, end) : doubled;
    }
    if (copy && end > copy.length) {
      const grown = allocate(capacity);
      grown.set(copy.subarray(0, this.length));
      copy = grown;
    }
    if (capacity > this.capacity) {
      const isWorthKeeping = this.length > FEW_BYTES && !replacesAll && this.pendingUpload !== "all";
      const growing = handle ?? (isWorthKeeping ? this.onGpu() : null);
      if (growing) this.grow(growing, capacity);
      else if (this.uploadsWait && this.handle) this.markPending("all");
    }
    this.capacity = capacity;
    this.copy = copy;
  }

  private grow(handle: WebGLBuffer, capacity: number): void {
    const { context } = this;
    if (this.length === 0) fill(context, handle, NO_BYTES, 0, capacity, this.hint);
    else rust(() => growBuffer(context.catchingGl, handle, this.holdsIndices, this.length, capacity, this.hint));
  }

  /** With a `capacity`, the bytes get a new allocation. This is `insist` written out, since a closure is an allocation. */
  private sendNow(handle: WebGLBuffer, offset: number, bytes: OwnBytes, capacity?: number, isLastTry = false): void {
    try {
      if (capacity === undefined) overwrite(this.context, handle, offset, bytes);
      else fill(this.context, handle, bytes, bytes.length, capacity, this.hint);
    } catch (thrown) {
      if (!isLastTry) return this.sendNow(handle, offset, bytes, capacity, true);
      // GL may have taken the new bytes all the same, so the copy puts the old ones back.
      if (this.copy && capacity === undefined) this.markSpan(offset, offset + bytes.length);
      else if (this.copy) this.markPending("all");
      throw thrown;
    }
  }

  /** Puts the packed rows of a subset into the `length` bytes at `offset`. */
  patch(offset: number, length: number, subset: Subset, fresh: FreshBytes): void {
    if (this.uploadsWait) {
      subset.scatter(fresh, this.copy!, offset);
      giveBytes(fresh);
      return this.postpone(offset, offset + length);
    }
    const bytes = keep(fresh);
    if (this.isGone()) return;
    const isCopyTrue = this.copy && !this.mayFeedBack;
    const rows = isCopyTrue ? this.copy!.slice(offset, offset + length) : this.read(offset, length);
    subset.scatter(bytes, rows, 0);
    this.write(offset, rows);
  }

  /** Keeps the first bytes. New bytes are zero. */
  resize(length: number): void {
    if (length > this.length) this.write(this.length, allocate(checkBufferSize(length) - this.length));
    else this.setLength(length);
  }
}
