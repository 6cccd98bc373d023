import {
  Logger,
  MathUtils,
  PlatformIO,
  type Accessor,
  type Document,
  type GLTF,
  type JSONDocument,
} from "@gltf-transform/core";
import type { mat4, Mesh, Node, Primitive, vec3, vec4 } from "@gltf-transform/core";
import { EXTMeshGPUInstancing, EXTMeshoptCompression, type InstancedMesh } from "@gltf-transform/extensions";
import { MESHOPT, openGltf } from "./gltf-file.ts";
import { IDENTITY, refuse, rowsOf, type Column, type Model, type Part, type Surroundings } from "./model.ts";

/** It is given every buffer, and can open nothing. */
class ClosedIO extends PlatformIO {
  protected readURI = (): never => refuse("it names a file that was not opened.");
  protected resolve = (): string => "";
  protected dirname = (): string => "";
}

const INSTANCING = EXTMeshGPUInstancing.EXTENSION_NAME;

/** No image is opened, so what could lead to one goes first. */
function keepGeometry(json: GLTF.IGLTF): void {
  const required = json.extensionsRequired?.find(
    (name) => /compression|_mesh_(?!quantization|gpu)/.test(name) && name !== MESHOPT,
  );
  if (required) refuse(`it needs the extension ${required}, which is not read. Export it without that.`);
  json.extensionsUsed = json.extensionsUsed?.filter((name) => name === MESHOPT || name === INSTANCING);
  json.materials = json.materials?.map(({ name }, index) => ({ name: name ?? `material${index}` }));
  json.extensionsRequired = json.images = json.textures = json.animations = undefined;
}

async function parse(file: JSONDocument): Promise<Document> {
  const io = new ClosedIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions([EXTMeshGPUInstancing]);
  if (file.json.extensionsUsed?.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerExtensions([EXTMeshoptCompression]).registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
  return io.readJSON(file).catch((error: Error) => refuse(`it is not valid glTF: ${error.message}`));
}

const NAMES: Record<string, string | undefined> = {
  POSITION: "position",
  NORMAL: "normal",
  TANGENT: "tangent",
  TEXCOORD: "uv",
  COLOR: "color",
  JOINTS: "joints",
  WEIGHTS: "weights",
};

function nameOf(semantic: string): string {
  const [, stem = "", set] = /^([A-Z]+)(?:_(\d+))?$/.exec(semantic) ?? [];
  return NAMES[stem] ? NAMES[stem] + (Number(set) || "") : semantic;
}

function columnOf(accessor: Accessor): Column {
  const [stored, size, type] = [accessor.getArray()!, accessor.getElementSize(), accessor.getComponentType()];
  if (stored instanceof Float32Array) return { data: stored, size };
  const data = Float64Array.from(stored);
  return {
    data: accessor.getNormalized() ? data.map((code) => MathUtils.decodeNormalizedInt(code, type)) : data,
    size,
  };
}

const times = (a: number[], b: number[]): number[] =>
  a.map((_, at) => [0, 1, 2, 3].reduce((sum, step) => sum + a[step * 4 + (at % 4)] * b[at - (at % 4) + step], 0));

function matricesOf(node: Node): number[][] {
  const [world, instances] = [node.getWorldMatrix(), node.getExtension<InstancedMesh>(INSTANCING)];
  if (!instances) return [world];
  return Array.from({ length: instances.listAttributes()[0]?.getCount() ?? 0 }, (_, index) => {
    const read = <T extends number[]>(semantic: string, value: T): T =>
      instances.getAttribute(semantic)?.getElement(index, value) ?? value;
    const [place, turn, scale] = [
      read<vec3>("TRANSLATION", [0, 0, 0]),
      read<vec4>("ROTATION", [0, 0, 0, 1]),
      read<vec3>("SCALE", [1, 1, 1]),
    ];
    return times(world, MathUtils.compose(place, turn, scale, [...IDENTITY] as mat4));
  });
}

/** In the scene that a viewer would show. */
function placesOf(document: Document): Map<Mesh | null, number[][]> {
  const [root, places] = [document.getRoot(), new Map<Mesh | null, number[][]>()];
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  for (const top of scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode())) {
    top.traverse((node) => {
      const known = places.get(node.getMesh()) ?? [];
      for (const matrix of matricesOf(node)) known.push(matrix);
      places.set(node.getMesh(), known);
    });
  }
  if (root.listNodes().length === 0) for (const mesh of root.listMeshes()) places.set(mesh, [IDENTITY]);
  return places;
}

function partOf(primitive: Primitive, name: string, matrices: number[][]): Part {
  const columns = new Map(
    primitive.listSemantics().map((semantic) => [nameOf(semantic), columnOf(primitive.getAttribute(semantic)!)]),
  );
  const [rows, stored] = [rowsOf(columns), primitive.getIndices()?.getArray()];
  for (const [key, { data, size }] of columns) {
    if (data.length !== rows * size)
      refuse(`in the mesh "${name}", ${key} has ${data.length / size} values for ${rows} vertices.`);
  }
  const indices = stored ? Uint32Array.from(stored) : undefined;
  const place = indices?.findIndex((index) => index >= rows) ?? -1;
  if (place >= 0)
    refuse(`in the mesh "${name}", index ${indices![place]}, at place ${place}, is past the ${rows} vertices.`);
  return { name, mode: primitive.getMode(), material: primitive.getMaterial()?.getName(), matrices, columns, indices };
}

/** The parser would skip such an attribute, or draw without indices. */
function checkReferences({ meshes = [], accessors = [] }: GLTF.IGLTF): void {
  for (const { attributes = {}, indices } of meshes.flatMap(({ primitives = [] }) => primitives)) {
    const missing = [...Object.values(attributes), indices].find((index) => index !== undefined && !accessors[index]);
    if (missing !== undefined) refuse(`a primitive names accessor ${missing}, but there are ${accessors.length}.`);
  }
}

export async function readGltf(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  const file = await openGltf(bytes, surroundings);
  const { meshes = [], skins, animations, extensionsUsed } = file.json;
  const others = {
    "morph targets": meshes.some(({ primitives }) => primitives?.some(({ targets }) => targets?.length)),
    "the skin's matrices": skins?.length,
    animations: animations?.length,
    "texture transforms": extensionsUsed?.includes("KHR_texture_transform"),
  };
  keepGeometry(file.json);
  checkReferences(file.json);
  const document = await parse(file);
  const places = placesOf(document);
  const parts = document
    .getRoot()
    .listMeshes()
    .flatMap((mesh) => mesh.listPrimitives().map((own) => partOf(own, mesh.getName(), places.get(mesh) ?? [])));
  return { parts, notPacked: Object.entries(others).flatMap(([name, isThere]) => (isThere ? name : [])), notes: [] };
}
