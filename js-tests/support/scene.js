// A skinned mesh with every kind of attribute that `fit` treats in its own way.
import { directions } from "./directions.js";
import { seeded } from "./formats.js";

export function skinnedMesh(count, seed = 1) {
  const random = seeded(seed);
  const normal = directions(count).slice(0, count);
  const column = (valueOf) => normal.map(valueOf);
  const weights = column(() => [random(), random(), random() / 4, 0]);
  return {
    position: column(() => [random() * 40 - 7, random() * 3 + 100, 2.5]),
    normal,
    tangent: column(([x, y, z], row) => [y, z, x, row % 3 ? 1 : -1]),
    uv: column(() => [random(), random() * 2 - 1]),
    joints: column(() => [20, 3, 1, 0].map((most) => Math.round(random() * most))),
    weights: weights.map((value) => value.map((weight) => weight / value.reduce((sum, own) => sum + own))),
  };
}

export const boundsAt = (error) => ({
  position: { error: error * 10, remap: true },
  normal: { error, direction: true },
  tangent: { error, direction: true },
  uv: { error },
  joints: { integer: true },
  weights: { error, sumToOne: true },
});
