// Decodes the files of any version, for a reader that learns their form at run time.
import type { MeshFile } from "../types/mesh-file.ts";
import { ofLength, padded } from "./file.ts";
import { indexBytesFor, indexCodecFor } from "./indices.ts";
import { decompressed } from "./meshopt.ts";
import { bitRows } from "./streams.ts";

type Owned<T> = T & { buffer: ArrayBuffer };

export async function decodeVertices(bytes: Uint8Array, mesh: MeshFile, stride: number): Promise<Owned<Uint8Array>> {
  const { vertexCount, compression, streams } = mesh;
  if (streams) return padded(await bitRows(bytes, vertexCount, stride, streams));
  return padded(
    compression ? await decompressed(bytes, vertexCount, stride, "ATTRIBUTES") : ofLength(bytes, vertexCount * stride),
  );
}

export async function decodeIndices(bytes: Uint8Array, mesh: MeshFile): Promise<Owned<Uint16Array | Uint32Array>> {
  const { vertexCount, indexCount, compression, parts } = mesh;
  const size = indexBytesFor(vertexCount);
  const plain = compression
    ? await decompressed(bytes, indexCount, size, indexCodecFor(parts))
    : ofLength(bytes, indexCount * size);
  const indices = new (size === 2 ? Uint16Array : Uint32Array)(padded(plain).buffer, 0, indexCount);
  const restart = 2 ** (size * 8) - 1;
  for (let at = 0; at < indexCount; at++) {
    if (indices[at] >= vertexCount && indices[at] !== restart)
      throw new Error(`it has an index past the ${vertexCount} rows`);
  }
  return indices;
}
