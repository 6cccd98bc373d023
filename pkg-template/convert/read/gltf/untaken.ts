// What a glTF file has beside its parts, in words for the report.
import type { GLTF } from "@gltf-transform/core";
import { READ } from "./extensions.ts";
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

const inWords = (key: string): string => (key === "skins" ? "the skin's matrices" : key);

const keysOf = (value: unknown): string[] => (typeof value === "object" && value ? Object.keys(value) : []);

function untakenIn(objects: GLTF.IProperty[], settled: string): string[] {
  const known = new Set([...settled.split(" "), ...SETTLED_ANYWHERE]);
  const isEmpty = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);
  return objects.flatMap((object) => [
    ...Object.entries(object).flatMap(([key, value]) => (known.has(key) || isEmpty(value) ? [] : inWords(key))),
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
