// Before a draw: uploads what has waited, and checks the array again if anything has changed.
import { NEVER, now } from "../gl/clock.ts";
import { checkMatch } from "./match-checks.ts";
import type { ProgramMatch } from "./program-match.ts";
import type { ArrayState } from "./state.ts";
import { hasDataToPack, hasWaitingData, isBehind } from "./waiting.ts";

/** Takes note of any layout that a buffer has got since, from another array or its own edits. */
export function catchUp(array: ArrayState): void {
  if (isBehind(array.slots)) array.change();
}

/** Uploads the edits that have waited, and returns the time of the latest change that a draw depends on. */
export function flush({ slots, context }: ArrayState): number {
  const { buffers, changedAt } = slots;
  const { epochAt } = context.shared;
  let latest = changedAt > epochAt ? changedAt : epochAt;
  for (let slot = 0; slot < buffers.length; slot++) {
    const storage = buffers[slot];
    if (storage === undefined) continue;
    if (storage.pendingUpload !== undefined) storage.upload();
    if (storage.changedAt > latest) latest = storage.changedAt;
  }
  return latest;
}

/** Brings the match up to date, or throws why the array cannot be drawn. The context must be live. */
export function prepare(array: ArrayState, match: ProgramMatch): void {
  if (match.seenAt !== now()) lookAgain(array, match);
  if (match !== array.mainMatch) checkOtherMatch(array, match);
}

function lookAgain(array: ArrayState, match: ProgramMatch): void {
  if (match.checkedAt !== flush(array)) refresh(array, match);
  match.seenAt = now();
}

/** Setters check constants against the main program only, so another program checks them at each draw. */
function checkOtherMatch(array: ArrayState, otherMatch: ProgramMatch): void {
  if (otherMatch.followedId !== array.slots.setup.id) refresh(array, otherMatch);
  array.slots.check(otherMatch.setup);
}

function refresh(array: ArrayState, match: ProgramMatch): void {
  const isMain = match === array.mainMatch;
  match.checkEpoch();
  catchUp(array);
  match.followSetup(array.slots, isMain);
  if (!isMain && hasDataToPack(match.setup!, array.slots)) {
    array.change(undefined, { otherMatch: match });
    match.followSetup(array.slots, false);
  }
  checkMatch(match, array.slots, array.settings.strict);
  if (!match.program && hasWaitingData(array.slots)) {
    array.change(undefined, { isDrawn: true });
    match.followSetup(array.slots, true);
  }
  match.checkedAt = flush(array);
  // A change binds only the buffers that differ. Binding the others again shows cheaply if one was deleted.
  if (match.vao.exposure !== "never" && array.slots.hasBorrowed()) match.vao.pointedAt = NEVER;
}
