// The meshes, as the plain objects that any program might have.
import bunny from "bunny";

export type Vertex = { position: number[]; normal: number[] };

const AXES = [0, 1, 2];

const unit = (vector: number[]): number[] => vector.map((part) => part / Math.hypot(...vector));

/** As long as twice the triangle's area. */
function faceNormal([a, b, c]: number[][]): number[] {
  const [u, v] = [b, c].map((corner) => AXES.map((axis) => corner[axis] - a[axis]));
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

export function makeBunny(): { vertices: Vertex[]; cells: number[][] } {
  const { positions, cells } = bunny;
  const sums = positions.map(() => [0, 0, 0]);
  for (const cell of cells) {
    const normal = faceNormal(cell.map((index) => positions[index]));
    for (const index of cell) for (const axis of AXES) sums[index][axis] += normal[axis];
  }
  return { vertices: positions.map((position, index) => ({ position, normal: unit(sums[index]) })), cells };
}

/** A tetrahedron with flat faces. */
export function makeShard(): Vertex[] {
  const a = [1, 1, 1];
  const b = [1, -1, -1];
  const c = [-1, 1, -1];
  const d = [-1, -1, 1];
  const faces = [
    [a, b, c],
    [a, c, d],
    [a, d, b],
    [b, d, c],
  ];
  return faces.flatMap((face) => face.map((position) => ({ position, normal: unit(faceNormal(face)) })));
}

export type SkinnedVertex = Vertex & { joints: number[]; weights: number[] };

/** A tapering tube from y = 0 to y = `bones`, each ring following the four nearest bones. */
export function makeTentacle(bones: number): { vertices: SkinnedVertex[]; cells: number[][] } {
  const rings = 96;
  const sides = 32;
  const vertices: SkinnedVertex[] = [];
  const cells: number[][] = [];
  for (let ring = 0; ring <= rings; ring++) {
    const y = (ring / rings) * bones;
    const radius = Math.sqrt(1 - ring / rings) * (0.8 + 0.05 * Math.sin(ring * 0.8)) * Math.min(ring, 1);
    const first = Math.min(Math.max(Math.round(y) - 2, 0), bones - 4);
    const joints = [first, first + 1, first + 2, first + 3];
    const weights = joints.map((joint) => Math.max(1.5 - Math.abs(joint + 0.5 - y), 0) ** 2);
    for (let side = 0; side < sides; side++) {
      const [x, z] = [Math.cos, Math.sin].map((wave) => wave((side / sides) * 2 * Math.PI));
      const normal = unit([x, 0.15 - 0.35 * Math.cos(ring * 0.8), z]);
      vertices.push({ position: [x * radius, y, z * radius], normal, joints, weights });
      const [here, next] = [side, (side + 1) % sides].map((index) => ring * sides + index);
      if (ring < rings) cells.push([here, here + sides, next], [next, here + sides, next + sides]);
    }
  }
  return { vertices, cells };
}
