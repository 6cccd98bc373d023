// The GL object of a buffer: whether it has outlived a loss, and how far the caller's own GL calls can reach it.
import { checkNoFeedback, claimBuffer, grantedSize, measureBuffer } from "vertexpack:core";
import { raise, rust, throwHeld } from "../wasm/calls.ts";
import { tick } from "./clock.ts";
import type { Context } from "./context.ts";

/** How far the caller's raw GL calls can reach a buffer. With `retain`, this is all of a buffer's mode. The reach only grows. */
type Reach =
  | "none"
  /** The caller has a vertex array object that reads the buffer. */
  | "vao"
  /** The caller has the buffer's handle. */
  | "handle"
  /** The buffer is the caller's own `WebGLBuffer`. */
  | "borrowed";

export class GpuBuffer {
  handle: WebGLBuffer | null = null;
  length = 0;
  /** When anything last changed that an array's checks or pointers depend on. */
  changedAt = 0;
  isDeleted = false;
  protected reach: Reach = "none";
  /** The epoch in which `handle` was made, or 0 before that. */
  protected epoch = 0;

  /** No GL object is made yet, so a call that fails later leaves nothing to clean up. */
  constructor(
    readonly context: Context,
    protected readonly holdsIndices: boolean,
  ) {}

  get isBorrowed(): boolean {
    return this.reach === "borrowed";
  }

  /** Whether the caller may have bound the buffer for transform feedback. */
  get mayFeedBack(): boolean {
    return (this.reach === "handle" || this.reach === "borrowed") && !this.holdsIndices;
  }

  /** Becomes a view of the caller's own buffer. */
  borrow(handle: WebGLBuffer): this {
    const { context } = this;
    this.reach = "borrowed";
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
    // A loss within that question is no deletion.
    if (!this.onGpu()) return;
    this.isDeleted = true;
    this.touch();
  }

  /** Measures a borrowed buffer again. Asking waits for the GPU process. */
  measure(): void {
    this.checkBorrowed();
    const handle = this.onGpu();
    if (handle) this.setLength(rust(() => measureBuffer(this.context.catchingGl, handle)));
  }

  touch(): void {
    this.changedAt = tick();
  }

  protected setLength(length: number): void {
    if (length !== this.length) this.touch();
    this.length = length;
  }

  /** The handle, if it is a live object of a live context. */
  protected onGpu(): WebGLBuffer | null {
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

  protected granted(wanted: number, needed: number): number {
    return rust(() => grantedSize(this.context.catchingGl, wanted, needed));
  }
}
