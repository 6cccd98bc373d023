// The bytes of the files under --compress and --smallest.
import type { Layout, MeshFile } from "../index.ts";
import { indexCodecFor } from "../load/indices.ts";
import { loadEncoder } from "./encoder.ts";
import { vertexCountOf, type Mesh } from "./mesh.ts";
import { inWholeBytes } from "./whole-bytes.ts";

/** The version of the vertex codec that `meshoptimizer/decoder` reads, at its smallest. */
const CODEC_VERSION = 1;
const CODEC_LEVEL = 3;

/** The files of rows and indices, and the keys of the mesh file that say how they are stored. */
export interface Stored {
  vertices: Uint8Array;
  indices?: Uint8Array;
  form: Pick<MeshFile, "version" | "compression" | "stride" | "streams">;
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const piece of pieces) {
    bytes.set(piece, start);
    start += piece.length;
  }
  return bytes;
}

/** Takes a mesh that is reordered or has no indices, and whose stride is a multiple of 4. */
export async function compress(mesh: Mesh, layout: Layout, isSmallest: boolean): Promise<Stored> {
  const encoder = await loadEncoder();
  const encodeRows = (rows: Uint8Array, stride: number): Uint8Array =>
    encoder.encodeVertexBufferLevel(rows, vertexCountOf(mesh), stride, CODEC_LEVEL, CODEC_VERSION);
  const list = mesh.indices;
  const indices =
    list && encoder.encodeGltfBuffer(new Uint8Array(list.buffer), list.length, 4, indexCodecFor(mesh.parts));
  if (!isSmallest)
    return { vertices: encodeRows(mesh.vertices, mesh.stride), indices, form: { version: 1, compression: "meshopt" } };
  const pieces = inWholeBytes(mesh.vertices, layout).map(({ fields, rows, stride }) => ({
    fields,
    bytes: encodeRows(rows, stride),
  }));
  const streams = pieces.map(({ fields, bytes }) => ({ byteLength: bytes.length, fields }));
  const form = { version: 2, compression: "meshopt-bytes", stride: mesh.stride, streams } as const;
  return { vertices: joined(pieces.map(({ bytes }) => bytes)), indices, form };
}
