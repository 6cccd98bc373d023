// Reads the sections of a WASM binary.

export const CODE_SECTION = 10;
export const DATA_SECTION = 11;

/** Reads the numbers and the length-prefixed pieces that a WASM binary is made of. */
export function readerOf(bytes, at = 0) {
  const number = () => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
  };
  const piece = () => {
    const length = number();
    return bytes.subarray(at, (at += length));
  };
  const list = (readItem) => Array.from({ length: number() }, readItem);
  const sections = () => {
    const byId = new Map();
    while (at < bytes.length) byId.set(number(), piece());
    return byId;
  };
  return { number, piece, list, sections };
}

export const sectionsOf = (bytes) => readerOf(bytes, 8).sections();

export function endOfCode(bytes) {
  const code = sectionsOf(bytes).get(CODE_SECTION);
  return code.byteOffset - bytes.byteOffset + code.length;
}
