// Reads what the caller gives for a mesh. All of the caller's code runs here, before the pool changes.
import { isRecord } from "../args/inspect.ts";
import { ANY, failWrong, optionsReader, type Check } from "../args/options.ts";
import { UNSIGNED_SHORT } from "../args/typed.ts";
import { fail } from "../error.ts";
import { keep } from "../pack/bytes.ts";
import { bytesOf } from "../pack/chunks.ts";
import { indicesOf, readIndices, restartOf } from "../pack/indices.ts";
import { packerOf } from "../pack/spec.ts";
import type { MeshUpdate } from "../types/pool.ts";
import { CORNERS, type MeshFormat } from "./mesh-format.ts";
import type { Decoding, Geometry } from "./mesh.ts";
import { readRecord } from "./values.ts";

const VALUES: Check = (value) => !isRecord(value) && "an object";

const readParts = /* @__PURE__ */ optionsReader<MeshUpdate>("a mesh", "BAD_DATA", {
  vertices: ANY,
  elements: ANY,
  layout: ANY,
  values: VALUES,
});

const readCopyOptions = /* @__PURE__ */ optionsReader<Pick<MeshUpdate, "values">>("the copy options", "BAD_DATA", {
  values: VALUES,
});

/** Holds the indices of the usual mesh, since making a typed array costs more than the rest of an edit. */
const FEW_INDICES = /* @__PURE__ */ new Uint32Array(16384);

/** The result lasts until the next call, so none of the caller's code may run before it is used. */
function readElements({ elements: kind }: MeshFormat, elements: unknown): Uint32Array {
  if (kind !== "each") failWrong("BAD_DATA", "elements", `left out in a pool of "${kind}"`, elements);
  const list = readIndices(elements, UNSIGNED_SHORT);
  const { count } = list;
  const indices = count <= FEW_INDICES.length ? FEW_INDICES.subarray(0, count) : new Uint32Array(count);
  const given = indicesOf(list);
  const restart = restartOf(list.type);
  // An engine's own copy between two types is several times slower.
  for (let at = 0; at < count; at++) {
    if (given[at] === restart) fail("BAD_DATA", "a pool takes no primitive restart.", "elements", at);
    indices[at] = given[at];
  }
  return indices;
}

/** The pieces of a mesh that the caller gave. `old` is the mesh that they replace. */
export function readMesh(format: MeshFormat, given: unknown, old?: Decoding): Decoding & Partial<Geometry> {
  const { vertices, elements, layout, values } = readParts(given);
  const packer = layout === undefined ? (old ?? format).packer : packerOf(layout);
  const keepsRecord = values === undefined && packer === old?.packer;
  const record = keepsRecord ? old.record : readRecord(format, packer, values, old?.record);
  const bytes = old && vertices === undefined ? undefined : keep(bytesOf(packer, vertices));
  const indices = elements === undefined ? undefined : readElements(format, elements);
  return { packer, record, indices, bytes };
}

export function readCopy(format: MeshFormat, options: unknown, { packer, record }: Decoding): Decoding {
  return { packer, record: readRecord(format, packer, readCopyOptions(options).values, record) };
}

/** Refuses rows and indices that do not make whole primitives of the mesh's own rows. */
export function checkGeometry({ packer, elements, mode }: MeshFormat, { bytes, indices }: Geometry): void {
  const rows = bytes.length / packer.stride;
  const count = elements === "each" ? indices.length : rows;
  const corners = elements === "quads" ? 4 : CORNERS[mode]!;
  if (count % corners > 0) {
    const what = elements === "each" ? "indices" : "rows";
    fail("BAD_DATA", `a mesh has ${count} ${what}, and needs ${corners} for each primitive.`);
  }
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < rows) continue;
    const problem = `the index ${indices[at]} is past the mesh's ${rows} rows`;
    fail("DRAW_OUT_OF_RANGE", `${problem}. Count from 0, at the mesh's own first row.`, "elements", at);
  }
}
