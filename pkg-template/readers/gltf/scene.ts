// Where the scene that a viewer would show places each mesh.
import { MathUtils, type GLTF, type mat4, type Node, type vec3, type vec4 } from "@gltf-transform/core";
import type { InstancedMesh } from "@gltf-transform/extensions";
import { IDENTITY, refuse } from "../model.ts";
import { INSTANCING, VISIBILITY } from "./schema.ts";

/** Of nodes and instances, times the primitives of their meshes. Each is a matrix in the mesh file. */
const MAX_DRAWS = 2_000_000;

export interface Places {
  /** Of the nodes with no skin. */
  rigid: number[][];
  skinned: number[][];
}

/** Refuses what is no forest, and gives the nodes that have no parent. */
function rootsOf(nodes: GLTF.INode[]): number[] {
  const parents = nodes.map(() => new Set<number>());
  nodes.forEach(({ children = [] }, parent) => children.forEach((child) => parents[child].add(parent)));
  const roots = [...nodes.keys()].filter((index) => parents[index].size === 0);
  const twice = parents.findIndex(({ size }) => size > 1);
  const twoParents = [...(parents[twice] ?? [])];
  // Takes away node after node that has no parent left. Each of the others is in a circle, or below one.
  const freed = [...roots];
  for (const parent of freed)
    for (const child of nodes[parent].children ?? [])
      if (parents[child].delete(parent) && parents[child].size === 0) freed.push(child);
  let index = parents.findIndex(({ size }) => size > 0);
  if (index >= 0) {
    for (const seen = new Set<number>(); !seen.has(index); [index] = parents[index]) seen.add(index);
    refuse(`node ${index} is its own descendant: its children lead in a circle.`);
  }
  if (twice >= 0) refuse(`node ${twice} is a child of both node ${twoParents[0]} and node ${twoParents[1]}.`);
  return roots;
}

function times(a: number[], b: number[]): number[] {
  return a.map((_, at) => {
    const [row, column] = [at % 4, at - (at % 4)];
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

/** The parser keeps a matrix as a translation, a rotation and a scale, which fails for a shear or a scale of 0. */
function localMatrix(node: Node, stated: number[] | undefined): number[] {
  const composed = node.getMatrix();
  const slack = 1e-6 * Math.max(...(stated ?? []).slice(0, 12).map(Math.abs));
  return stated?.some((number, at) => !(Math.abs(number - composed[at]) <= slack)) ? stated : composed;
}

const instanceCount = (instances: InstancedMesh): number => instances.listAttributes()[0]?.getCount() ?? 0;

function instanceMatrices(instances: InstancedMesh, world: number[]): number[][] {
  return Array.from({ length: instanceCount(instances) }, (_, index) => {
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

/** For each mesh. `parsed` has the parser's node for each of the file's. It loops, since a chain may be long. */
export function placesOf({ nodes = [], meshes = [], scenes = [], scene = 0 }: GLTF.IGLTF, parsed: Node[]): Places[] {
  const places = meshes.map((): Places => ({ rigid: nodes.length === 0 ? [IDENTITY] : [], skinned: [] }));
  const [roots, shown] = [rootsOf(nodes), scenes[scene] ?? (scenes[0] as GLTF.IScene | undefined)];
  const tops = new Set(shown ? shown.nodes : roots);
  const waiting = [...tops].reverse().map((index): [number, number[]] => [index, IDENTITY]);
  let draws = 0;
  while (waiting.length > 0) {
    const [index, above] = waiting.pop()!;
    const { mesh, skin, matrix, children, extensions } = nodes[index];
    if ((extensions?.[VISIBILITY] as { visible?: boolean } | undefined)?.visible === false) continue;
    const world = times(above, localMatrix(parsed[index], matrix));
    for (const child of [...new Set(children)].reverse()) if (!tops.has(child)) waiting.push([child, world]);
    if (mesh === undefined) continue;
    const instances = parsed[index].getExtension<InstancedMesh>(INSTANCING);
    draws += (instances ? instanceCount(instances) : 1) * (meshes[mesh].primitives?.length || 1);
    if (draws > MAX_DRAWS)
      refuse(`at node ${index}, its nodes times their primitives pass the limit of ${MAX_DRAWS}. Split it.`);
    for (const placed of instances ? instanceMatrices(instances, world) : [world]) {
      if (!placed.every(Number.isFinite)) refuse(`node ${index} is placed by a matrix that is not finite.`);
      places[mesh][skin === undefined ? "rigid" : "skinned"].push(placed);
    }
  }
  return places;
}
