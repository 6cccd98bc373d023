// The bytes that an edit is packed into first, so that a bad value changes nothing.
import { allocate } from "../args/limits.ts";

/** The largest worth keeping from one edit to the next. */
const MAX_SPARE = 16 << 20;

function newSpare() {
  let spare: Uint8Array<ArrayBuffer> | undefined;
  return {
    /** Exactly that many bytes, which may hold anything. */
    take(this: void, length: number): Uint8Array<ArrayBuffer> {
      const kept = spare;
      spare = undefined;
      if (kept?.length === length) return kept;
      return kept && kept.buffer.byteLength >= length ? new Uint8Array(kept.buffer, 0, length) : allocate(length);
    },
    /** Nothing else may refer to them. */
    give(bytes: Uint8Array<ArrayBuffer>): void {
      if (bytes.length <= MAX_SPARE) spare = bytes;
    },
  };
}

// Edits of the two kinds take turns, and differ in length.
export const SPARE_ROWS = newSpare();
export const SPARE_INDICES = newSpare();
