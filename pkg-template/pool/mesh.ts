// Reads what the caller gives for a mesh. All of the caller's code runs here, before the pool changes.
import { isRecord, readKey, type Keyed } from "../args/inspect.ts";
import { ANY, failWrong, optionsReader } from "../args/options.ts";
import { UNSIGNED_SHORT } from "../args/typed.ts";
import type { Field } from "../data/field.ts";
import { fail } from "../error.ts";
import { keep, type OwnBytes } from "../pack/bytes.ts";
import { bytesOf, packFresh, packInto } from "../pack/chunks.ts";
import { indicesOf, readIndices, restartOf } from "../pack/indices.ts";
import type { Packer } from "../pack/packer.ts";
import { subsetOf, readOnlyOption } from "../pack/subset.ts";
import { packerOf } from "../pack/spec.ts";
import type { MeshUpdate } from "../types/pool.ts";
import { CORNERS, type MeshFormat } from "./mesh-format.ts";

/** The rows of a mesh, and its indices if it brings any. */
export interface Geometry {
  bytes: OwnBytes;
  indices: Uint32Array;
}

/** What a mesh is decoded with. */
export interface Decoding {
  packer: Packer;
  /** The words that the shader reads for the mesh: see `src/core/pool.rs`. */
  record: Uint32Array;
}

/** The byte of a record at which the values start. */
const VALUES_AT = 4;

const readParts = /* @__PURE__ */ optionsReader<MeshUpdate>("a mesh", "BAD_DATA", {
  vertices: ANY,
  elements: ANY,
  layout: ANY,
  values: (value) => !isRecord(value) && "an object",
});

const keysOf = ({ key, keys }: Field): string[] => keys ?? [key];

function checkValueKeys(fields: Field[], values: Keyed): void {
  for (const key of Object.keys(values)) {
    if (fields.some((field) => field.isComputed || keysOf(field).includes(key))) continue;
    const known = fields.flatMap(keysOf).join(", ") || "none";
    fail("BAD_DATA", `it is in values, but not in the pool's perMesh, which has ${known}.`, key.slice(0, 40));
  }
}

/** A new record, which keeps those of the old values that `values` does not hold. */
function readRecord(format: MeshFormat, packer: Packer, values: Keyed, old: Decoding | undefined): Uint32Array {
  const { perMesh } = format;
  const record = format.blankRecord(packer).slice();
  checkValueKeys(perMesh?.fields ?? [], values);
  if (!perMesh) return record;
  const row = new Uint8Array(record.buffer, VALUES_AT, perMesh.stride);
  const isGiven = (field: Field): boolean => keysOf(field).some((key) => readKey(values, key) !== undefined);
  const hasValues = Object.keys(values).length > 0;
  const fields = perMesh.fields.filter((field) => !old || isGiven(field) || (field.isComputed && hasValues));
  if (fields.length === perMesh.fields.length) {
    row.set(packFresh(perMesh, [values]));
    return record;
  }
  row.set(new Uint8Array(old!.record.buffer, VALUES_AT, perMesh.stride));
  const only = fields.length > 0 && readOnlyOption({ only: fields.map(({ name }) => name) });
  if (only) packInto(perMesh, row, [values], 0, subsetOf(perMesh, only));
  return record;
}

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
  const record = keepsRecord ? old.record : readRecord(format, packer, (values ?? {}) as Keyed, old);
  const bytes = old && vertices === undefined ? undefined : keep(bytesOf(packer, vertices));
  const indices = elements === undefined ? undefined : readElements(format, elements);
  return { packer, record, indices, bytes };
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
