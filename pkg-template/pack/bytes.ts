// Who may keep packed bytes. An edit packs first and writes second, so that a bad value changes nothing.
import { allocate } from "../args/limits.ts";
import { isScratch } from "../wasm/heap.ts";

export type OwnBytes = Uint8Array<ArrayBuffer>;

/** Bytes that may lie in the scratch area. Copy them, or call `keep`, before any other use of the library. */
export type FreshBytes = OwnBytes;

/** The largest worth keeping from one edit to the next. */
const MAX_SPARE = 16 << 20;

let spare: OwnBytes | undefined;

/** Exactly that many bytes, which may hold anything. */
export function takeBytes(length: number): OwnBytes {
  const kept = spare;
  if (!kept || kept.buffer.byteLength < length) return allocate(length);
  spare = undefined;
  return kept.length === length ? kept : new Uint8Array(kept.buffer, 0, length);
}

/** Nothing else may refer to them. */
export function giveBytes(bytes: FreshBytes): void {
  if (bytes.length > 0 && bytes.length <= MAX_SPARE && !isScratch(bytes)) spare = bytes;
}

/** Bytes that last. */
export function keep(bytes: FreshBytes): OwnBytes {
  if (!isScratch(bytes)) return bytes;
  const own = takeBytes(bytes.length);
  own.set(bytes);
  return own;
}
