// The fields of glTF's JSON that lead to geometry, checked so that a fault is named by its place.
import type { GLTF } from "@gltf-transform/core";
import { refuse } from "../../problem.ts";

export const MESHOPT = "EXT_meshopt_compression";
export const INSTANCING = "EXT_mesh_gpu_instancing";
export const DRACO = "KHR_draco_mesh_compression";
export const VISIBILITY = "KHR_node_visibility";
export const RTC = "CESIUM_RTC";

type Fields = Record<string, unknown>;
type Check = (value: unknown, place: string, file: Fields) => void;

const isObject = (value: unknown): value is Fields => typeof value === "object" && !!value && !Array.isArray(value);
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function fault(place: string, value: unknown, wanted: string): never {
  if (value === undefined) refuse(`${place} is missing. It must be ${wanted}.`);
  const text = typeof value === "number" ? String(value) : JSON.stringify(value);
  return refuse(`${place} is ${text.length > 60 ? `${text.slice(0, 60)}…` : text}, but must be ${wanted}.`);
}

const be =
  (wanted: string, test: (value: unknown) => boolean): Check =>
  (value, place) =>
    test(value) || fault(place, value, wanted);

const COUNT = be("a whole number from 0", isCount);
const TEXT = be("a string", (value) => typeof value === "string");
const FLAG = be("true or false", (value) => typeof value === "boolean");

const oneOf = (...choices: unknown[]): Check => be(`one of ${choices.join(", ")}`, (value) => choices.includes(value));

const numbers = (length: number): Check =>
  be(
    `${length} finite numbers`,
    (value) => Array.isArray(value) && value.length === length && value.every(Number.isFinite),
  );

const indexIn =
  (list: string): Check =>
  (value, place, file) => {
    const count = Array.isArray(file[list]) ? file[list].length : 0;
    if (!isCount(value) || value >= count) fault(place, value, `the index of one of the ${count} ${list}`);
  };

const listOf =
  (check: Check): Check =>
  (value, place, file) =>
    (Array.isArray(value) ? value : fault(place, value, "a list")).forEach((item, at) =>
      check(item, `${place}[${at}]`, file),
    );

/** An optional field that is null is removed. */
const object =
  (required: Record<string, Check>, optional: Record<string, Check> = {}): Check =>
  (value, place, file) => {
    if (!isObject(value)) fault(place, value, "an object");
    for (const [key, check] of [...Object.entries(required), ...Object.entries(optional)]) {
      if (key in required || (value[key] ?? undefined) !== undefined)
        check(value[key], place ? `${place}.${key}` : key, file);
      else delete value[key];
    }
  };

const ACCESSORS: Check = (value, place, file) => {
  if (!isObject(value)) fault(place, value, "an object");
  for (const [key, index] of Object.entries(value)) indexIn("accessors")(index, `${place}.${key}`, file);
};

const IN_VIEW = { bufferView: indexIn("bufferViews") };
const IN_BUFFER = { buffer: indexIn("buffers"), byteLength: COUNT };
const COMPONENT = oneOf(5120, 5121, 5122, 5123, 5125, 5126, 5130, 5131);

const ACCESSOR = object(
  { componentType: COMPONENT, count: COUNT, type: oneOf("SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4") },
  {
    ...IN_VIEW,
    byteOffset: COUNT,
    normalized: FLAG,
    sparse: object({
      count: COUNT,
      indices: object({ ...IN_VIEW, componentType: oneOf(5121, 5123, 5125) }, { byteOffset: COUNT }),
      values: object(IN_VIEW, { byteOffset: COUNT }),
    }),
  },
);

const COMPRESSED = object(
  { ...IN_BUFFER, byteStride: COUNT, count: COUNT, mode: oneOf("ATTRIBUTES", "TRIANGLES", "INDICES") },
  { byteOffset: COUNT, filter: oneOf("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR") },
);

const PRIMITIVE = object(
  { attributes: ACCESSORS },
  {
    indices: indexIn("accessors"),
    material: COUNT,
    mode: oneOf(0, 1, 2, 3, 4, 5, 6),
    extensions: object({}, { [DRACO]: object({ ...IN_VIEW, attributes: object({}) }) }),
  },
);

const NODE = object(
  {},
  {
    children: listOf(indexIn("nodes")),
    mesh: indexIn("meshes"),
    skin: COUNT,
    matrix: numbers(16),
    translation: numbers(3),
    rotation: numbers(4),
    scale: numbers(3),
    extensions: object(
      {},
      { [INSTANCING]: object({ attributes: ACCESSORS }), [VISIBILITY]: object({}, { visible: FLAG }) },
    ),
  },
);

const FILE = object(
  {},
  {
    extensionsUsed: listOf(TEXT),
    extensionsRequired: listOf(TEXT),
    buffers: listOf(object({}, { uri: TEXT, byteLength: COUNT })),
    bufferViews: listOf(
      object(IN_BUFFER, {
        byteOffset: COUNT,
        byteStride: COUNT,
        extensions: object({}, { [MESHOPT]: COMPRESSED, KHR_meshopt_compression: COMPRESSED }),
      }),
    ),
    accessors: listOf(ACCESSOR),
    materials: listOf(object({}, { name: TEXT })),
    meshes: listOf(object({}, { name: TEXT, primitives: listOf(PRIMITIVE) })),
    nodes: listOf(NODE),
    scenes: listOf(object({}, { nodes: listOf(indexIn("nodes")) })),
    scene: COUNT,
    extensions: object({}, { [RTC]: object({ center: numbers(3) }) }),
  },
);

export const checkFields = (json: GLTF.IGLTF): void => FILE(json, "", json as unknown as Fields);

const TRANSFORM = object(
  {},
  { offset: numbers(2), scale: numbers(2), rotation: be("a number", Number.isFinite), texCoord: COUNT },
);

export const checkTextureTransform = (transform: unknown, place: string): void => TRANSFORM(transform, place, {});

const TARGETS = object(
  {},
  { meshes: listOf(object({}, { primitives: listOf(object({}, { targets: listOf(ACCESSORS) })) })) },
);

/** A bad target is no reason to refuse a file whose targets are not read. */
export const checkTargets = (json: GLTF.IGLTF): void => TARGETS(json, "", json as unknown as Fields);
