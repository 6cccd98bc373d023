// The end of an array: it is deleted, or `initialize` puts another in its place.
import { CachedSetup } from "./cached-setup.ts";
import { pointIfExposed } from "./pointing.ts";
import { releaseMatches } from "./programs.ts";
import { Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";

export function deleteArray(array: ArrayState): void {
  if (array.phase === "deleted") return;
  const { slots } = array.usable();
  array.phase = "deleted";
  array.slots = new Slots(CachedSetup.empty());
  slots.setup.release();
  for (const storage of slots.made) storage.delete();
  releaseMatches(array);
}

/** The array goes on as `next`, which takes over its vertex array object and the buffers that both use. */
export function become(array: ArrayState, next: ArrayState): void {
  // A getter in the props of `next` may have deleted the array.
  if (array.phase !== "idle") deleteArray(next);
  const { vao } = array.usable().mainMatch;
  if (vao.isShared === next.mainMatch.vao.isShared) {
    array.mainMatch.vao = next.mainMatch.vao;
    next.mainMatch.vao = vao;
  }
  const { made } = array.slots;
  array.slots.made = made.filter((storage) => !next.slots.buffers.includes(storage));
  next.slots.made.push(...made.filter((storage) => next.slots.buffers.includes(storage)));
  deleteArray(array);
  Object.assign(array, next);
  pointIfExposed(array);
}
