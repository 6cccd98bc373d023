// Tightens a relative bound until it holds for every input, every part and every node.
import type { FitBound } from "../index.ts";
import { boxOf, extentOf, type Numbers } from "../readers/box.ts";
import { sceneBox } from "./scene-box.ts";
import type { Share, Geometry } from "./geometry.ts";

/** The length that a bound's share must be taken of, for the parts of one input. */
export type Yardstick = (column: Numbers, geometry: Geometry, share: Share) => number;

/** By how much a matrix can enlarge the error of a coordinate. */
const growthOf = (matrix: number[]): number =>
  Math.max(...[0, 1, 2].map((row) => Math.abs(matrix[row]) + Math.abs(matrix[row + 4]) + Math.abs(matrix[row + 8])));

/** The scene's extent, as long as it is in the space of the mesh that is enlarged most. */
export const sceneInMeshSpace: Yardstick = (positions, { indices }, { parts }) => {
  const box = sceneBox(positions, indices, parts);
  const growth = parts.reduce(
    (most, { matrices }) => matrices.reduce((item, matrix) => Math.max(item, growthOf(matrix)), most),
    0,
  );
  // A single point asks for nothing.
  return (box && growth > 0 && extentOf(box) / growth) || Infinity;
};

/** A texture spans 1, so a part that has less of it needs no finer steps. */
export const smallestPartOrTexture: Yardstick = (uvs, { indices }, { parts }) =>
  parts.reduce((least, part) => Math.min(least, Math.max(extentOf(boxOf(uvs, { ...part, indices })), 1)), Infinity);

/** What an input's rows span. One that lacks the attribute, or has one value, asks for nothing. */
export const inputExtent: Yardstick = (column, _, { rows }) => extentOf(boxOf(column, rows)) || Infinity;

/** A quarter turn that a file has as a quaternion is a hair off. */
const SLACK = 1 + 1e-6;

/** The shortest of the yardsticks, over these inputs. */
export function leastLength(column: Numbers, geometry: Geometry, shares: Share[], yardsticks: Yardstick[]): number {
  const lengths = shares.flatMap((share) => yardsticks.map((yardstick) => yardstick(column, geometry, share)));
  return lengths.reduce((shortest, length) => Math.min(shortest, length), Infinity);
}

/** `bound` is relative. It stays as it is unless a yardstick is shorter than the extent of all rows. */
export function tightened(bound: FitBound, column: Numbers, geometry: Geometry, yardsticks: Yardstick[]): FitBound {
  const least = leastLength(column, geometry, geometry.shares ?? [], yardsticks);
  const isShorter = least * SLACK < extentOf(boxOf(column));
  return isShorter ? { ...bound, error: Number(bound.error) * least, relative: undefined } : bound;
}
