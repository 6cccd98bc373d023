// The box of a scene: of every part's positions, under each of its matrices.
import { boxOf, type Box, type Numbers } from "./box.ts";
import type { Span } from "./model.ts";

/** A coordinate in the world is x, y and z times the first three numbers, plus the fourth. */
type Axis = number[];

/** With x, y and z, or `undefined` if there is no finite position. */
export function spatialBox(positions: Numbers, span: Span): Box | undefined {
  const { min, max } = boxOf(positions, span);
  const [low, high] = [min, max].map((item) => [0, 1, 2].map((axis) => item[axis] ?? 0));
  return low.every((least, axis) => least <= high[axis]) ? { min: low, max: high } : undefined;
}

function reachOfBox({ min, max }: Box, axis: Axis): number {
  const along = (at: number): number => Math.max(axis[at] * min[at], axis[at] * max[at]);
  return along(0) + along(1) + along(2) + axis[3];
}

function reachOfRows({ data, size }: Numbers, { indices, first, count }: Span, [a, b, c, d]: Axis): number {
  let reach = -Infinity;
  for (let at = first; at < first + count; at++) {
    const start = (indices ? indices[at] : at) * size;
    const along = a * data[start] + (size > 1 ? b * data[start + 1] : 0) + (size > 2 ? c * data[start + 2] : 0) + d;
    if (along > reach && along < Infinity) reach = along;
  }
  return reach;
}

/** `undefined` if the scene shows nothing. */
export function sceneBox(positions: Numbers, parts: (Span & { matrices: number[][] })[]): Box | undefined {
  const boxed = parts.flatMap(({ matrices, ...span }) => {
    const box = matrices.length > 0 ? spatialBox(positions, span) : undefined;
    return box ? { span, box, matrices } : [];
  });
  if (boxed.length === 0) return undefined;
  // A turned box reaches further than its rows do, so those are read too, but only while a box could still win.
  const farthest = (row: number, sign: number): number => {
    const axisOf = (matrix: number[]): Axis => [0, 4, 8, 12].map((column) => sign * matrix[column + row]);
    const draws = boxed.flatMap((part) =>
      part.matrices.map((matrix) => ({ part, matrix, atMost: reachOfBox(part.box, axisOf(matrix)) })),
    );
    let best = -Infinity;
    for (const { part, matrix, atMost } of draws.sort((a, b) => b.atMost - a.atMost)) {
      if (atMost <= best) break;
      const isTurned = axisOf(matrix).slice(0, 3).filter(Boolean).length > 1;
      best = Math.max(best, isTurned ? reachOfRows(positions, part.span, axisOf(matrix)) : atMost);
    }
    return sign * best;
  };
  return { min: [0, 1, 2].map((row) => farthest(row, -1)), max: [0, 1, 2].map((row) => farthest(row, 1)) };
}

/** By how much a matrix can enlarge the error of a coordinate. */
export const growthOf = (matrix: number[]): number =>
  Math.max(...[0, 1, 2].map((row) => Math.abs(matrix[row]) + Math.abs(matrix[row + 4]) + Math.abs(matrix[row + 8])));
