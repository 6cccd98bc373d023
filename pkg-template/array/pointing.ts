// Keeps the pointers of a vertex array object (VAO) up to date, whether we draw with it or the caller does.
import { NEVER } from "../gl/clock.ts";
import { ARRAY_BUFFER, ARRAY_BUFFER_BINDING, VERTEX_ARRAY_BINDING } from "../gl/enums.ts";
import { isHolding, throwHeld } from "../wasm/calls.ts";
import { rewriteRanges } from "./match-uniforms.ts";
import { flush, prepare } from "./prepare.ts";
import type { ProgramMatch } from "./program-match.ts";
import type { Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";

/** The time of the latest change that the VAO shows, or `NEVER` if the VAO holds another match's pointers. */
function pointedAt({ vao, setupId, id }: ProgramMatch): number {
  return vao.holds === setupId && vao.matchId === id ? vao.pointedAt : NEVER;
}

/** Binds the VAO of a match that is up to date, with the right pointers in it. */
export function bindVao(array: ArrayState, match: ProgramMatch, baseVertex: number, firstInstance: number): void {
  if (baseVertex || firstInstance || pointedAt(match) !== match.checkedAt)
    repoint(array, match, baseVertex, firstInstance);
  else array.context.gl.bindVertexArray(match.vao.handle);
}

function repoint(array: ArrayState, match: ProgramMatch, baseVertex: number, firstInstance: number): void {
  if (point(array, match, match.checkedAt, baseVertex, firstInstance)) return;
  // Only binding shows that the caller has deleted a buffer of their own.
  array.context.gl.bindVertexArray(null);
  array.slots.checkBorrowed(NEVER);
  prepare(array, match);
}

/**
 * Binds the VAO, and has Rust change what differs from its shadow. `changedAt` is the time of the
 * latest change to the slots or their buffers. Returns whether every buffer is there.
 */
function point(
  array: ArrayState,
  match: ProgramMatch,
  changedAt: number,
  baseVertex: number,
  firstInstance: number,
): boolean {
  const { context, slots } = array;
  const { gl } = context;
  const { vao } = match;
  const { value, id } = match.setup!;
  array.phase = "busy";
  try {
    gl.bindVertexArray(vao.currentHandle(context));
    const hasBases = baseVertex > 0 || firstInstance > 0;
    const since = hasBases ? NEVER : pointedAt(match);
    const before = vao.isShared ? null : (gl.getParameter(ARRAY_BUFFER_BINDING) as WebGLBuffer | null);
    if (vao.exposure !== "never") slots.uploadAtOnce();
    const states = slots.describeBuffers(since);
    const isHeld = vao.holds === id;
    const enabled = value.point(context.catchingGl, slots, states, baseVertex, firstInstance, vao.enabled, isHeld);
    vao.holds = id;
    vao.matchId = match.id;
    vao.pointedAt = hasBases ? NEVER : changedAt;
    vao.enabled = enabled;
    if (before) context.catchingGl.bindBuffer(ARRAY_BUFFER, before);
    if (enabled < 0 || isHolding()) vao.distrust(context);
    throwHeld();
    return enabled >= 0;
  } finally {
    array.phase = "idle";
  }
}

/** From now on, raw GL can reach the VAO, and through that the buffers. */
export function expose({ vao }: ProgramMatch, slots: Slots): void {
  vao.exposure = "lately";
  slots.uploadAtOnce();
}

/** Before our draw: refuses a buffer that is bound for feedback, and distrusts a VAO that the caller has had. */
export function takeBack({ setup, vao, context }: ProgramMatch, { buffers }: Slots): void {
  for (let slot = 0; slot < buffers.length; slot++) {
    if (setup!.facts.buffers[slot].isRead) buffers[slot]?.checkNoFeedback();
  }
  if (vao.exposure !== "lately") return;
  vao.distrust(context);
  vao.exposure = "once";
}

/** Whether the caller has bound the match's VAO, and may draw with no further call of ours. */
export function isBoundByCaller({ vao, context }: ProgramMatch): boolean {
  const mayBeBound = vao.exposure !== "never" && !vao.isShared && context.isLive();
  return mayBeBound && vao.handle !== null && context.gl.getParameter(VERTEX_ARRAY_BINDING) === vao.handle;
}

/** Updates a VAO that the caller may hold, and leaves the caller's bindings alone. */
export function pointIfExposed(array: ArrayState, wereJustBound = false): void {
  const { vao } = array.mainMatch;
  if (vao.exposure === "never" || vao.isShared) return;
  // This is `insist` written out, since a closure is an allocation.
  try {
    pointForCaller(array, wereJustBound);
  } catch {
    pointForCaller(array, wereJustBound);
  }
}

function pointForCaller(array: ArrayState, wereJustBound: boolean): void {
  const { context, slots, mainMatch } = array;
  if (!context.isLive()) return;
  mainMatch.followSetup(slots, true);
  // Binding a deleted buffer is a GL error, and this call is to succeed.
  if (!wereJustBound) slots.checkBorrowed(pointedAt(mainMatch));
  slots.uploadAll();
  const before = context.gl.getParameter(VERTEX_ARRAY_BINDING) as WebGLVertexArrayObject | null;
  try {
    point(array, mainMatch, flush(array), 0, 0);
    context.gl.bindVertexArray(before);
  } catch (thrown) {
    context.gl.bindVertexArray(before);
    throw thrown;
  }
  if (before === mainMatch.vao.handle) rewriteRanges(mainMatch);
}
