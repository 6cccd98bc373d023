// The morph targets that --morph asks for.
import type { GLTF } from "@gltf-transform/core";
import type { MeshMorph } from "../../types/mesh-file.ts";
import type { Surroundings } from "../model.ts";

export interface Morph extends MeshMorph {
  /** The accessor of each semantic. It is empty in a mesh that lacks this target. */
  accessors: Record<string, number>;
}

/** By a convention of all exporters, the names are in the mesh's `extras`. */
function namesOf({ extras, primitives = [] }: GLTF.IMesh): string[] {
  const stated: unknown = (extras as { targetNames?: unknown } | null | undefined)?.targetNames;
  const count = primitives.reduce(
    (most, { targets }) => Math.max(most, Array.isArray(targets) ? targets.length : 0),
    0,
  );
  return Array.from({ length: count }, (_, at) =>
    Array.isArray(stated) && typeof stated[at] === "string" ? stated[at] : `${at}`,
  );
}

/** All that --morph may say for this file. */
export const morphNamesOf = (meshes: GLTF.IMesh[]): string[] => {
  const names = meshes.map(namesOf);
  return [...new Set([...names.flat(), ...names.flatMap((each) => Object.keys(each))])];
};

/** For each attribute's suffix, the number of the mesh's target, or -1. */
export function chosenTargets(mesh: GLTF.IMesh, wanted: Surroundings["morphs"] = []): number[] {
  const names = namesOf(mesh);
  if (wanted === "all") return [...names.keys()];
  return wanted.map((name) => (names.includes(name) ? names.indexOf(name) : Object.keys(names).indexOf(name)));
}

export const leavesTargets = (mesh: GLTF.IMesh, wanted: Surroundings["morphs"]): boolean =>
  new Set(chosenTargets(mesh, wanted).filter((target) => target >= 0)).size < namesOf(mesh).length;

/** `node` draws the mesh, and may have weights of its own. */
export function morphsOf(
  mesh: GLTF.IMesh,
  { targets }: GLTF.IMeshPrimitive,
  node: GLTF.INode | undefined,
  wanted: "all" | string[],
): Morph[] {
  const names = namesOf(mesh);
  const weights = node?.weights ?? mesh.weights;
  return chosenTargets(mesh, wanted).map((target, at) => ({
    name: names[target] ?? wanted[at],
    weight: Number(weights?.[target]) || 0,
    accessors: targets?.[target] ?? {},
  }));
}
