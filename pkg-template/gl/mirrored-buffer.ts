// A buffer's copy on the CPU, which lets uploads wait for a draw, and brings the bytes back after a loss.
import { claimBuffer, readBuffer, Status } from "vertexpack:core";
import { allocate } from "../args/limits.ts";
import { fail } from "../error.ts";
import type { OwnBytes } from "../pack/bytes.ts";
import type { StorageProps } from "../types/props.ts";
import { rust } from "../wasm/calls.ts";
import { tick } from "./clock.ts";
import type { Context } from "./context.ts";
import { USAGE_HINTS } from "./enums.ts";
import { GpuBuffer } from "./gpu-buffer.ts";
import { tidyUp } from "./insist.ts";
import { Spans } from "./spans.ts";
import { fill, sendSpans } from "./upload.ts";

export const NO_BYTES = /* @__PURE__ */ new Uint8Array();

/** Adding a span moves those after it, so this many spans are uploaded without waiting for a draw. */
const MAX_SPANS = 4096;

export class MirroredBuffer extends GpuBuffer {
  /** Bytes that fit without a new allocation. */
  capacity = 0;
  /** The least capacity that `set` leaves. */
  reserved = 0;
  /** What the GL buffer lacks of the CPU copy: the bytes in `spans`, or a new allocation with all of them. */
  pendingUpload: "spans" | "all" | undefined = undefined;
  /** GL's usage, for the next allocation. */
  hint: number;
  /** The contents, and perhaps room to grow. Without `retain`, kept only until they are uploaded. */
  protected copy: OwnBytes | undefined = NO_BYTES;
  private spans: Spans | undefined = undefined;
  protected readonly retain: boolean;

  constructor(context: Context, { usage = "static", retain = true }: StorageProps, holdsIndices: boolean) {
    super(context, holdsIndices);
    this.hint = USAGE_HINTS[usage];
    this.retain = retain;
  }

  /** An edit may wait for the next draw while there is a copy to keep it, and no raw GL call could tell. */
  protected get uploadsWait(): boolean {
    return this.reach === "none" && this.retain;
  }

  override borrow(handle: WebGLBuffer): this {
    this.copy = undefined;
    return super.borrow(handle);
  }

  status(): Status {
    if (this.isDeleted) return Status.Deleted;
    const isGone = this.epoch !== this.context.shared.epoch && !this.copy && (this.length > 0 || this.isBorrowed);
    return isGone ? Status.Lost : Status.Ready;
  }

  /** Whether the contents have gone with a context that is still lost. */
  protected isGone(): boolean {
    return !this.copy && !this.context.isLive();
  }

  protected survivingCopy(): OwnBytes {
    if (this.copy || (this.length === 0 && !this.isBorrowed)) return this.copy ?? NO_BYTES;
    const cause = "the data went with the lost context, as it was in your own WebGLBuffer or had retain: false";
    return fail("DATA_LOST", `${cause}. Supply it again.`);
  }

  /** Brings the GL buffer up to date, and makes it if this epoch has none. The context must be live. */
  upload(): WebGLBuffer {
    const { handle, pendingUpload, copy, context } = this;
    if (!handle || this.epoch !== context.shared.epoch) return this.create();
    if (pendingUpload === "all") fill(context, handle, copy!, this.length, this.capacity, this.hint);
    else if (pendingUpload === "spans") sendSpans(context, handle, copy!, this.length, this.spans!);
    this.pendingUpload = undefined;
    return handle;
  }

  private create(): WebGLBuffer {
    const { context } = this;
    const { gl, catchingGl, shared } = context;
    const { epoch } = shared;
    const copy = this.survivingCopy();
    const capacity = this.granted(this.capacity, Math.max(this.length, this.reserved));
    const handle = gl.createBuffer();
    try {
      if (this.holdsIndices) rust(() => claimBuffer(catchingGl, handle, true));
      fill(context, handle, copy, this.length, capacity, this.hint);
    } catch (thrown) {
      context.discard("Buffer", handle, epoch);
      throw thrown;
    }
    this.handle = handle;
    this.epoch = epoch;
    this.capacity = capacity;
    this.pendingUpload = undefined;
    if (!this.retain) this.copy = undefined;
    return handle;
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
  protected markPending(what: "spans" | "all"): void {
    this.pendingUpload = what;
    tick();
  }

  /** Notes that the copy has changed from `start` to `end`. */
  protected postpone(start: number, end: number): void {
    if (!this.uploadsWait || !this.handle || start === end) return;
    if (this.markSpan(start, end) >= MAX_SPANS) this.uploadEarly();
  }

  /** Notes that the GL buffer lacks these bytes of the copy, and returns how many spans wait. */
  protected markSpan(start: number, end: number): number {
    if (this.pendingUpload === "all") return 0;
    const spans = (this.spans ??= new Spans());
    if (!this.pendingUpload) {
      spans.count = 0;
      this.markPending("spans");
    }
    spans.add(start, end);
    return spans.count;
  }

  private uploadEarly(): void {
    tidyUp(() => this.onGpu() && this.upload());
  }

  /** The bytes on the GPU, or the retained ones while the context is lost. */
  read(offset = 0, length = this.length): OwnBytes {
    const bytes = this.context.isLive() ? this.readFromGpu(offset, length) : undefined;
    // A loss within the read leaves zeros.
    return bytes && this.context.isLive() ? bytes : this.survivingCopy().slice(offset, offset + length);
  }

  private readFromGpu(offset: number, length: number): OwnBytes {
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
    const handle = this.isBorrowed ? null : this.handle;
    this.isDeleted = true;
    this.copy = undefined;
    this.pendingUpload = undefined;
    this.handle = null;
    this.touch();
    this.context.discard("Buffer", handle, this.epoch);
  }
}
