// meshoptimizer's codecs. A module of --emit has this very text.
import { failure } from "./file.ts";

/** A bundler lets an import within `try` be missing, so a page with no compressed file needs no meshoptimizer. */
export async function loadDecoder(): Promise<typeof import("meshoptimizer/decoder").MeshoptDecoder> {
  if (typeof WebAssembly !== "object") throw failure("it is compressed, and there is no WebAssembly here", "NOT_READY");
  try {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    return MeshoptDecoder;
  } catch (error) {
    throw failure(
      `it is compressed, and meshoptimizer did not load. Is it installed, and WebAssembly allowed? ${error}`,
      "NOT_READY",
    );
  }
}

/** `codec` is "ATTRIBUTES", "TRIANGLES" or "INDICES". */
export async function decompressed(bytes: Uint8Array, count: number, size: number, codec: string): Promise<Uint8Array> {
  const decoder = await loadDecoder();
  const result = new Uint8Array(count * size);
  try {
    decoder.decodeGltfBuffer(result, count, size, bytes, codec);
  } catch {
    throw new Error(`it does not hold ${count} compressed items of ${size} bytes`);
  }
  return result;
}
