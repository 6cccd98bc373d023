// The morph targets of a mesh: those that --morph asks for are packed, and the others are applied at their weights.
import type { GLTF } from "@gltf-transform/core";
import type { MeshMorph } from "../../../types/mesh-file.ts";
import type { Job } from "../../job.ts";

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
function chosenTargets(mesh: GLTF.IMesh, wanted: Job["morphs"] = []): number[] {
  const names = namesOf(mesh);
  if (wanted === "all") return [...names.keys()];
  return wanted.map((name) => (names.includes(name) ? names.indexOf(name) : Object.keys(names).indexOf(name)));
}

export const leavesTargets = (mesh: GLTF.IMesh, wanted: Job["morphs"]): boolean =>
  new Set(chosenTargets(mesh, wanted).filter((target) => target >= 0)).size < namesOf(mesh).length;

/** For each target. `node` draws the mesh, and may have weights of its own. */
export const weightsOf = (mesh: GLTF.IMesh, node: GLTF.INode | undefined): number[] =>
  namesOf(mesh).map((_, target) => Number((node?.weights ?? mesh.weights)?.[target]) || 0);

export function morphsOf(
  mesh: GLTF.IMesh,
  { targets }: GLTF.IMeshPrimitive,
  weights: number[],
  wanted: Job["morphs"],
): Record<"packed" | "applied", Morph[]> {
  const names = namesOf(mesh);
  const chosen = chosenTargets(mesh, wanted);
  const morphOf = (target: number, at: number): Morph => ({
    name: names[target] ?? wanted![at],
    weight: weights[target] ?? 0,
    accessors: targets?.[target] ?? {},
  });
  const applied = [...names.keys()].filter((target) => weights[target] !== 0 && !chosen.includes(target));
  return { packed: chosen.map(morphOf), applied: applied.map(morphOf) };
}
