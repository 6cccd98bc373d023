import { NEVER } from "./clock.ts";
import type { Context } from "./context.ts";

/** How far the caller's own GL calls can reach a vertex array object. */
export type Exposure =
  | "never"
  /** The caller may have kept the VAO, so a change must show in it at once. */
  | "once"
  /** The caller has also had the VAO since the last draw, so the next draw cannot trust the shadow. */
  | "lately";

/** A vertex array object, made at its first use in each epoch, and the one shadow of what it holds. */
export class Vao {
  handle: WebGLVertexArrayObject | null = null;
  exposure: Exposure = "never";
  /** The id of the setup whose pointers the VAO holds, or 0 if that is not known. */
  holds = 0;
  /** The id of the match whose buffers the pointers lead into. */
  matchId = 0;
  /** The time of the latest change that those pointers show, or `NEVER` if they were moved by a base. */
  pointedAt = NEVER;
  /** A mask of the locations that may be enabled. */
  enabled = 0;
  private epoch = 0;
  private users = 0;

  constructor(readonly isShared: boolean) {}

  /** The VAO of this epoch, made if there is none. The context must be live. */
  currentHandle({ gl, shared }: Context): WebGLVertexArrayObject | null {
    if (this.epoch !== shared.epoch) {
      this.handle = gl.createVertexArray();
      this.epoch = shared.epoch;
      this.enabled = 0;
      this.holds = 0;
    }
    return this.handle;
  }

  /** Forgets the shadow, since the VAO may hold anything. */
  distrust(context: Context): void {
    this.currentHandle(context);
    this.holds = 0;
    this.enabled = 2 ** context.locations() - 1;
  }

  acquire(): this {
    this.users++;
    return this;
  }

  /** Deletes the GL object if no match uses it any more. */
  release(context: Context): void {
    if (--this.users > 0) return;
    context.discard("VertexArray", this.handle, this.epoch);
    this.handle = null;
    this.epoch = 0;
    this.holds = 0;
  }
}
