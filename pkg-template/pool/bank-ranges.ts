import { LEFT_OUT } from "../array/counts.ts";
import type { Ranges } from "../array/ranges.ts";

/** Firefox refuses a longer draw. It is a whole number of primitives of any kind. */
const MOST_IN_RANGE = 30_000_000;

/** Adds a mesh to the ranges of its bank's next draw. A mesh that follows the last one shares its range. */
export function addRange(ranges: Ranges, first: number, count: number): void {
  const { firsts, counts } = ranges;
  const last = ranges.length - 1;
  if (last >= 0 && firsts[last] + counts[last] === first) {
    counts[last] += count;
    return;
  }
  for (let done = 0; done < count; done += MOST_IN_RANGE) {
    ranges.put(ranges.length++, first + done, Math.min(count - done, MOST_IN_RANGE), LEFT_OUT);
  }
}
