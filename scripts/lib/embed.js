// Spells the WASM as ASCII for pkg-template/wasm/embedded.ts: one character for each of the
// commonest bytes, and an escape and a character for the rest. The operands of instructions go into
// streams of their own, so that gzip finds the runs of opcodes that repeat. That saves a tenth.
import { endOfCode } from "./wasm-sections.js";

const FIRST_CHARACTER = 35;
const SINGLES = 92;
const ESCAPES = ["", "!", " "];

// A backslash would need escaping in the source, and "<" could start "</script" in an inlined one.
const AWKWARD = ["\\", "<"].map((character) => character.charCodeAt(0) - FIRST_CHARACTER);

/** What a byte is taken for. It need not be right: a wrong guess only compresses less well. */
const [OPCODE, OPERAND, ALIGNMENT, LOCAL, CONSTANT, OFFSET] = Array(6).keys();
const STREAM_OF_ROLE = [0, 0, 0, 1, 2, 3];

/** Blocks, branches, calls, globals, i64.const, and the prefixes of longer opcodes. */
const WITH_OTHER_OPERAND = [0x02, 0x03, 0x04, 0x0c, 0x0d, 0x10, 0x23, 0x24, 0x42, 0xfc, 0xfd];

function roleAfter(role, byte) {
  // An operand goes on while its high bit is set.
  if (role !== OPCODE) return byte > 127 ? role : role === ALIGNMENT ? OFFSET : OPCODE;
  if (byte >= 0x20 && byte <= 0x22) return LOCAL;
  if (byte >= 0x28 && byte <= 0x3e) return ALIGNMENT;
  if (byte === 0x41) return CONSTANT;
  return WITH_OTHER_OPERAND.includes(byte) ? OPERAND : OPCODE;
}

function streamsOf(bytes, codeEnd, spellings) {
  const streams = ["", "", "", ""];
  let role = OPCODE;
  bytes.forEach((byte, at) => {
    streams[STREAM_OF_ROLE[role]] += spellings[byte];
    role = at < codeEnd ? roleAfter(role, byte) : OPCODE;
  });
  return streams;
}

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
  const hasBytes = bytes.length > 0;
  const codeEnd = hasBytes ? endOfCode(bytes) : 0;
  const streams = streamsOf(bytes, codeEnd, spellings);
  const nextRoles = STREAM_OF_ROLE.flatMap((_, role) => counts.map((_, byte) => roleAfter(role, byte)));
  const inBase64 = (numbers) => (hasBytes ? Buffer.from(numbers).toString("base64") : "");
  const exports = {
    BYTE_COUNT: bytes.length,
    CODE_END: codeEnd,
    SINGLES,
    BYTES_BY_RANK: inBase64(bytesByRank),
    NEXT_ROLES: inBase64(nextRoles),
    STREAM_OF_ROLE,
    STREAM_STARTS: streams.map((_, at) => streams.slice(0, at).join("").length),
    TEXT: streams.join(""),
  };
  return Object.entries(exports)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");
}
