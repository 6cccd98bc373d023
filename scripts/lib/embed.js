// Spells the WASM as ASCII for pkg-template/wasm/embedded.ts: one character for each of the
// commonest bytes, and an escape and a character for the rest.

const FIRST_CHARACTER = 35;
const SINGLES = 92;
const ESCAPES = ["", "!", " "];

// A backslash would need escaping in the source, and "<" could start "</script" in an inlined one.
const AWKWARD = ["\\", "<"].map((character) => character.charCodeAt(0) - FIRST_CHARACTER);

export function embed(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const commonestFirst = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);

  const bytesByRank = [];
  const spellings = [];
  for (const byte of commonestFirst) {
    while (AWKWARD.includes(bytesByRank.length % SINGLES)) bytesByRank.push(0);
    const rank = bytesByRank.push(byte) - 1;
    spellings[byte] = ESCAPES[Math.floor(rank / SINGLES)] + String.fromCharCode(FIRST_CHARACTER + (rank % SINGLES));
  }
  return [
    `export const BYTE_COUNT = ${bytes.length};`,
    `export const SINGLES = ${SINGLES};`,
    `export const BYTES_BY_RANK = ${JSON.stringify(bytes.length > 0 ? Buffer.from(bytesByRank).toString("base64") : "")};`,
    `export const TEXT = ${JSON.stringify(Array.from(bytes, (byte) => spellings[byte]).join(""))};`,
  ].join("\n");
}
