// The bytes of a GL buffer, which can outlive its context. Vertices and indices share this.
import { checkNoFeedback, claimBuffer, fillBuffer, grantedSize, growBuffer, measureBuffer } from "vertexpack:core";
import { readBuffer, Status } from "vertexpack:core";
import { fail } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { allocate, checkBufferSize, MAX_INT } from "../args/limits.ts";
import { FLAG, oneOf } from "../args/options.ts";
import type { StorageProps } from "../types/props.ts";
import type { Context } from "./context.ts";
import { COPY_WRITE_BUFFER, USAGE_HINTS } from "./enums.ts";
import { SPARE_INDICES, SPARE_ROWS } from "./spare.ts";

export const STORAGE_CHECKS = { usage: oneOf(...Object.keys(USAGE_HINTS)), retain: FLAG };

export type OwnBytes = Uint8Array<ArrayBuffer>;

const NO_BYTES = new Uint8Array();

/** Up to here, a copy costs less than asking an array for its buffer. */
const SMALL = 64;

export class Storage {
  handle: WebGLBuffer | null = null;
  length = 0;
  /** Bytes that fit without a new allocation. */
  capacity = 0;
  /** The least capacity that `set` leaves. */
  reserved = 0;
  /** The context's revision when anything last changed that an array's checks depend on. */
  stamp = 0;
  isDeleted = false;
  /** Whether it is the caller's own `WebGLBuffer`. */
  isBorrowed = false;
  /** The `VertexBuffer` or `IndexBuffer` that the caller knows it by. */
  owner: object | undefined = undefined;
  /** The epoch in which `handle` was made, or 0 before that. */
  private epoch = 0;
  /** The contents, and perhaps room to grow. Without `retain`, kept only until they are uploaded. */
  private copy: OwnBytes | undefined = NO_BYTES;
  /** Whether the caller has the handle, and so may have bound it for transform feedback. */
  isExposed = false;
  private readonly spare;
  private readonly hint: number;
  private readonly retain: boolean;

  /** It makes no GL object yet, so a call that fails later leaves nothing to clean up. */
  constructor(
    readonly context: Context,
    { usage = "static", retain = true }: StorageProps,
    private readonly holdsIndices: boolean,
  ) {
    this.hint = USAGE_HINTS[usage];
    this.retain = retain;
    this.spare = holdsIndices ? SPARE_INDICES : SPARE_ROWS;
  }

  /** Becomes a view of the caller's own buffer. */
  borrow(handle: WebGLBuffer): this {
    const { context } = this;
    [this.isBorrowed, this.isExposed, this.copy] = [true, !this.holdsIndices, undefined];
    if (!context.isLive()) return this;
    rust(() => claimBuffer(context.shield, handle, this.holdsIndices));
    [this.handle, this.epoch] = [handle, context.shared.epoch];
    this.setLength(rust(() => measureBuffer(context.shield, handle)));
    return this;
  }

  /** Notices if the caller has deleted their own buffer. It waits for the GPU process. */
  checkBorrowed(): void {
    if (!this.isBorrowed || !this.onGpu() || this.context.gl.isBuffer(this.handle)) return;
    this.isDeleted = true;
    this.touch();
  }

  /** Looks again at the caller's own buffer. It waits for the GPU process. */
  measure(): void {
    this.checkBorrowed();
    const handle = this.onGpu();
    if (handle) this.setLength(rust(() => measureBuffer(this.context.shield, handle)));
  }

  status(): Status {
    if (this.isDeleted) return Status.Deleted;
    const isGone = this.epoch !== this.context.shared.epoch && !this.copy && (this.length > 0 || this.isBorrowed);
    return isGone ? Status.Lost : Status.Ready;
  }

  touch(): void {
    this.stamp = ++this.context.shared.revision;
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

  /** As `onGpu`, for a transfer. */
  openOnGpu(): WebGLBuffer | null {
    const handle = this.onGpu();
    if (handle && this.isExposed) rust(() => checkNoFeedback(this.context.shield, handle));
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

  /** Makes and fills the GL buffer, unless this epoch has one. The context must be live. */
  materialise(): WebGLBuffer {
    return this.handle && this.epoch === this.context.shared.epoch ? this.handle : this.create();
  }

  /** Apart from `materialise`, so that its closures cost the frame loop no allocation. */
  private create(): WebGLBuffer {
    const { gl, shield, shared } = this.context;
    const [copy, { length }] = [this.survivingCopy(), this];
    const capacity = rust(() => grantedSize(shield, this.capacity, Math.max(length, this.reserved)));
    const handle = gl.createBuffer();
    if (this.holdsIndices) rust(() => claimBuffer(shield, handle, true));
    rust(() =>
      fillBuffer(shield, handle, copy.length === length ? copy : copy.subarray(0, length), capacity, this.hint),
    );
    [this.handle, this.epoch, this.capacity] = [handle, shared.epoch, capacity];
    if (!this.retain) this.copy = undefined;
    return handle;
  }

  /** The handle for the caller; null while the context is lost. */
  expose(): WebGLBuffer | null {
    if (!this.isExposed && !this.holdsIndices) this.context.shared.revision++;
    this.isExposed = !this.holdsIndices;
    return this.context.isLive() ? this.materialise() : null;
  }

  /** Replaces the contents. Like `write`, it takes `bytes` over. */
  set(bytes: OwnBytes, least = this.reserved): void {
    const handle = this.openOnGpu();
    const { shield } = this.context;
    const capacity = Math.max(bytes.length, least);
    if (handle && capacity === this.capacity && bytes.length < capacity) this.upload(0, bytes);
    else if (handle) {
      if (capacity > this.capacity) rust(() => grantedSize(shield, capacity, capacity));
      rust(() => fillBuffer(shield, handle, bytes, capacity, this.hint));
    }
    // It may have been lost, and now is not.
    if (!handle) this.touch();
    this.capacity = capacity;
    this.setLength(bytes.length);
    this.copy = handle && !this.retain ? undefined : this.kept(bytes);
    if (this.copy !== bytes) this.spare.give(bytes);
  }

  /** `bytes` or a copy of them, whichever spares an allocation and wastes little. */
  private kept(bytes: OwnBytes): OwnBytes {
    const { copy, length, capacity } = this;
    if (copy && copy.length >= length && copy.length <= capacity * 2) return (copy.set(bytes), copy);
    return bytes.length > SMALL && bytes.buffer.byteLength === length ? bytes : bytes.slice();
  }

  /** Writes `bytes` at `offset`, which is at most the length, and grows to fit. */
  write(offset: number, bytes: OwnBytes): void {
    const handle = this.openOnGpu();
    const before = this.length;
    const end = checkBufferSize(offset + bytes.length);
    let { capacity, copy } = this;
    if (!handle && !copy) {
      // While the context is lost the rest is gone for good, and the draw after the restore will say so.
      copy = offset === 0 && end >= before ? NO_BYTES : this.context.isLive() ? this.survivingCopy() : undefined;
      this.touch();
    }
    if (end > capacity) capacity = this.roomFor(end, handle);
    if (copy && end > copy.length) {
      const grown = allocate(capacity);
      grown.set(copy);
      copy = grown;
    }
    if (handle && capacity > this.capacity) this.grow(handle, capacity);
    if (handle) this.upload(offset, bytes);
    // An update of everything, as on each frame, swaps the two copies instead of filling one.
    const isSwap = bytes.length > SMALL && copy?.length === bytes.length && bytes.buffer.byteLength === bytes.length;
    if (!isSwap) copy?.set(bytes, offset);
    this.capacity = capacity;
    this.copy = isSwap ? bytes : copy;
    this.spare.give(isSwap ? copy! : bytes);
    if (end > before) this.setLength(end);
  }

  private roomFor(needed: number, handle: WebGLBuffer | null): number {
    const wanted = Math.max(needed, Math.min(this.capacity * 2, MAX_INT & ~3));
    return handle ? rust(() => grantedSize(this.context.shield, wanted, needed)) : wanted;
  }

  private grow(handle: WebGLBuffer, capacity: number): void {
    const { shield } = this.context;
    if (this.length === 0) rust(() => fillBuffer(shield, handle, NO_BYTES, capacity, this.hint));
    else rust(() => growBuffer(shield, handle, this.holdsIndices, this.length, capacity, this.hint));
  }

  /** It runs for each edit, so it goes to GL without passing through Rust. */
  private upload(offset: number, bytes: OwnBytes): void {
    if (bytes.length === 0) return;
    const { gl } = this.context;
    const before = gl.getParameter(COPY_WRITE_BUFFER) as WebGLBuffer | null;
    gl.bindBuffer(COPY_WRITE_BUFFER, this.handle);
    gl.bufferSubData(COPY_WRITE_BUFFER, offset, bytes);
    gl.bindBuffer(COPY_WRITE_BUFFER, before);
  }

  /** Keeps the first bytes. New ones are zero. */
  resize(length: number): void {
    if (length > this.length) this.write(this.length, allocate(checkBufferSize(length) - this.length));
    else this.setLength(length);
  }

  /** The bytes on the GPU, or the retained ones while the context is lost. */
  read(): OwnBytes {
    if (!this.context.isLive()) return this.survivingCopy().slice(0, this.length);
    const [handle, bytes] = [this.materialise(), allocate(this.length)];
    if (bytes.length > 0 && this.openOnGpu()) rust(() => readBuffer(this.context.shield, handle, bytes));
    return bytes;
  }

  /** The contents, without waiting for the GPU if there is a copy. */
  contents(): OwnBytes {
    return this.copy?.subarray(0, this.length) ?? this.read();
  }

  delete(): void {
    const handle = this.isBorrowed ? null : this.onGpu();
    [this.isDeleted, this.copy, this.handle] = [true, undefined, null];
    this.touch();
    if (handle) this.context.gl.deleteBuffer(handle);
  }
}
