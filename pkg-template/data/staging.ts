// Where numbers wait while the caller's code runs. That code may use the library, and so overwrite
// WASM memory or grow it.
import { FEW_ITEMS, heap } from "../wasm/heap.ts";

/** `CHUNK_VALUES` of src/pack, and padding for as many attributes as a layout can have. */
export const STAGING = /* @__PURE__ */ new Float64Array(16384 + 256 * 2);

/** The room that one attribute takes there. Each starts at a multiple of 16 bytes. */
export const stagedLength = (rows: number, width: number): number => (rows * width + 1) & ~1;

let isReading = false;

/** Runs `read`, which fills the first `length` numbers of `STAGING`, and copies those to the WASM's input. */
export function readAside(length: number, read: () => void): void {
  // A getter may use the library while its own row is being read.
  const interrupted = isReading ? STAGING.slice(0, length) : undefined;
  isReading = true;
  try {
    read();
    const { doubles, input } = heap();
    if (length > FEW_ITEMS) doubles.set(STAGING.subarray(0, length), input >> 3);
    else for (let at = 0; at < length; at++) doubles[(input >> 3) + at] = STAGING[at];
  } finally {
    if (interrupted) STAGING.set(interrupted);
    else isReading = false;
  }
}
