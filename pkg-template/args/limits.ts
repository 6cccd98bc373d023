// Sizes that are refused before any work.
import { fail } from "../error.ts";
import { show } from "./inspect.ts";

/** GL's sizes and counts are signed 32-bit numbers. */
export const MAX_INT = 2 ** 31 - 1;

export function checkBufferSize(bytes: number): number {
  if (bytes > MAX_INT) fail("LIMIT", `${bytes} bytes are needed, but a buffer must be under 2 GiB. Split the data.`);
  return bytes;
}

/** For a list whose items will take four bytes each at least. */
export function checkLength(length: number): void {
  if (length * 4 > MAX_INT) fail("LIMIT", `${length} items need a buffer of 2 GiB or more. Split the data.`);
}

/** Zeroed, in an `ArrayBuffer` of its own. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  checkBufferSize(length);
  try {
    return new Uint8Array(length);
  } catch {
    return fail("LIMIT", `there is no memory for ${length} bytes. Split the data.`);
  }
}

/** Far beyond any real layout, and small enough that junk cannot exhaust WASM memory. */
const MAX_KEYS = 1024;
const MAX_TEXT = 4096;

/** Passes any value but a string too long to be a name. */
export function checkText<T>(value: T): T {
  if (typeof value === "string" && value.length > MAX_TEXT) {
    fail("LIMIT", `${show(value)} has ${value.length} characters, and a name may have ${MAX_TEXT}.`);
  }
  return value;
}

export function checkKeyCount(count: number): void {
  if (count > MAX_KEYS) fail("LIMIT", `an object has ${count} keys, and at most ${MAX_KEYS} are read.`);
}
