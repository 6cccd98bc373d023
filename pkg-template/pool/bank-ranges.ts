import { LEFT_OUT } from "../array/counts.ts";
import type { Ranges } from "../array/ranges.ts";

/** Firefox refuses a longer draw. It is a whole number of primitives of any kind. */
const MOST_IN_RANGE = 30_000_000;

export function putRange(ranges: Ranges, first: number, count: number, instances: number): void {
  for (let done = 0; done < count; done += MOST_IN_RANGE) {
    ranges.put(ranges.length++, first + done, Math.min(count - done, MOST_IN_RANGE), instances);
  }
}

/** Adds a mesh to the ranges of its bank's next draw. A mesh that follows the last one shares its range. */
export function addRange(ranges: Ranges, first: number, count: number): void {
  const { firsts, counts } = ranges;
  const last = ranges.length - 1;
  const follows = last >= 0 && firsts[last] + counts[last] === first;
  if (follows && counts[last] + count <= MOST_IN_RANGE) counts[last] += count;
  else putRange(ranges, first, count, LEFT_OUT);
}
