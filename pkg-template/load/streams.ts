// Puts components that are stored in whole bytes back into a bit row. A module of --emit has this very text.
import type { MeshStream } from "../types/mesh-file.ts";
import { ofLength } from "./file.ts";
import { decompressed } from "./meshopt.ts";

export const storedBytes = (bits: number): number => (bits > 16 ? 4 : bits > 8 ? 2 : 1);

export const strideOf = (fields: MeshStream["fields"]): number =>
  Math.ceil(fields.reduce((sum, [, bits]) => sum + storedBytes(bits), 0) / 4) * 4;

export async function bitRows(
  bytes: Uint8Array,
  count: number,
  stride: number,
  streams: MeshStream[],
): Promise<Uint8Array> {
  ofLength(
    bytes,
    streams.reduce((sum, { byteLength }) => sum + byteLength, 0),
  );
  const words = new Int32Array((count * stride) / 4);
  let start = 0;
  for (const { byteLength, fields } of streams) {
    const storedStride = strideOf(fields);
    const { buffer } = await decompressed(bytes.subarray(start, start + byteLength), count, storedStride, "ATTRIBUTES");
    const stored = new Int32Array(buffer);
    start += byteLength;
    let offset = 0;
    for (const [firstBit, bits] of fields) {
      const mask = -1 >>> (32 - bits);
      const shift = firstBit % 32;
      // The wide fields come first, so none crosses a stored word.
      for (let from = offset >> 2, to = firstBit >> 5; from < stored.length; from += storedStride >> 2) {
        const code = (stored[from] >>> ((offset % 4) * 8)) & mask;
        words[to] |= code << shift;
        if (shift + bits > 32) words[to + 1] |= code >>> (32 - shift);
        to += stride >> 2;
      }
      offset += storedBytes(bits);
    }
  }
  return new Uint8Array(words.buffer);
}
