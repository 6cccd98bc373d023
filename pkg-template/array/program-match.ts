// An array matched with one program: the setup for that program, the limits of a draw, and a vertex array object.
import { readInputs, safeCount, type ConstantLocation, type ProgramFacts } from "vertexpack:core";
import { attempt, fail } from "../error.ts";
import { NEVER } from "../gl/clock.ts";
import type { Context } from "../gl/context.ts";
import { ARRAY_BUFFER, ARRAY_BUFFER_BINDING, CURRENT_PROGRAM, VERTEX_ARRAY_BINDING } from "../gl/enums.ts";
import { readMarks } from "../gl/marks.ts";
import { RangeUniforms } from "../gl/range-uniforms.ts";
import type { Vao } from "../gl/vao.ts";
import { warn } from "../warn.ts";
import { isHolding, raise, rust, throwHeld } from "../wasm/calls.ts";
import { NO_LIMIT } from "./counts.ts";
import { CurrentPrograms } from "./current-program.ts";
import type { Slots } from "./slots.ts";
import type { CachedSetup } from "./cached-setup.ts";

let lastId = 0;

export class ProgramMatch {
  readonly id = ++lastId;
  readonly facts: ProgramFacts;
  /** The epoch in which the program was read, or `undefined` if the context was lost. */
  private readonly epoch: number | undefined;
  /** The array's setup as this program sees it, and the id of the array's setup that it was made from. */
  setup: CachedSetup | undefined = undefined;
  source = 0;
  /** The id of `setup`. */
  private setupId = 0;
  /** The time of the latest change that the checks have seen. */
  checkedAt = NEVER;
  /** When this match was last found up to date. If the clock has not moved since, nothing at all has changed. */
  seenAt = NEVER;
  /** The time of the latest change to the slots that the warnings have seen. */
  private warnedAt = NEVER;
  /** How many vertices and instances the data allows, with no base. */
  vertices = NO_LIMIT;
  instances = NO_LIMIT;
  /** How many vertices or indices there are, if any range of them may be drawn. Else 0. */
  safeCount = 0;
  /** The type and the bytes of an index, or 0 if there are none. */
  indexType = 0;
  indexUnit = 0;
  /** The GL calls for the constants. */
  constantLocations: readonly ConstantLocation[] = [];
  /** Whether the program reads a buffer that the caller may have bound for transform feedback. */
  mayFeedBack = false;
  /** False once the program is known to have no automatic uniforms. */
  private mayHaveUniforms = true;
  private uniforms: RangeUniforms | undefined = undefined;
  private currentPrograms: CurrentPrograms | undefined = undefined;

  constructor(
    private readonly context: Context,
    readonly program: WebGLProgram | null,
    public vao: Vao,
  ) {
    const isLive = context.isLive();
    const inputs = program && isLive ? rust(() => readInputs(context.catchingGl, program)) : undefined;
    const marks = program && isLive ? readMarks(context.gl, program) : "";
    this.facts = { inputs, marks, isGiven: program !== null, locations: context.locations() };
    this.epoch = isLive ? context.shared.epoch : undefined;
  }

  checkEpoch(): void {
    if (this.program && this.epoch !== this.context.shared.epoch) {
      fail("BAD_PROGRAM", "the program went with the lost context. Link one and call setProgram.");
    }
  }

  /** Takes the array's current setup, and matches it with this program unless that is the main one. */
  followSetup({ setup }: Slots, isMain: boolean): void {
    if (this.source === setup.id) return;
    const matched = (isMain ? setup : setup.withProgram(this.facts, false).setup).hold();
    this.setup?.release();
    this.setup = matched;
    this.setupId = matched.id;
    this.source = setup.id;
    this.warnedAt = NEVER;
  }

  /** Checks the slots, warns and takes the limits, or throws why the array cannot be bound. */
  check(slots: Slots, strict: boolean): void {
    const { value, facts } = this.setup!;
    const areAllReady = slots.uploadAll();
    const buffers = slots.describeBuffers();
    if (!areAllReady || this.warnedAt === NEVER) raise(value.checkBindable(buffers, strict));
    if (this.warnedAt === NEVER) raise(this.setup!.decoderFailure(this.facts.marks));
    this.vertices = value.limit(buffers, false, 0);
    this.instances = facts.isInstanced ? value.limit(buffers, true, 0) : NO_LIMIT;
    this.constantLocations = facts.constantLocations;
    const { indices } = slots;
    this.indexType = indices?.type ?? 0;
    this.indexUnit = indices?.unit ?? 0;
    const indexCount = indices ? slots.indexCount : NO_LIMIT;
    const needed = indices?.neededAtMost ?? 0;
    this.safeCount = safeCount(this.vertices, this.instances, indexCount, needed, this.context.shared.maxDrawCount);
    this.mayFeedBack = false;
    for (let slot = 0; slot < slots.buffers.length; slot++) {
      this.mayFeedBack ||= facts.buffers[slot].isRead && slots.buffers[slot]?.mayFeedBack === true;
    }
    if (this.warnedAt === slots.changedAt) return;
    const { warnings } = this.context.shared;
    if (this.warnedAt === NEVER) for (const line of facts.warnings) warn(line, warnings);
    this.warnedAt = slots.changedAt;
    const lines = facts.warnsWithoutOffsets || slots.offsets.some(Boolean) ? value.slotWarnings(buffers) : undefined;
    if (lines) for (const line of lines) warn(line, warnings);
  }

  /** Sets the automatic uniforms of the current program, if the array is drawn with that program. */
  writeRanges(current: unknown): void {
    if (this.mayHaveUniforms && current) this.uniformsOf(current)?.write(this.setup!.value);
  }

  /** Sets the uniforms after a change to an array that the caller has bound. The change stands, so this must not fail. */
  rewriteRanges(): void {
    attempt(() => this.writeRanges(this.context.gl.getParameter(CURRENT_PROGRAM)));
  }

  private uniformsOf(current: WebGLProgram): RangeUniforms | undefined {
    const { program, context } = this;
    if (!program) return this.checkCurrent(current, this.setup!);
    if (current !== program) return undefined;
    this.uniforms ??= new RangeUniforms(context.gl, program, this.setup!.value);
    this.mayHaveUniforms = !this.uniforms.isEmpty;
    return this.uniforms;
  }

  private checkCurrent(current: WebGLProgram, setup: CachedSetup): RangeUniforms {
    return (this.currentPrograms ??= new CurrentPrograms(this.context.gl)).check(current, setup);
  }

  /** Whether the caller has bound this match's vertex array object, and may draw with no further call of ours. */
  isBoundByCaller(): boolean {
    const { vao, context } = this;
    const mayBeBound = vao.exposure !== "never" && !vao.isShared && context.isLive();
    return mayBeBound && vao.handle !== null && context.gl.getParameter(VERTEX_ARRAY_BINDING) === vao.handle;
  }

  /** Throws if the caller's next draw call would decode the data of `setup` wrongly. */
  checkForCaller(setup: CachedSetup): void {
    const current = this.context.gl.getParameter(CURRENT_PROGRAM) as WebGLProgram | null;
    if (current && !this.program) this.checkCurrent(current, setup);
    else if (current === this.program) raise(setup.decoderFailure(this.facts.marks));
  }

  /** Before our draw: refuses a buffer that is bound for feedback, and distrusts a VAO that the caller has had. */
  takeBack({ buffers }: Slots): void {
    for (let slot = 0; slot < buffers.length; slot++) {
      if (this.setup!.facts.buffers[slot].isRead) buffers[slot]?.checkNoFeedback();
    }
    if (this.vao.exposure !== "lately") return;
    this.vao.exposure = "once";
    this.vao.distrust(this.context);
  }

  /** The time of the latest change that the VAO shows, or `NEVER` if the VAO holds another match's pointers. */
  pointedAt(): number {
    const { vao } = this;
    return vao.holds === this.setupId && vao.matchId === this.id ? vao.pointedAt : NEVER;
  }

  /**
   * Binds the vertex array object, and has Rust change what differs from its shadow. `changedAt` is
   * the time of the latest change to the slots or their buffers. Returns whether every buffer is there.
   */
  point(slots: Slots, changedAt: number, baseVertex: number, firstInstance: number): boolean {
    const { context, vao } = this;
    const { gl } = context;
    const { value, id } = this.setup!;
    gl.bindVertexArray(vao.currentHandle(context));
    const hasBases = baseVertex > 0 || firstInstance > 0;
    const since = hasBases ? NEVER : this.pointedAt();
    const before = vao.isShared ? null : (gl.getParameter(ARRAY_BUFFER_BINDING) as WebGLBuffer | null);
    if (vao.exposure !== "never") slots.uploadAtOnce();
    const states = slots.describeBuffers(since);
    const isHeld = vao.holds === id;
    const enabled = value.point(context.catchingGl, slots, states, baseVertex, firstInstance, vao.enabled, isHeld);
    vao.holds = id;
    vao.matchId = this.id;
    vao.pointedAt = hasBases ? NEVER : changedAt;
    vao.enabled = enabled;
    if (enabled < 0 || isHolding()) vao.distrust(context);
    throwHeld();
    if (before) gl.bindBuffer(ARRAY_BUFFER, before);
    return enabled >= 0;
  }

  /** From now on, raw GL can reach the vertex array object, and through that the buffers. */
  expose(slots: Slots): void {
    this.vao.exposure = "lately";
    slots.uploadAtOnce();
  }

  release(): void {
    this.setup?.release();
    this.vao.release(this.context);
  }
}
