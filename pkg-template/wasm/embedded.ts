// The WASM as ASCII text; scripts/lib/embed.js writes it. Unlike base64, this code spells a byte
// the same way wherever it stands, so gzip still finds the repeats.
import { BYTE_COUNT, BYTES_BY_RANK, SINGLES, TEXT } from "vertexpack:binary";

const FIRST_CHARACTER = 35;

/** Empty in `vertexpack/slim`. */
export function embeddedBytes(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(BYTE_COUNT);
  // The loop mostly runs before any optimiser has seen it, where a call costs more than a load.
  const bytesByRank = Uint8Array.from(atob(BYTES_BY_RANK), (character) => character.charCodeAt(0));
  for (let at = 0, written = 0; written < BYTE_COUNT; written++) {
    let rank = TEXT.charCodeAt(at++) - FIRST_CHARACTER;
    // The characters below the first are escapes for the rarer bytes.
    if (rank < 0) rank = (rank === -2 ? SINGLES : SINGLES * 2) + TEXT.charCodeAt(at++) - FIRST_CHARACTER;
    bytes[written] = bytesByRank[rank];
  }
  return bytes;
}
