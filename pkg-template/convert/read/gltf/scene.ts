// Where the scene that a viewer would show places each mesh.
import type { Accessor, GLTF } from "@gltf-transform/core";
import { mat4 } from "gl-matrix";
import { refuse } from "../../problem.ts";
import { INSTANCING, RTC, VISIBILITY } from "./schema.ts";

/** Of nodes and instances, times the primitives of their meshes. Each is a matrix in the mesh file. */
const MAX_DRAWS = 2_000_000;

export interface Place {
  /** Left out in a file that has no nodes. */
  node?: number;
  matrix: number[];
}

/** Nodes that only lead to a mesh may be passed this many times in all. */
const MAX_VISITS = MAX_DRAWS * 4;

const childrenOf = ({ children }: GLTF.INode): number[] => [...new Set(children)];

/** All nodes, each after its parents, and those that have no parent. It refuses a circle. */
function orderOf(nodes: GLTF.INode[]): { order: number[]; roots: number[] } {
  const parents = nodes.map(() => new Set<number>());
  nodes.forEach((node, parent) => childrenOf(node).forEach((child) => parents[child].add(parent)));
  const roots = [...nodes.keys()].filter((index) => parents[index].size === 0);
  // Takes away node after node that has no parent left. Each of the others is in a circle, or below one.
  const order = [...roots];
  for (const parent of order) {
    for (const child of childrenOf(nodes[parent])) {
      parents[child].delete(parent);
      if (parents[child].size === 0) order.push(child);
    }
  }
  let index = parents.findIndex(({ size }) => size > 0);
  if (index < 0) return { order, roots };
  const seen = new Set<number>();
  while (!seen.has(index)) {
    seen.add(index);
    [index] = parents[index];
  }
  return refuse(`node ${index} is its own descendant: its children lead in a circle.`);
}

const times = (a: number[], b: number[]): number[] => mat4.multiply([], a, b) as number[];

const localMatrix = ({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: GLTF.INode): number[] => matrix ?? (mat4.fromRotationTranslationScale([], rotation, translation, scale) as number[]);

/** The accessor of each semantic of a node's instances. */
const instancesOf = ({ extensions }: GLTF.INode): Record<string, number> | undefined =>
  (extensions?.[INSTANCING] as GLTF.IMeshPrimitive | undefined)?.attributes;

function copiesOf(node: GLTF.INode, accessors: Accessor[]): number {
  const instances = instancesOf(node);
  return instances ? (accessors[Object.values(instances)[0]]?.getCount() ?? 0) : 1;
}

function instanceMatrices(node: GLTF.INode, accessors: Accessor[], world: number[]): number[][] {
  const instances = instancesOf(node);
  if (!instances) return [world];
  return Array.from({ length: copiesOf(node, accessors) }, (_, index) => {
    const read = (semantic: string): number[] | undefined => accessors[instances[semantic]]?.getElement(index, []);
    return times(
      world,
      localMatrix({ translation: read("TRANSLATION"), rotation: read("ROTATION"), scale: read("SCALE") }),
    );
  });
}

/** Cesium adds the centre after it has turned y-up to z-up, so it is turned back into glTF's frame here. */
function rootMatrix({ extensions }: GLTF.IGLTF): number[] {
  const [x, y, z] = (extensions?.[RTC] as { center: number[] } | undefined)?.center ?? [0, 0, 0];
  return localMatrix({ translation: [x, z, 0 - y] });
}

const isHidden = ({ extensions }: GLTF.INode): boolean =>
  (extensions?.[VISIBILITY] as { visible?: boolean } | undefined)?.visible === false;

/** For each mesh. It loops, since a chain may be long. */
export function placesOf(json: GLTF.IGLTF, accessors: Accessor[]): Place[][] {
  const { nodes = [], meshes = [], scenes = [], scene = 0 } = json;
  const { order, roots } = orderOf(nodes);
  const shown = scenes[scene] ?? (scenes[0] as GLTF.IScene | undefined);
  const tops = new Set(shown ? shown.nodes : roots);
  const below = nodes.map((node) => childrenOf(node).filter((child) => !tops.has(child)));

  // A node is drawn once under each parent, so a few nodes can make very many draws. They are counted first.
  const draws = nodes.map(() => 0);
  const visits = nodes.map(() => 0);
  const sumOf = (counts: number[], indices: number[]): number => indices.reduce((sum, index) => sum + counts[index], 0);
  for (const index of order.reverse().filter((index) => !isHidden(nodes[index]))) {
    const { mesh } = nodes[index];
    const copies = copiesOf(nodes[index], accessors);
    draws[index] =
      sumOf(draws, below[index]) + (mesh === undefined ? 0 : copies * (meshes[mesh].primitives?.length || 1));
    visits[index] = draws[index] > 0 ? sumOf(visits, below[index]) + 1 : 0;
  }
  if (sumOf(draws, [...tops]) > MAX_DRAWS || sumOf(visits, [...tops]) > MAX_VISITS + nodes.length)
    refuse(`its nodes times their primitives pass the limit of ${MAX_DRAWS}. Split it.`);

  const places = meshes.map((): Place[] => (nodes.length === 0 ? [{ matrix: rootMatrix(json) }] : []));
  const waiting = [...tops].reverse().map((index): [number, number[]] => [index, rootMatrix(json)]);
  while (waiting.length > 0) {
    const [index, above] = waiting.pop()!;
    if (draws[index] === 0) continue;
    const { mesh } = nodes[index];
    const world = times(above, localMatrix(nodes[index]));
    for (const child of [...below[index]].reverse()) waiting.push([child, world]);
    if (mesh === undefined) continue;
    for (const placed of instanceMatrices(nodes[index], accessors, world)) {
      if (!placed.every(Number.isFinite)) refuse(`node ${index} is placed by a matrix that is not finite.`);
      places[mesh].push({ node: index, matrix: placed });
    }
  }
  return places;
}

/** By how much each skin at rest scales its mesh. gltfpack keeps a skinned mesh's size there. */
export function skinScales({ skins, nodes = [] }: GLTF.IGLTF, accessors: Accessor[]): number[] {
  const parentOf = new Map(
    nodes.flatMap(({ children = [] }, parent) => children.map((child) => [child, parent] as const)),
  );
  return (Array.isArray(skins) ? skins : []).map((skin: GLTF.ISkin | null) => {
    const inverseBinds = accessors[skin?.inverseBindMatrices ?? -1] as Accessor | undefined;
    if (inverseBinds?.getType?.() !== "MAT4") return 1;
    let matrix = inverseBinds.getElement(0, [] as number[]);
    for (let joint = skin?.joints?.[0]; typeof joint === "number" && nodes[joint]; joint = parentOf.get(joint))
      matrix = times(localMatrix(nodes[joint]), matrix);
    return Math.hypot(matrix[0], matrix[1], matrix[2]);
  });
}
