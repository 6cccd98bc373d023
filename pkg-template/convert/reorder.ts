// --reorder: the order of triangles and rows that suits the vertex cache, or the codecs.
import { RESTART, TRIANGLES } from "../readers/model.ts";
import { trianglesOf } from "../readers/triangles.ts";
import { loadEncoder, type Encoder } from "./encoder.ts";
import { pickedRows, vertexCountOf, type Mesh } from "./mesh.ts";
import { Problem } from "./problem.ts";
import { counted } from "./words.ts";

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
  const encoder = await loadEncoder();
  const scratch = new Uint32Array(vertexCountOf(mesh));
  let total = 0;
  let empty = 0;
  const ordered = mesh.parts.map((part) => {
    const first = total;
    const given = mesh.indices!.subarray(part.first, part.first + part.count);
    if (part.mode === TRIANGLES && given.length % 3 > 0) {
      throw new Problem(
        `its ${given.length} indices are not whole triangles, so they cannot be reordered. Use --weld.`,
      );
    }
    const triangles = part.mode >= TRIANGLES ? trianglesOf(given, part.mode) : undefined;
    const list = triangles ? orderForCache(encoder, triangles.list, scratch, isForSize) : given;
    empty += triangles?.dropped ?? 0;
    total += list.length;
    return { list, part: { ...part, mode: triangles ? TRIANGLES : part.mode, first, count: list.length } };
  });
  const indices = new Uint32Array(total);
  for (const { list, part } of ordered) indices.set(list, part.first);
  const rows = renumber(indices, scratch);
  const vertices = pickedRows(mesh, rows);
  const dropped = `${counted(scratch.length - rows.length, "unused row")} and ${counted(empty, "empty triangle")}`;
  const note = `Reordered, without ${dropped}: ${counted(rows.length, "row")}, and ${counted(total, "index", "indices")}`;
  return { mesh: { vertices, stride, indices, parts: ordered.map(({ part }) => part) }, note };
}
