// --reorder: the order of triangles and rows that suits the vertex cache, or the codecs.
import { trianglesOf } from "../model/lists.ts";
import { RESTART, TRIANGLES } from "../model/model.ts";
import { pickedRows, vertexCountOf, type Packed } from "../pack/packed.ts";
import { refuse } from "../problem.ts";
import { counted } from "../words.ts";
import { loadEncoder, type Encoder } from "./encoder.ts";

/** meshoptimizer's time grows as the square of the triangles at a row, so it sees the tip of a cone as several rows. */
const MAX_TRIANGLES_AT_A_ROW = 256;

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
  const uses = new Uint32Array(rows.length);
  const standIns = uses.map((_, place) => place);
  list.forEach((place, at) => {
    if (++uses[place] % MAX_TRIANGLES_AT_A_ROW === 0) standIns[place] = rows.push(rows[place]) - 1;
    list[at] = standIns[place];
  });
  const [newPlaces] = encoder.reorderMesh(list, true, isForSize);
  const rowAt = new Uint32Array(rows.length);
  rows.forEach((row, place) => (rowAt[newPlaces[place]] = row));
  return list.map((place) => rowAt[place]);
}

/** Takes welded rows. The order that compresses best has a few more cache misses. */
export async function reorder(packed: Packed, isForSize: boolean): Promise<{ packed: Packed; note: string }> {
  const { stride } = packed;
  if (packed.indices!.includes(RESTART)) refuse("its indices have restarts, which cannot be reordered. Use --weld.");
  const encoder = await loadEncoder();
  const scratch = new Uint32Array(vertexCountOf(packed));
  let total = 0;
  let empty = 0;
  const ordered = packed.parts.map((part) => {
    const first = total;
    const given = packed.indices!.subarray(part.first, part.first + part.count);
    const triangles = part.mode >= TRIANGLES ? trianglesOf(given, part.mode) : undefined;
    const list = triangles ? orderForCache(encoder, triangles.list, scratch, isForSize) : given;
    empty += triangles?.dropped ?? 0;
    total += list.length;
    return { list, part: { ...part, mode: triangles ? TRIANGLES : part.mode, first, count: list.length } };
  });
  const indices = new Uint32Array(total);
  for (const { list, part } of ordered) indices.set(list, part.first);
  const rows = renumber(indices, scratch);
  const vertices = pickedRows(packed, rows);
  const dropped = `${counted(scratch.length - rows.length, "unused row")} and ${counted(empty, "empty triangle")}`;
  const note = `Reordered, without ${dropped}: ${counted(rows.length, "row")}, and ${counted(total, "index", "indices")}`;
  return { packed: { vertices, stride, indices, parts: ordered.map(({ part }) => part) }, note };
}
