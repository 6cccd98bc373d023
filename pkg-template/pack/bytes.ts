// Who may keep packed bytes. An edit packs first and writes second, so that a bad value changes nothing.
import { allocate } from "../args/limits.ts";
import { isScratch } from "../wasm/heap.ts";

export type OwnBytes = Uint8Array<ArrayBuffer>;

/** Bytes that may lie in the scratch area. Copy them, or call `keep`, before any other use of the library. */
export type FreshBytes = OwnBytes;

/** The largest worth keeping from one edit to the next. */
const MAX_KEPT_BYTES = 16 << 20;

let keptBytes: OwnBytes | undefined;

/** Exactly that many bytes, which may hold anything. */
export function takeBytes(length: number): OwnBytes {
  const kept = keptBytes;
  if (!kept || kept.buffer.byteLength < length) return allocate(length);
  keptBytes = undefined;
  return kept.length === length ? kept : new Uint8Array(kept.buffer, 0, length);
}

/** Nothing else may refer to them. */
export function giveBytes(bytes: FreshBytes): void {
  if (bytes.length > 0 && bytes.length <= MAX_KEPT_BYTES && !isScratch(bytes)) keptBytes = bytes;
}

/** Bytes that last. */
export function keep(bytes: FreshBytes): OwnBytes {
  if (!isScratch(bytes)) return bytes;
  const copy = takeBytes(bytes.length);
  copy.set(bytes);
  return copy;
}
