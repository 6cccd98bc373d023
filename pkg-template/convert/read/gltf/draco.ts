// Turns primitives that Draco has compressed into plain ones. glTF-Transform's own extension reads no points.
import { Accessor, ComponentTypeToTypedArray, type GLTF } from "@gltf-transform/core";
import type { DecoderModule, Mesh } from "draco3d";
import createDecoderModule from "draco3d/draco_decoder_nodejs.js";
import wasmBinary from "vertexpack:draco/binary";
import { TRIANGLES } from "../../model/model.ts";
import { refuse } from "../../problem.ts";
import { addView, type OpenFile } from "./accessors.ts";
import { DRACO } from "./schema.ts";

const UNSIGNED_INT = 5125;

/** Draco's names for glTF's component types. */
const DATA_TYPES: Record<number, Extract<keyof DecoderModule, `DT_${string}`> | undefined> = {
  5120: "DT_INT8",
  5121: "DT_UINT8",
  5122: "DT_INT16",
  5123: "DT_UINT16",
  [UNSIGNED_INT]: "DT_UINT32",
  5126: "DT_FLOAT32",
};

interface Compressed {
  bufferView: number;
  /** Draco's id for each semantic. */
  attributes: Record<string, number>;
}

/** Stores an accessor's bytes in the file, and returns its index. */
type AddAccessor = (accessor: GLTF.IAccessor, bytes: Uint8Array) => number;

/** The fields that take the place of the primitive's own. */
type Decoded = Pick<GLTF.IMeshPrimitive, "attributes" | "indices" | "mode">;

/** The bytes that `fill` writes into the decoder's memory. */
function bytesFrom(draco: DecoderModule, length: number, fill: (address: number) => unknown): Uint8Array {
  const address = draco._malloc(length);
  if (!fill(address)) refuse("its Draco data does not have the types that its accessors claim.");
  const bytes = draco.HEAPU8.slice(address, address + length);
  draco._free(address);
  return bytes;
}

function decode(
  draco: DecoderModule,
  bytes: Uint8Array,
  primitive: GLTF.IMeshPrimitive,
  accessors: GLTF.IAccessor[],
  add: AddAccessor,
): Decoded {
  const { bufferView, attributes: ids } = primitive.extensions![DRACO] as Compressed;
  const decoder = new draco.Decoder();
  const buffer = new draco.DecoderBuffer();
  buffer.Init(new Int8Array(bytes), bytes.length);
  const isMesh = decoder.GetEncodedGeometryType(buffer) === draco.TRIANGULAR_MESH;
  const geometry = isMesh ? new draco.Mesh() : new draco.PointCloud();
  const status = isMesh
    ? decoder.DecodeBufferToMesh(buffer, geometry as Mesh)
    : decoder.DecodeBufferToPointCloud(buffer, geometry);
  if (!status.ok()) refuse(`the Draco data in bufferViews[${bufferView}] cannot be read: ${status.error_msg()}`);
  const decoded: Decoded = { attributes: { ...primitive.attributes } };
  // The count that an accessor claims is often wrong, since Draco splits and joins vertices.
  const count = geometry.num_points();
  for (const semantic of Object.keys(primitive.attributes).filter((semantic) => Object.hasOwn(ids, semantic))) {
    const { type, componentType, normalized } = accessors[primitive.attributes[semantic]];
    const attribute = decoder.GetAttributeByUniqueId(geometry, ids[semantic]);
    const dataType = DATA_TYPES[componentType];
    const size = Accessor.getElementSize(type);
    const isThere = (attribute as { ptr?: number }).ptr !== 0;
    if (!isThere || !dataType || attribute.num_components() !== size)
      refuse(`the Draco data in bufferViews[${bufferView}] has no ${semantic} of the type that its accessor claims.`);
    const length = count * size * ComponentTypeToTypedArray[componentType].BYTES_PER_ELEMENT;
    const values = bytesFrom(draco, length, (address) =>
      decoder.GetAttributeDataArrayForAllPoints(geometry, attribute, draco[dataType], length, address),
    );
    decoded.attributes[semantic] = add({ type, componentType, normalized, count }, values);
  }
  decoded.indices = undefined;
  // Draco gives a list of triangles for a strip too.
  if (isMesh && (primitive.mode ?? TRIANGLES) >= TRIANGLES) {
    const corners = (geometry as Mesh).num_faces() * 3;
    const indices = bytesFrom(draco, corners * 4, (address) =>
      decoder.GetTrianglesUInt32Array(geometry as Mesh, corners * 4, address),
    );
    decoded.indices = add({ type: "SCALAR", componentType: UNSIGNED_INT, count: corners }, indices);
    decoded.mode = TRIANGLES;
  }
  for (const object of [geometry, buffer, decoder]) draco.destroy(object);
  return decoded;
}

/** Changes the primitives in place, and adds their new accessors to the file. */
export async function decodeDraco(primitives: GLTF.IMeshPrimitive[], file: OpenFile): Promise<void> {
  const draco = await createDecoderModule({ wasmBinary });
  const { accessors = [], bufferViews = [] } = file.json;
  const add: AddAccessor = (accessor, bytes) => accessors.push({ ...accessor, bufferView: addView(file, bytes) }) - 1;
  // Primitives that differ only in their material share their data.
  const known = new Map<string, Decoded>();
  for (const primitive of primitives) {
    const compressed = primitive.extensions![DRACO] as Compressed;
    const { buffer, byteOffset = 0, byteLength } = bufferViews[compressed.bufferView];
    const bytes = file.buffers[buffer]?.subarray(byteOffset, byteOffset + byteLength) ?? new Uint8Array();
    const key = JSON.stringify([compressed, primitive.attributes, primitive.mode]);
    if (!known.has(key)) known.set(key, decode(draco, bytes, primitive, accessors, add));
    Object.assign(primitive, known.get(key));
  }
}
