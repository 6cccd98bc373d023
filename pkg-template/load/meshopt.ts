// meshoptimizer's codecs. A module of --emit has this very text.

/** `codec` is "ATTRIBUTES", "TRIANGLES" or "INDICES". */
export async function decompressed(bytes: Uint8Array, count: number, size: number, codec: string): Promise<Uint8Array> {
  const { MeshoptDecoder } = await import("meshoptimizer/decoder");
  await MeshoptDecoder.ready;
  const result = new Uint8Array(count * size);
  try {
    MeshoptDecoder.decodeGltfBuffer(result, count, size, bytes, codec);
  } catch {
    throw new Error(`it does not hold ${count} compressed items of ${size} bytes`);
  }
  return result;
}
