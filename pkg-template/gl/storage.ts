// The bytes of a GL buffer, which can outlive its context. Vertices and indices share this.
import {
  checkNoFeedback,
  claimBuffer,
  grantedSize,
  growBuffer,
  measureBuffer,
  readBuffer,
  Status,
} from "vertexpack:core";
import { allocate, checkBufferSize, MAX_INT } from "../args/limits.ts";
import { FLAG, oneOf } from "../args/options.ts";
import { fail } from "../error.ts";
import { giveBytes, keep, type FreshBytes, type OwnBytes } from "../pack/bytes.ts";
import type { Part } from "../pack/part.ts";
import type { StorageProps } from "../types/props.ts";
import { raise, rust, throwHeld } from "../wasm/calls.ts";
import { isScratch } from "../wasm/heap.ts";
import { tick } from "./clock.ts";
import type { Context } from "./context.ts";
import { USAGE_HINTS } from "./enums.ts";
import { Spans } from "./spans.ts";
import { bindForUpload, fill, send, unbindForUpload } from "./upload.ts";

export const STORAGE_CHECKS = { usage: oneOf(...Object.keys(USAGE_HINTS)), retain: FLAG };

const NO_BYTES = new Uint8Array();

/** Adding a span moves those after it, so this many spans are uploaded without waiting for a draw. */
const MAX_SPANS = 4096;

/** A buffer of up to this many bytes is sent again when it grows, which costs less than a copy on the GPU. */
const FEW_BYTES = 1 << 16;

/** How far the caller's raw GL calls can reach a buffer. With `retain`, this is all of a buffer's mode. The reach only grows. */
type Reach =
  | "none"
  /** The caller has a vertex array object that reads the buffer. */
  | "vao"
  /** The caller has the buffer's handle. */
  | "handle"
  /** The buffer is the caller's own `WebGLBuffer`. */
  | "borrowed";

export class Storage {
  handle: WebGLBuffer | null = null;
  length = 0;
  /** Bytes that fit without a new allocation. */
  capacity = 0;
  /** The least capacity that `set` leaves. */
  reserved = 0;
  /** When anything last changed that an array's checks or pointers depend on. */
  changedAt = 0;
  /** What the GL buffer lacks of the CPU copy: the bytes in `spans`, or a new allocation with all of them. */
  pendingUpload: "spans" | "all" | undefined = undefined;
  isDeleted = false;
  private reach: Reach = "none";
  /** The `VertexBuffer` or `IndexBuffer` by which the caller knows this buffer. */
  owner: object | undefined = undefined;
  /** The epoch in which `handle` was made, or 0 before that. */
  private epoch = 0;
  /** The contents, and perhaps room to grow. Without `retain`, kept only until they are uploaded. */
  private copy: OwnBytes | undefined = NO_BYTES;
  private spans: Spans | undefined = undefined;
  private readonly hint: number;
  private readonly retain: boolean;

  /** No GL object is made yet, so a call that fails later leaves nothing to clean up. */
  constructor(
    readonly context: Context,
    { usage = "static", retain = true }: StorageProps,
    private readonly holdsIndices: boolean,
  ) {
    this.hint = USAGE_HINTS[usage];
    this.retain = retain;
  }

  get isBorrowed(): boolean {
    return this.reach === "borrowed";
  }

  /** Whether the caller may have bound the buffer for transform feedback. */
  get mayFeedBack(): boolean {
    return (this.reach === "handle" || this.reach === "borrowed") && !this.holdsIndices;
  }

  /** An edit may wait for the next draw while there is a copy to keep it, and no raw GL call could tell. */
  private get uploadsWait(): boolean {
    return this.reach === "none" && this.retain;
  }

  /** Becomes a view of the caller's own buffer. */
  borrow(handle: WebGLBuffer): this {
    const { context } = this;
    this.reach = "borrowed";
    this.copy = undefined;
    if (!context.isLive()) return this;
    rust(() => claimBuffer(context.catchingGl, handle, this.holdsIndices));
    this.handle = handle;
    this.epoch = context.shared.epoch;
    this.setLength(rust(() => measureBuffer(context.catchingGl, handle)));
    return this;
  }

  /** Notices if the caller has deleted a borrowed buffer. Asking waits for the GPU process. */
  checkBorrowed(): void {
    if (!this.isBorrowed || !this.onGpu() || this.context.gl.isBuffer(this.handle)) return;
    this.isDeleted = true;
    this.touch();
  }

  /** Measures a borrowed buffer again. Asking waits for the GPU process. */
  measure(): void {
    this.checkBorrowed();
    const handle = this.onGpu();
    if (handle) this.setLength(rust(() => measureBuffer(this.context.catchingGl, handle)));
  }

  status(): Status {
    if (this.isDeleted) return Status.Deleted;
    const isGone = this.epoch !== this.context.shared.epoch && !this.copy && (this.length > 0 || this.isBorrowed);
    return isGone ? Status.Lost : Status.Ready;
  }

  touch(): void {
    this.changedAt = tick();
  }

  private setLength(length: number): void {
    if (length !== this.length) this.touch();
    this.length = length;
  }

  /** The handle, if it is a live object of a live context. */
  private onGpu(): WebGLBuffer | null {
    const { context, handle } = this;
    return handle && !this.isDeleted && context.isLive() && this.epoch === context.shared.epoch ? handle : null;
  }

  /** Throws if the buffer is bound for transform feedback. The buffer must be on the GPU. */
  checkNoFeedback(): void {
    if (!this.mayFeedBack) return;
    const failure = checkNoFeedback(this.context.catchingGl, this.handle!);
    throwHeld();
    raise(failure);
  }

  /** The handle, if an edit is to go there at once. */
  private uploadTarget(): WebGLBuffer | null {
    const handle = this.uploadsWait ? null : this.onGpu();
    if (handle) this.checkNoFeedback();
    return handle;
  }

  /** Whether the contents have gone with a context that is still lost. */
  protected isGone(): boolean {
    return !this.copy && !this.context.isLive();
  }

  private survivingCopy(): OwnBytes {
    if (this.copy || (this.length === 0 && !this.isBorrowed)) return this.copy ?? NO_BYTES;
    const cause = "the data went with the lost context, as it was in your own WebGLBuffer or had retain: false";
    return fail("DATA_LOST", `${cause}. Supply it again.`);
  }

  /** Brings the GL buffer up to date, and makes it if this epoch has none. The context must be live. */
  upload(): WebGLBuffer {
    const { handle, pendingUpload, copy, context } = this;
    if (!handle || this.epoch !== context.shared.epoch) return this.create();
    if (pendingUpload === "all") fill(context.gl, handle, copy!, this.length, this.capacity, this.hint);
    else if (pendingUpload === "spans") this.uploadSpans(handle, copy!, this.spans!);
    this.pendingUpload = undefined;
    return handle;
  }

  private uploadSpans(handle: WebGLBuffer, copy: OwnBytes, { bounds, count }: Spans): void {
    const { gl } = this.context;
    const before = bindForUpload(gl, handle);
    for (let at = 0; at < count * 2; at += 2) {
      send(gl, bounds[at], copy, bounds[at], Math.min(bounds[at + 1], this.length) - bounds[at]);
    }
    unbindForUpload(gl, before);
  }

  private create(): WebGLBuffer {
    const { gl, catchingGl, shared } = this.context;
    const copy = this.survivingCopy();
    const capacity = this.granted(this.capacity, Math.max(this.length, this.reserved));
    const handle = gl.createBuffer();
    if (this.holdsIndices) rust(() => claimBuffer(catchingGl, handle, true));
    fill(gl, handle, copy, this.length, capacity, this.hint);
    this.handle = handle;
    this.epoch = shared.epoch;
    this.capacity = capacity;
    this.pendingUpload = undefined;
    if (!this.retain) this.copy = undefined;
    return handle;
  }

  private granted(wanted: number, needed: number): number {
    return rust(() => grantedSize(this.context.catchingGl, wanted, needed));
  }

  /** Raw GL can reach the buffer from now on. */
  uploadAtOnce(): void {
    if (this.pendingUpload && this.onGpu()) this.upload();
    if (this.reach === "none") this.reach = "vao";
  }

  /** The handle for the caller; null while the context is lost. */
  expose(): WebGLBuffer | null {
    this.uploadAtOnce();
    if (this.reach === "vao") {
      this.reach = "handle";
      if (this.mayFeedBack) this.touch();
    }
    return this.context.isLive() ? this.upload() : null;
  }

  /** The tick makes arrays look for pending uploads. `changedAt` stays, since nothing that they checked has changed. */
  private markPending(what: "spans" | "all"): void {
    this.pendingUpload = what;
    tick();
  }

  /** Notes that the copy has changed from `start` to `end`. */
  private postpone(start: number, end: number): void {
    if (!this.uploadsWait || !this.handle || this.pendingUpload === "all" || start === end) return;
    const spans = (this.spans ??= new Spans());
    if (!this.pendingUpload) {
      spans.count = 0;
      this.markPending("spans");
    }
    spans.add(start, end);
    if (spans.count >= MAX_SPANS && this.onGpu()) this.upload();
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
    if (handle && keepsAllocation) this.sendNow(handle, 0, bytes);
    else if (handle) fill(this.context.gl, handle, bytes, length, capacity, this.hint);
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
    if (copy && copy.length >= length && copy.length <= capacity * 2) return (copy.set(bytes), copy);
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
    const { gl, catchingGl } = this.context;
    if (this.length === 0) fill(gl, handle, NO_BYTES, 0, capacity, this.hint);
    else rust(() => growBuffer(catchingGl, handle, this.holdsIndices, this.length, capacity, this.hint));
  }

  private sendNow(handle: WebGLBuffer, offset: number, bytes: OwnBytes): void {
    const { gl } = this.context;
    const before = bindForUpload(gl, handle);
    send(gl, offset, bytes, 0, bytes.length);
    unbindForUpload(gl, before);
  }

  /** Puts the packed rows of a part into the `length` bytes at `offset`. */
  patch(offset: number, length: number, part: Part, fresh: FreshBytes): void {
    if (this.uploadsWait) {
      part.scatter(fresh, this.copy!, offset);
      giveBytes(fresh);
      return this.postpone(offset, offset + length);
    }
    const bytes = keep(fresh);
    if (this.isGone()) return;
    const isCopyTrue = this.copy && !this.mayFeedBack;
    const rows = isCopyTrue ? this.copy!.slice(offset, offset + length) : this.read(offset, length);
    part.scatter(bytes, rows, 0);
    this.write(offset, rows);
  }

  /** Keeps the first bytes. New bytes are zero. */
  resize(length: number): void {
    if (length > this.length) this.write(this.length, allocate(checkBufferSize(length) - this.length));
    else this.setLength(length);
  }

  /** The bytes on the GPU, or the retained ones while the context is lost. */
  read(offset = 0, length = this.length): OwnBytes {
    if (!this.context.isLive()) return this.survivingCopy().slice(offset, offset + length);
    const handle = this.upload();
    const bytes = allocate(length);
    if (length === 0) return bytes;
    this.checkNoFeedback();
    rust(() => readBuffer(this.context.catchingGl, handle, offset, bytes));
    return bytes;
  }

  /** The contents, without waiting for the GPU if there is a copy. */
  contents(): OwnBytes {
    return this.copy?.subarray(0, this.length) ?? this.read();
  }

  delete(): void {
    const handle = this.isBorrowed ? null : this.onGpu();
    this.isDeleted = true;
    this.copy = this.pendingUpload = undefined;
    this.handle = null;
    this.touch();
    if (handle) this.context.gl.deleteBuffer(handle);
  }
}
