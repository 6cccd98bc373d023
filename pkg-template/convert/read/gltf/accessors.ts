// The accessors of a glTF file, checked before the parser makes room for what they claim.
import { Accessor, type GLTF, type JSONDocument } from "@gltf-transform/core";
import { refuse } from "../../problem.ts";
import { INSTANCING, MESHOPT } from "./schema.ts";

/** Of all accessors together, and of all primitives, since many may name the same bytes, or none. */
const MAX_NUMBERS = 2 ** 29;
const NUMBERS_FOR_FREE = 2 ** 22;
const NUMBERS_FOR_A_BYTE = 256;

export interface OpenFile extends JSONDocument {
  /** The bytes of each buffer. */
  buffers: (Uint8Array | undefined)[];
}

export const mostNumbersIn = ({ bufferViews = [] }: GLTF.IGLTF): number =>
  Math.min(
    NUMBERS_FOR_FREE + NUMBERS_FOR_A_BYTE * bufferViews.reduce((sum, { byteLength }) => sum + byteLength, 0),
    MAX_NUMBERS,
  );

/** Stores bytes in the file, and gives the index of their view. */
export function addView({ json, resources, buffers }: OpenFile, bytes: Uint8Array): number {
  const uri = `added${buffers.length}`;
  resources[uri] = bytes as Uint8Array<ArrayBuffer>;
  buffers.push(bytes);
  const buffer = json.buffers!.push({ uri, byteLength: bytes.length }) - 1;
  return json.bufferViews!.push({ buffer, byteLength: bytes.length }) - 1;
}

/** Animations, and what Draco has replaced, need no room. */
function emptyUnused({ accessors = [], meshes = [], nodes = [], skins }: GLTF.IGLTF, readsTargets: boolean): void {
  const primitives = meshes.flatMap((mesh) => mesh.primitives ?? []);
  const instances = nodes.flatMap(
    ({ extensions }) => (extensions?.[INSTANCING] as GLTF.IMeshPrimitive | undefined) ?? [],
  );
  const used = new Set([
    ...[...primitives, ...instances].flatMap(({ attributes, indices }) => [indices, ...Object.values(attributes)]),
    ...primitives.flatMap(({ targets }) => (readsTargets && targets ? targets.flatMap(Object.values) : [])),
    ...(Array.isArray(skins) ? skins.map((skin?: GLTF.ISkin) => skin?.inverseBindMatrices) : []),
  ]);
  for (const index of accessors.keys())
    if (!used.has(index)) accessors[index] = { count: 0, type: "SCALAR", componentType: 5121 };
}

/** Each column of a matrix starts at a multiple of 4 bytes. */
function shapeOf({ type, componentType }: GLTF.IAccessor): {
  columns: number;
  columnBytes: number;
  paddedBytes: number;
} {
  const columns = type.startsWith("MAT") ? Number(type[3]) : 1;
  const columnBytes = (Accessor.getElementSize(type) / columns) * Accessor.getComponentSize(componentType);
  return { columns, columnBytes, paddedBytes: columns > 1 ? Math.ceil(columnBytes / 4) * 4 : columnBytes };
}

/** The parser knows of no padding within a matrix. */
function removePadding(accessor: GLTF.IAccessor, index: number, file: OpenFile): void {
  const { columns, columnBytes, paddedBytes } = shapeOf(accessor);
  const view = file.json.bufferViews?.[accessor.bufferView ?? -1];
  if (paddedBytes === columnBytes) return;
  if (accessor.sparse || view?.extensions?.[MESHOPT])
    refuse(`accessors[${index}] is a padded matrix that is sparse or compressed, which is not read.`);
  if (!view) return;
  const stored = file.buffers[view.buffer]!.subarray((view.byteOffset ?? 0) + (accessor.byteOffset ?? 0));
  const bytes = new Uint8Array(accessor.count * columns * columnBytes).map((_, at) => {
    const column = Math.floor(at / columnBytes);
    return stored[
      Math.floor(column / columns) * (view.byteStride ?? columns * paddedBytes) +
        (column % columns) * paddedBytes +
        (at % columnBytes)
    ];
  });
  Object.assign(accessor, { bufferView: addView(file, bytes), byteOffset: 0 });
}

export function settleAccessors(file: OpenFile, readsTargets: boolean): void {
  const { accessors = [], bufferViews = [] } = file.json;
  emptyUnused(file.json, readsTargets);
  const fits = (
    { bufferView = -1, byteOffset = 0 }: Partial<GLTF.IAccessorSparseValues>,
    count: number,
    bytes: number,
  ): boolean =>
    bufferView < 0 ||
    byteOffset + (count - 1) * (bufferViews[bufferView].byteStride ?? bytes) + bytes <=
      bufferViews[bufferView].byteLength;
  const most = mostNumbersIn(file.json);
  let numbers = 0;
  accessors.forEach((accessor, index) => {
    const { bufferView, count, type, sparse } = accessor;
    const bytes = shapeOf(accessor).columns * shapeOf(accessor).paddedBytes;
    const isSparseInside =
      !sparse ||
      (fits(sparse.indices, sparse.count, Accessor.getComponentSize(sparse.indices.componentType)) &&
        fits(sparse.values, sparse.count, bytes));
    if (!fits(accessor, count, bytes) || !isSparseInside)
      refuse(`accessors[${index}] claims ${count} values, more than the file holds.`);
    const stride = bufferViews[bufferView ?? -1]?.byteStride ?? bytes;
    if (stride < bytes) refuse(`accessors[${index}] has values of ${bytes} bytes, but a byteStride of ${stride}.`);
    // The parser would take the accessor's own offset for one that is left out.
    for (const list of [sparse?.indices, sparse?.values]) if (list) list.byteOffset ??= 0;
    numbers += count * Accessor.getElementSize(type);
    if (numbers > most)
      refuse(
        `it claims over ${most} numbers in its accessors, which is the limit for a file with so few bytes in its buffers.`,
      );
    removePadding(accessor, index, file);
  });
}
