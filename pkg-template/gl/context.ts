// A WebGL2 context, and what all of its arrays and buffers share.
import { countLocations } from "vertexpack:core";
import { rust } from "../wasm/calls.ts";
import { isObject, tagOf } from "../args/inspect.ts";
import { MAX_INT } from "../args/limits.ts";
import { failWrong } from "../args/options.ts";
import { isOwnError } from "../error.ts";
import { tick } from "./clock.ts";
import { SYNC_GPU_COMMANDS_COMPLETE } from "./enums.ts";
import { catchingContext } from "./catching-context.ts";
import { tidyUp } from "./insist.ts";
import { Vao } from "./vao.ts";

/** The state of one canvas. A debugging proxy shares it with the context inside. */
export class Shared {
  /**
   * Grows at each loss and each restore, since a call that a loss interrupts goes on to make objects.
   * A GL object of an earlier epoch is dead, and must not even be deleted.
   */
  epoch = 1;
  /** When this epoch began. */
  epochAt = 0;
  /** How often the library has changed the current program. A running list then asks for it again. */
  programChanges = 0;
  /** The constant locations that a running list wrote last, and their numbers. Any other bind clears `constantsOf`. */
  constantsOf: object | undefined = undefined;
  constants = new Float64Array();
  /** A sync object of this epoch. Events can be stopped or forged, but this object dies only with the context. */
  sentinel: WebGLSync | null = null;
  locations = 0;
  readonly maxDrawCount = maxDrawCount();
  /** The extension, or `undefined` until a draw asks for it in this epoch. */
  multiDraw: WEBGL_multi_draw | null | undefined = undefined;
  readonly sharedVao = new Vao(true);

  beginEpoch(sentinel: WebGLSync | null): void {
    this.epoch++;
    this.epochAt = tick();
    this.sentinel = sentinel;
    this.multiDraw = undefined;
  }
}

export class Context {
  readonly catchingGl: WebGL2RenderingContext;

  constructor(
    readonly gl: WebGL2RenderingContext,
    readonly shared: Shared,
  ) {
    this.catchingGl = catchingContext(gl);
  }

  /** False while the context is lost. Asking is also how a past loss is noticed. */
  isLive(): boolean {
    const { gl, shared } = this;
    if (shared.sentinel) {
      if (gl.isSync(shared.sentinel)) return true;
      shared.beginEpoch(null);
    }
    if (gl.isContextLost()) return false;
    shared.beginEpoch(gl.fenceSync(SYNC_GPU_COMMANDS_COMPLETE, 0));
    return true;
  }

  /** A context that is lost within a call gives empty answers, so a refusal of ours may be false. This drops such a one. */
  throwUnlessLost(thrown: unknown): void {
    if (!isOwnError(thrown) || this.isLive()) throw thrown;
  }

  /** Deletes a GL object that was made in `epoch`, unless it has died since. */
  discard(kind: "Buffer" | "Texture" | "VertexArray", handle: object | null, epoch: number): void {
    tidyUp(() => {
      if (handle && this.isLive() && epoch === this.shared.epoch) this.gl[`delete${kind}`](handle);
    });
  }

  /** How many attribute locations there are. A lost context cannot say, and has at least 16. */
  locations(): number {
    this.shared.locations ||= rust(() => countLocations(this.catchingGl));
    return Math.max(this.shared.locations, 16);
  }
}

/** Firefox refuses a longer draw, and says so only through `getError`, which waits. */
const maxDrawCount = (): number => (/Gecko\/\d/.test(globalThis.navigator?.userAgent) ? 30_000_000 : MAX_INT);

const contexts = new WeakMap<object, Context>();
const sharedByCanvas = new WeakMap<object, Shared>();

/** The canvas of a WebGL2 context, or of a wrapper around one. */
function canvasOf(gl: WebGL2RenderingContext): object | undefined {
  try {
    return typeof gl.vertexAttribIPointer === "function" && isObject(gl.canvas) ? gl.canvas : undefined;
  } catch {
    return undefined;
  }
}

export function contextOf(gl: WebGL2RenderingContext): Context {
  let context = contexts.get(gl);
  if (context) return context;
  const canvas =
    canvasOf(gl) ?? failWrong("BAD_CONTEXT", "gl", 'a WebGL2 context from canvas.getContext("webgl2")', gl);
  context = new Context(gl, sharedByCanvas.get(canvas) ?? new Shared());
  sharedByCanvas.set(canvas, context.shared);
  contexts.set(gl, context);
  return context;
}

export const readProgram = (value: unknown): WebGLProgram =>
  tagOf(value) === "WebGLProgram"
    ? (value as WebGLProgram)
    : failWrong("BAD_PROGRAM", "program", "a WebGLProgram", value);

export const isGlBuffer = (value: unknown): boolean => !ArrayBuffer.isView(value) && tagOf(value) === "WebGLBuffer";
