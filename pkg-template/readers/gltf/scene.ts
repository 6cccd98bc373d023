// Where the scene that a viewer would show places each mesh.
import { MathUtils, type GLTF, type mat4, type Node, type vec3, type vec4 } from "@gltf-transform/core";
import type { InstancedMesh } from "@gltf-transform/extensions";
import { IDENTITY, refuse } from "../model.ts";
import { INSTANCING, VISIBILITY } from "./schema.ts";

/** Of nodes and instances, times the primitives of their meshes. Each is a matrix in the mesh file. */
const MAX_DRAWS = 2_000_000;

export interface Place {
  /** Left out in a file that has no nodes. */
  node?: number;
  matrix: number[];
}

export interface Places {
  /** Of the nodes with no skin. */
  rigid: Place[];
  skinned: Place[];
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

export function times(a: number[], b: number[]): number[] {
  return a.map((_, at) => {
    const row = at % 4;
    const column = at - (at % 4);
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

/** The parser keeps a matrix as a translation, a rotation and a scale, which fails for a shear or a scale of 0. */
export function localMatrix(node: Node, stated: number[] | undefined): number[] {
  const composed = node.getMatrix();
  const slack = 1e-6 * Math.max(...(stated ?? []).slice(0, 12).map(Math.abs));
  return stated?.some((number, at) => !(Math.abs(number - composed[at]) <= slack)) ? stated : composed;
}

const instanceCount = (instances: InstancedMesh): number => instances.listAttributes()[0]?.getCount() ?? 0;

function instanceMatrices(instances: InstancedMesh, world: number[]): number[][] {
  return Array.from({ length: instanceCount(instances) }, (_, index) => {
    const read = <T extends number[]>(semantic: string, value: T): T =>
      instances.getAttribute(semantic)?.getElement(index, value) ?? value;
    const place = read<vec3>("TRANSLATION", [0, 0, 0]);
    const turn = read<vec4>("ROTATION", [0, 0, 0, 1]);
    const scale = read<vec3>("SCALE", [1, 1, 1]);
    return times(world, MathUtils.compose(place, turn, scale, [...IDENTITY] as mat4));
  });
}

const isHidden = ({ extensions }: GLTF.INode): boolean =>
  (extensions?.[VISIBILITY] as { visible?: boolean } | undefined)?.visible === false;

/** For each mesh. `parsed` has the parser's node for each of the file's. It loops, since a chain may be long. */
export function placesOf({ nodes = [], meshes = [], scenes = [], scene = 0 }: GLTF.IGLTF, parsed: Node[]): Places[] {
  const { order, roots } = orderOf(nodes);
  const shown = scenes[scene] ?? (scenes[0] as GLTF.IScene | undefined);
  const tops = new Set(shown ? shown.nodes : roots);
  const instancesOf = (index: number): InstancedMesh | null => parsed[index].getExtension<InstancedMesh>(INSTANCING);
  const below = nodes.map((node) => childrenOf(node).filter((child) => !tops.has(child)));

  // A node is drawn once under each parent, so a few nodes can make very many draws. They are counted first.
  const draws = nodes.map(() => 0);
  const visits = nodes.map(() => 0);
  const sumOf = (counts: number[], indices: number[]): number => indices.reduce((sum, index) => sum + counts[index], 0);
  for (const index of order.reverse().filter((index) => !isHidden(nodes[index]))) {
    const { mesh } = nodes[index];
    const instances = instancesOf(index);
    const copies = instances ? instanceCount(instances) : 1;
    draws[index] =
      sumOf(draws, below[index]) + (mesh === undefined ? 0 : copies * (meshes[mesh].primitives?.length || 1));
    visits[index] = draws[index] > 0 ? sumOf(visits, below[index]) + 1 : 0;
  }
  if (sumOf(draws, [...tops]) > MAX_DRAWS || sumOf(visits, [...tops]) > MAX_VISITS + nodes.length)
    refuse(`its nodes times their primitives pass the limit of ${MAX_DRAWS}. Split it.`);

  const places = meshes.map((): Places => ({ rigid: nodes.length === 0 ? [{ matrix: IDENTITY }] : [], skinned: [] }));
  const waiting = [...tops].reverse().map((index): [number, number[]] => [index, IDENTITY]);
  while (waiting.length > 0) {
    const [index, above] = waiting.pop()!;
    if (draws[index] === 0) continue;
    const { mesh, skin, matrix } = nodes[index];
    const world = times(above, localMatrix(parsed[index], matrix));
    for (const child of [...below[index]].reverse()) waiting.push([child, world]);
    if (mesh === undefined) continue;
    const instances = instancesOf(index);
    for (const placed of instances ? instanceMatrices(instances, world) : [world]) {
      if (!placed.every(Number.isFinite)) refuse(`node ${index} is placed by a matrix that is not finite.`);
      places[mesh][skin === undefined ? "rigid" : "skinned"].push({ node: index, matrix: placed });
    }
  }
  return places;
}
