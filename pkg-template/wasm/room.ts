// Rust traps where WASM memory cannot grow. So calls that keep or need much memory ask for it first.
import { hasRoom } from "vertexpack:core";
import { MAX_INT } from "../args/limits.ts";
import { fail } from "../error.ts";

/** For the small allocations of a call. */
const MARGIN_BYTES = 32 * 1024;
/** Rust's structures for one attribute, beside its names. */
const ATTRIBUTE_BYTES = 1024;
/** Rust keeps a few copies of a name, with up to three bytes for each character. */
const BYTES_A_CHARACTER = 12;

export const roomForText = (text: string): number => text.length * BYTES_A_CHARACTER;

/** An upper bound on the memory for an attribute of a layout, or for the shape of one. */
export const roomFor = ({ name = "", from, fromEach }: { name?: string; from?: string; fromEach?: string[] }): number =>
  ATTRIBUTE_BYTES + roomForText(name + (from ?? fromEach ?? ""));

export function checkRoom(bytes = 0): void {
  if (hasRoom(Math.min(bytes + MARGIN_BYTES, MAX_INT))) return;
  fail("LIMIT", "WASM memory cannot grow any more. Delete some arrays, or fit fewer meshes at once.");
}
