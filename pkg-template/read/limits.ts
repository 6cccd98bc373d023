// Sizes that are refused before any work.
import { fail } from "../error.ts";
import { show } from "./values.ts";

/** Four bytes each would make 2 GiB. */
const MAX_ITEMS = 2 ** 29;

export function checkLength(length: number): void {
  if (length >= MAX_ITEMS) fail("LIMIT", `${length} items need a buffer of 2 GiB or more. Split the data.`);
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
