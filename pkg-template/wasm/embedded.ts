// The WASM as ASCII text; scripts/lib/embed.js writes it. Unlike base64, this code spells a byte
// the same way wherever it stands, so gzip still finds the repeats.
import { BYTE_COUNT, BYTES_BY_RANK, CODE_END, NEXT_ROLES, SINGLES } from "vertexpack:binary";
import { STREAM_OF_ROLE, STREAM_STARTS, TEXT } from "vertexpack:binary";

const FIRST_CHARACTER = 35;

const fromBase64 = (text: string): Uint8Array => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

/** Empty in `vertexpack/slim`. */
export function embeddedBytes(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(BYTE_COUNT);
  // The loop mostly runs before any optimiser has seen it, where a call costs more than a load.
  const bytesByRank = fromBase64(BYTES_BY_RANK);
  const nextRoles = fromBase64(NEXT_ROLES);
  const cursors = STREAM_STARTS.slice();
  for (let role = 0, written = 0; written < BYTE_COUNT; written++) {
    const stream = STREAM_OF_ROLE[role];
    let rank = TEXT.charCodeAt(cursors[stream]++) - FIRST_CHARACTER;
    // The characters below the first are escapes for the rarer bytes.
    if (rank < 0) rank = (rank === -2 ? SINGLES : SINGLES * 2) + TEXT.charCodeAt(cursors[stream]++) - FIRST_CHARACTER;
    const byte = bytesByRank[rank];
    bytes[written] = byte;
    role = written < CODE_END ? nextRoles[role * 256 + byte] : 0;
  }
  return bytes;
}
