// The bytes of the files of rows and indices: plain, or as --compress and --smallest store them.
import type { Layout, MeshFile } from "../../index.ts";
import { indexBytesFor, indexCodecFor } from "../../load/indices.ts";
import type { Job } from "../job.ts";
import { vertexCountOf, type Packed } from "../pack/packed.ts";
import { loadEncoder } from "./encoder.ts";
import { inWholeBytes } from "./whole-bytes.ts";

/** The version of the vertex codec that `meshoptimizer/decoder` reads, at its smallest. */
const CODEC_VERSION = 1;
const CODEC_LEVEL = 3;

/** The files of rows and indices, and the keys of the mesh file that say how they are stored. */
export interface Stored {
  vertices: Uint8Array;
  indices?: Uint8Array;
  form: Pick<MeshFile, "compression" | "stride" | "streams">;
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

/** Takes rows that are reordered or have no indices, and whose stride is a multiple of 4. */
async function compress(packed: Packed, layout: Layout, isSmallest: boolean): Promise<Stored> {
  const encoder = await loadEncoder();
  const encodeRows = (rows: Uint8Array, stride: number): Uint8Array =>
    encoder.encodeVertexBufferLevel(rows, vertexCountOf(packed), stride, CODEC_LEVEL, CODEC_VERSION);
  const list = packed.indices;
  const indices =
    list && encoder.encodeGltfBuffer(new Uint8Array(list.buffer), list.length, 4, indexCodecFor(packed.parts));
  if (!isSmallest)
    return { vertices: encodeRows(packed.vertices, packed.stride), indices, form: { compression: "meshopt" } };
  const pieces = inWholeBytes(packed.vertices, layout).map(({ fields, rows, stride }) => ({
    fields,
    bytes: encodeRows(rows, stride),
  }));
  const streams = pieces.map(({ fields, bytes }) => ({ byteLength: bytes.length, fields }));
  const form = { compression: "meshopt-bytes", stride: packed.stride, streams } as const;
  return { vertices: joined(pieces.map(({ bytes }) => bytes)), indices, form };
}

/** `lines` are for the report. */
export async function store(packed: Packed, layout: Layout, job: Job): Promise<Stored & { lines: string[] }> {
  if (!job.compresses) {
    const list =
      packed.indices && indexBytesFor(vertexCountOf(packed)) === 2 ? new Uint16Array(packed.indices) : packed.indices;
    const indices = list && new Uint8Array(list.buffer, list.byteOffset, list.byteLength);
    return { vertices: packed.vertices, indices, form: {}, lines: [] };
  }
  const stored = await compress(packed, layout, job.isSmallest);
  const ofIndices = stored.indices ? ` and ${stored.indices.length} of indices` : "";
  return { ...stored, lines: [`Compressed to ${stored.vertices.length} bytes of vertices${ofIndices}`] };
}
