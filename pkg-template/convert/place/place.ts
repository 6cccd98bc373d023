// Makes positions and matrices relative to an origin: place = origin + matrix × position.
import { mat4 } from "gl-matrix";
import type { Job } from "../job.ts";
import { boxOf, centreOf } from "../model/box.ts";
import { isIdentity, type Column, type JoinedModel, type JoinedPart } from "../model/model.ts";
import { badUsage } from "../problem.ts";
import { farMiddleOf, originOf, ZERO } from "./origin.ts";

/** What is taken off the rows that these parts share. The matrices get the rest. */
function shiftOf(parts: JoinedPart[], position: Column, origin: number[]): number[] {
  // A skin's own matrices expect the rows where they are.
  if (parts.some(({ skin }) => skin)) return ZERO;
  const box = boxOf(position, parts[0].rows);
  const matrices = parts.flatMap((part) => part.matrices);
  // Rows that the scene does not show have no matrix to make up for a shift. They follow those that lie near them.
  const isNearZero = centreOf(box).every((middle, axis) => Math.abs(middle) <= Math.abs(middle - origin[axis]));
  if (matrices.length === 0 && isNearZero) return ZERO;
  const shift = matrices.every(isIdentity) ? origin : farMiddleOf(box);
  return shift.map((number, axis) => (axis < position.size ? number : 0));
}

function shiftRows(position: Column, { rows: { first, count } }: JoinedPart, shift: number[]): void {
  if (!shift.some(Boolean)) return;
  if (position.data instanceof Float32Array) position.data = new Float64Array(position.data);
  const { data, size } = position;
  for (let axis = 0; axis < Math.min(size, 3); axis++)
    for (let row = first; row < first + count; row++) data[row * size + axis] -= shift[axis];
}

/** Gives the origin, unless it is zero. */
export function place(model: JoinedModel, job: Job): number[] | undefined {
  const position = model.columns.get("position");
  if (!position && job.origin?.some(Boolean)) throw badUsage("--origin needs a position, and the input has none.");
  const origin = position && (job.origin ?? originOf(model, position, job));
  if (!position || !origin?.some(Boolean)) return undefined;
  const sharers = new Map<number, JoinedPart[]>(model.parts.map(({ rows }) => [rows.first, []]));
  for (const part of model.parts) sharers.get(part.rows.first)!.push(part);
  for (const parts of sharers.values()) {
    const shift = shiftOf(parts, position, origin);
    shiftRows(position, parts[0], shift);
    const moved = (matrix: number[]): number[] =>
      (mat4.translate([], matrix, shift) as number[]).map((number, at) => number - (origin[at - 12] ?? 0));
    for (const part of parts) part.matrices = part.matrices.map(moved);
  }
  model.notes.push(`Positions, matrices and bounds are relative to the origin ${origin.join(",")}.`);
  return origin;
}
