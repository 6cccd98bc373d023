// What a glTF file has beside its parts, in words for the report.
import type { Accessor, GLTF, Node } from "@gltf-transform/core";
import { READ } from "./extensions.ts";
import { localMatrix, times } from "./scene.ts";
import { INSTANCING } from "./schema.ts";

/** The keys of each kind of object that are read, or that have no bearing on geometry. Any other is listed. */
const SETTLED = {
  file: "asset buffers bufferViews accessors meshes nodes scenes scene extensionsUsed extensionsRequired materials textures images samplers cameras",
  scene: "nodes",
  node: "children mesh matrix translation rotation scale skin weights camera",
  mesh: "primitives weights",
  primitive: "attributes indices material mode targets",
};
const SETTLED_ANYWHERE = ["name", "extras", "extensions"];
const INSTANCE_PLACES = ["TRANSLATION", "ROTATION", "SCALE"];

const WORDS: Record<string, string | undefined> = { skins: "the skin's matrices" };

const keysOf = (value: unknown): string[] => (typeof value === "object" && value ? Object.keys(value) : []);

function untakenIn(objects: GLTF.IProperty[], settled: string): string[] {
  const known = new Set([...settled.split(" "), ...SETTLED_ANYWHERE]);
  const isEmpty = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);
  return objects.flatMap((object) => [
    ...Object.entries(object).flatMap(([key, value]) => (known.has(key) || isEmpty(value) ? [] : (WORDS[key] ?? key))),
    ...keysOf(object.extensions).filter((name) => !READ.includes(name)),
  ]);
}

export function untakenOf(json: GLTF.IGLTF): string[] {
  const { meshes = [], nodes = [], scenes = [] } = json;
  const ofInstances = nodes.flatMap(({ extensions }) =>
    keysOf((extensions?.[INSTANCING] as GLTF.IMeshPrimitive | undefined)?.attributes),
  );
  const untaken = [
    ...untakenIn(
      meshes.flatMap(({ primitives = [] }) => primitives),
      SETTLED.primitive,
    ),
    ...untakenIn(meshes, SETTLED.mesh),
    ...untakenIn(nodes, SETTLED.node),
    ...untakenIn(scenes, SETTLED.scene),
    ...untakenIn([json], SETTLED.file).sort().reverse(),
    ...ofInstances.filter((name) => !INSTANCE_PLACES.includes(name)).map((name) => `${name} of the instances`),
    ...(scenes.length > 1 ? ["the other scenes"] : []),
  ];
  return [...new Set(untaken)];
}

/** A viewer shows the shape with the default weights applied. */
export function morphNotes({ meshes = [], nodes = [] }: GLTF.IGLTF): string[] {
  const hasWeight = [...meshes, ...nodes].some(({ weights }) => Array.isArray(weights) && weights.some(Boolean));
  return hasWeight
    ? ["A morph target's default weight is not zero, so the shape at rest differs from the positions."]
    : [];
}

/** By how much a skin at rest scales its mesh. gltfpack keeps a skinned mesh's size there. */
function scaleOf(
  skin: GLTF.ISkin | null,
  nodes: GLTF.INode[],
  parentOf: Map<number, number>,
  parsed: Node[],
  accessors: Accessor[],
): number {
  const inverseBinds = accessors[skin?.inverseBindMatrices ?? -1] as Accessor | undefined;
  if (inverseBinds?.getType?.() !== "MAT4") return 1;
  let matrix = inverseBinds.getElement(0, [] as number[]);
  for (let joint = skin?.joints?.[0]; typeof joint === "number" && nodes[joint]; joint = parentOf.get(joint)) {
    matrix = times(localMatrix(parsed[joint], nodes[joint].matrix), matrix);
  }
  return Math.hypot(matrix[0], matrix[1], matrix[2]);
}

export function skinNotes({ skins, nodes = [] }: GLTF.IGLTF, parsed: Node[], accessors: Accessor[]): string[] {
  if (!Array.isArray(skins)) return [];
  const parentOf = new Map(
    nodes.flatMap(({ children = [] }, parent) => children.map((child) => [child, parent] as const)),
  );
  const scale = skins
    .map((skin) => scaleOf(skin, nodes, parentOf, parsed, accessors))
    .find((each) => Math.abs(each - 1) > 0.01);
  if (scale === undefined) return [];
  const problem = "The positions and bounds are not at the model's size until the skin is applied";
  return [`${problem}, which scales them by ${Number(scale.toPrecision(3))}.`];
}
