// Where numbers wait while the caller's code runs. That code may use the library, and so overwrite
// WASM memory or grow it.
import { Recent } from "../args/recent.ts";
import { heap } from "../wasm/heap.ts";

/** `CHUNK_VALUES` of src/pack, and padding for as many attributes as a layout can have. */
export const STAGING = /* @__PURE__ */ new Float64Array(16384 + 256 * 2);

/** The room that one attribute takes there. Each starts at a multiple of 16 bytes. */
export const stagedLength = (rows: number, width: number): number => (rows * width + 1) & ~1;

/** Up to here, a loop is cheaper than a copy by the engine. */
const FEW_NUMBERS = 24;

/** Its first numbers, by how many. Frames ask for the same counts again. */
const starts = /* @__PURE__ */ new Recent<number, Float64Array>(64);

let isReading = false;

/** For filling the first `length` numbers of `STAGING`. Pass what it returns to `endStaging`. */
export function beginStaging(length: number): Float64Array | undefined {
  // A getter may use the library while its own row is being read.
  const interrupted = isReading ? STAGING.slice(0, length) : undefined;
  isReading = true;
  return interrupted;
}

export function endStaging(interrupted: Float64Array | undefined): void {
  if (interrupted) STAGING.set(interrupted);
  else isReading = false;
}

/** Copies the first `length` numbers to the WASM's input. */
export function sendStaged(length: number): void {
  const { doubles, input } = heap();
  if (length <= FEW_NUMBERS) for (let at = 0; at < length; at++) doubles[(input >> 3) + at] = STAGING[at];
  else doubles.set(starts.get(length) ?? starts.remember(length, STAGING.subarray(0, length)), input >> 3);
}
