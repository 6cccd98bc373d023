// Checks an array's slots against one program, and keeps in the match what a draw then needs to know.
import { safeCount } from "vertexpack:core";
import { NEVER } from "../gl/clock.ts";
import { warn } from "../warn.ts";
import { raise } from "../wasm/calls.ts";
import { NO_LIMIT } from "./counts.ts";
import type { ProgramMatch } from "./program-match.ts";
import type { Slots } from "./slots.ts";

type BufferStates = ReturnType<Slots["describeBuffers"]>;

function takeLimits(match: ProgramMatch, slots: Slots, buffers: BufferStates): void {
  const { value, facts } = match.setup!;
  const { indices } = slots;
  match.vertices = value.limit(buffers, false, 0);
  match.instances = facts.isInstanced ? value.limit(buffers, true, 0) : NO_LIMIT;
  match.indexType = indices?.type ?? 0;
  match.indexUnit = indices?.unit ?? 0;
  const indexCount = indices ? slots.indexCount : NO_LIMIT;
  const needed = indices?.neededAtMost ?? 0;
  match.safeCount = safeCount(match.vertices, match.instances, indexCount, needed, match.context.shared.maxDrawCount);
}

function mayFeedBack({ setup }: ProgramMatch, { buffers }: Slots): boolean {
  for (let slot = 0; slot < buffers.length; slot++) {
    if (setup!.facts.buffers[slot].isRead && buffers[slot]?.mayFeedBack === true) return true;
  }
  return false;
}

function giveWarnings(match: ProgramMatch, slots: Slots, buffers: BufferStates): void {
  const { value, facts } = match.setup!;
  const { warnings } = match.context.shared;
  if (match.warnedAt === NEVER) for (const line of facts.warnings) warn(line, warnings);
  match.warnedAt = slots.changedAt;
  const lines = facts.warnsWithoutOffsets || slots.offsets.some(Boolean) ? value.slotWarnings(buffers) : undefined;
  if (lines) for (const line of lines) warn(line, warnings);
}

/** Throws why the array cannot be bound, if it cannot. */
export function checkMatch(match: ProgramMatch, slots: Slots, strict: boolean): void {
  const setup = match.setup!;
  const isNewSetup = match.warnedAt === NEVER;
  const areAllReady = slots.uploadAll();
  const buffers = slots.describeBuffers();
  if (!areAllReady || isNewSetup) raise(setup.value.checkBindable(buffers, strict));
  if (isNewSetup) raise(setup.decoderFailure(match.facts.marks));
  takeLimits(match, slots, buffers);
  match.constantLocations = setup.facts.constantLocations;
  match.mayFeedBack = mayFeedBack(match, slots);
  if (match.warnedAt !== slots.changedAt) giveWarnings(match, slots, buffers);
}
