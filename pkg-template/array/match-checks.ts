// Checks an array's slots against one program, and keeps in the match what a draw then needs to know.
import { safeCount } from "vertexpack:core";
import { raise } from "../wasm/calls.ts";
import type { CachedSetup } from "./cached-setup.ts";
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
  match.wholeModes = value.wholeModes(buffers, match.safeCount);
}

function mayFeedBack({ setup }: ProgramMatch, { buffers }: Slots): boolean {
  for (let slot = 0; slot < buffers.length; slot++) {
    if (setup!.facts.buffers[slot].isRead && buffers[slot]?.mayFeedBack === true) return true;
  }
  return false;
}

export function checkDoubts({ value, facts }: CachedSetup, slots: Slots, buffers: BufferStates): void {
  if (facts.hasDoubtsWithoutOffsets || slots.offsets.some(Boolean)) raise(value.checkDoubts(buffers));
}

/** Throws why the array cannot be bound, if it cannot. */
export function checkMatch(match: ProgramMatch, slots: Slots, strict: boolean): void {
  const setup = match.setup!;
  const isNewSetup = !match.isSetupChecked;
  const areAllReady = slots.uploadAll();
  const buffers = slots.describeBuffers();
  // The decoders of another layout read inputs that nothing feeds, and are the cause to name.
  if (isNewSetup) raise(setup.decoderFailure(match.facts.marks));
  if (!areAllReady || isNewSetup) raise(setup.value.checkBindable(buffers, strict));
  checkDoubts(setup, slots, buffers);
  takeLimits(match, slots, buffers);
  match.constantLocations = setup.facts.constantLocations;
  match.mayFeedBack = mayFeedBack(match, slots);
  match.isSetupChecked = true;
}
