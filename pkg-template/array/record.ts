// What Rust has decided about drawing an array with one program. Each frame replays it.
import type { IndexStorage } from "../gl/index-storage.ts";
import type { Vao } from "../gl/vao.ts";

/** A constant that each draw writes. `ConstantRecord` explains each field. */
export class ConstantSlot {
  constructor(
    readonly location: number,
    readonly type: number,
    readonly value: Float64Array,
    readonly key: string | null,
    readonly first: number,
    readonly count: number,
  ) {}
}

/** For a limit that no buffer sets, and a count that the caller left out. */
export const NONE = -1;

/** Firefox refuses a longer draw, and says so only through `getError`, which waits. */
export const MAX_DRAW = /Gecko\/\d/.test(globalThis.navigator?.userAgent) ? 30_000_000 : 2 ** 31 - 1;

let lastId = 0;

export class DrawRecord {
  /** Its pairing in Rust. No two records have the same. */
  readonly id = (lastId = (lastId % 2 ** 30) + 1);
  /** The context's revision when all below was last known to hold. */
  revision = NONE;
  /** The model's `syncs` when the limits were last taken. */
  syncs = NONE;
  /** Whether the plan has passed its checks, and given its warnings, since the last change. */
  isChecked = false;
  /** Whether the vertex array object has the plan's pointers, if it still holds this pairing. */
  isAttached = false;
  constants: ConstantSlot[] | undefined = undefined;
  vertices = NONE;
  instances = NONE;
  elements: IndexStorage | undefined = undefined;
  indexCount = 0;
  /** 0 when not indexed. */
  indexType = 0;
  indexUnit = 0;
  /** The context's revision at which a draw up to `safeEnd` needs no check and no pointer call. */
  replayRevision = NONE;
  safeEnd = 0;

  /** `epoch` is the one in which the program was read, or `NONE` if the context was lost. */
  constructor(
    readonly program: WebGLProgram | null,
    readonly epoch: number,
    public vao: Vao,
  ) {}

  /** Whether nothing has changed since its last draw. */
  canReplay(revision: number): boolean {
    return this.replayRevision === revision && this.vao.replayer === this.id;
  }

  /** It has just been drawn, with no bases. */
  allowReplay(): void {
    const { elements, vertices, instances } = this;
    const isWhole = !elements || vertices === NONE || elements.neededAtMost <= vertices;
    // Where a draw would be empty, the caller's own buffers are measured again.
    this.safeEnd =
      !isWhole || vertices === 0 || instances === 0 ? 0 : elements ? this.indexCount : Math.max(vertices, 0);
    if (this.safeEnd > MAX_DRAW) this.safeEnd = 0;
    this.replayRevision = this.safeEnd > 0 ? this.revision : NONE;
    this.vao.replayer = this.id;
  }

  /** The plan has changed. */
  reset(): void {
    this.revision = this.replayRevision = this.syncs = NONE;
    this.isChecked = this.isAttached = false;
    this.constants = undefined;
  }
}
