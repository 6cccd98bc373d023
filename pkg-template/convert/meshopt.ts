// --reorder and --compress.
import { RESTART, TRIANGLES } from "../readers/model.ts";
import { trianglesOf } from "../readers/triangles.ts";
import { vertexCountOf, type Mesh } from "./mesh.ts";
import { Problem } from "./problem.ts";
import { counted } from "./words.ts";

type Encoder = typeof import("meshoptimizer/encoder").MeshoptEncoder;

async function loadEncoder(): Promise<Encoder> {
  const { MeshoptEncoder } = await import("meshoptimizer/encoder");
  await MeshoptEncoder.ready;
  return MeshoptEncoder;
}

/** Numbers the rows in the order of their first use, in place, and gives their old numbers. `scratch` is all zeros. */
function renumber(indices: Uint32Array, scratch: Uint32Array): number[] {
  const rows: number[] = [];
  indices.forEach((row, at) => (indices[at] = (scratch[row] ||= rows.push(row)) - 1));
  for (const row of rows) scratch[row] = 0;
  return rows;
}

/** meshoptimizer makes room for every row up to the highest index, so it sees only the rows of the part. */
function orderForCache(encoder: Encoder, list: Uint32Array, scratch: Uint32Array, isForSize: boolean): Uint32Array {
  if (list.length === 0) return list;
  const rows = renumber(list, scratch);
  const [newPlaces] = encoder.reorderMesh(list, true, isForSize);
  const rowAt = new Uint32Array(rows.length);
  rows.forEach((row, place) => (rowAt[newPlaces[place]] = row));
  return list.map((place) => rowAt[place]);
}

/** Takes a welded mesh. The order that compresses best has a few more cache misses. */
export async function reorder(mesh: Mesh, isForSize: boolean): Promise<{ mesh: Mesh; note: string }> {
  const { stride } = mesh;
  if (mesh.indices!.includes(RESTART))
    throw new Problem("its indices have restarts, which cannot be reordered. Use --weld.");
  const [encoder, scratch] = [await loadEncoder(), new Uint32Array(vertexCountOf(mesh))];
  let [total, empty] = [0, 0];
  const ordered = mesh.parts.map((part) => {
    let [list, mode] = [mesh.indices!.subarray(part.first, part.first + part.count), part.mode];
    if (mode === TRIANGLES && list.length % 3 > 0) {
      throw new Problem(`its ${list.length} indices are not whole triangles, so they cannot be reordered. Use --weld.`);
    }
    if (mode >= TRIANGLES) {
      const triangles = trianglesOf(list, mode);
      [list, mode] = [orderForCache(encoder, triangles.list, scratch, isForSize), TRIANGLES];
      empty += triangles.dropped;
    }
    total += list.length;
    return { list, part: { ...part, mode, first: total - list.length, count: list.length } };
  });
  const indices = new Uint32Array(total);
  for (const { list, part } of ordered) indices.set(list, part.first);
  const rows = renumber(indices, scratch);
  const vertices = new Uint8Array(rows.length * stride);
  rows.forEach((row, place) => {
    for (let byte = 0; byte < stride; byte++) vertices[place * stride + byte] = mesh.vertices[row * stride + byte];
  });
  const dropped = `${counted(scratch.length - rows.length, "unused row")} and ${counted(empty, "empty triangle")}`;
  const note = `Reordered, without ${dropped}: ${counted(rows.length, "row")}, and ${counted(total, "index", "indices")}`;
  return { mesh: { vertices, stride, indices, parts: ordered.map(({ part }) => part) }, note };
}

/** The version of the vertex codec that `meshoptimizer/decoder` reads, at its smallest. */
const [CODEC_VERSION, CODEC_LEVEL] = [1, 3];

/** Takes a reordered mesh, whose stride is a multiple of 4. */
export async function compress(mesh: Mesh): Promise<{ vertices: Uint8Array; indices: Uint8Array }> {
  const [encoder, { buffer, length }] = [await loadEncoder(), mesh.indices!];
  const encodeIndices = mesh.parts.every(({ mode }) => mode === TRIANGLES)
    ? "encodeIndexBuffer"
    : "encodeIndexSequence";
  return {
    vertices: encoder.encodeVertexBufferLevel(
      mesh.vertices,
      vertexCountOf(mesh),
      mesh.stride,
      CODEC_LEVEL,
      CODEC_VERSION,
    ),
    indices: encoder[encodeIndices](new Uint8Array(buffer), length, 4),
  };
}
