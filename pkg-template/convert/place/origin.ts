// Whether a scene is too far from zero for float32, and the point that it is then measured from.
import type { AttributeInfo } from "../../index.ts";
import { allowedErrors } from "../bounds/bounds.ts";
import type { Job } from "../job.ts";
import { boxOf, centreOf, extentOf, reachOf, sidesOf, type Box } from "../model/box.ts";
import { HARMLESS_SHARE, losesDigits, roundingAt } from "../model/float32.ts";
import { isIdentity, POINTS, type Column, type JoinedModel } from "../model/model.ts";
import { sceneBox } from "../model/scene-box.ts";

export const ZERO = [0, 0, 0];

/** The share of a bound that float32 may take. */
const ROUNDING_SHARE = 1 / 4;

/** A short number near the middle of a span. */
function roundedMiddle(middle: number, side: number): number {
  const unit = 10 ** Math.floor(Math.log10(side / 4));
  return unit > 0 ? Number((Math.round(middle / unit) * unit).toPrecision(15)) : middle;
}

/** The middle of a box, on the axes where it is further from zero than the box is long. */
export const farMiddleOf = (box: Box, sides = sidesOf(box).fill(extentOf(box))): number[] =>
  ZERO.map((_, axis) =>
    Math.abs(centreOf(box)[axis]) > sides[axis] ? roundedMiddle(centreOf(box)[axis], sides[axis]) : 0,
  );

const positionIn = ({ layout }: Job): AttributeInfo | undefined =>
  layout?.attributes.find(({ name }) => name === "position");

const hasRange = (job: Job): boolean => positionIn(job)?.bias !== undefined;

function isInRange(box: Box, axis: number, job: Job): boolean {
  const { bias = [], scale = [] } = positionIn(job)!;
  return Math.abs(centreOf(box)[axis] - bias[axis]) <= scale[axis];
}

/** Where no matrix moves a part, each axis that needs an origin gets one. */
function originOfRows(model: JoinedModel, position: Column, job: Job): number[] {
  const box = boxOf(position);
  const areOwnUnits = model.parts.every(({ hasOwnUnits, mode }) => hasOwnUnits && mode === POINTS);
  const sides = sidesOf(box).map((side) => (areOwnUnits && side) || extentOf(box));
  const middle = farMiddleOf(box, sides);
  const allowed = middle.some(Boolean) ? allowedErrors("position", model, job) : undefined;
  const needsOne = (axis: number): boolean => {
    // A range of the user's is in the frame in which it holds the rows.
    if (hasRange(job)) return !isInRange(box, axis, job);
    return allowed?.[axis]
      ? roundingAt(reachOf(box)[axis]) > allowed[axis] * ROUNDING_SHARE
      : losesDigits(position, axis, sides[axis]);
  };
  return middle.map((number, axis) => (number !== 0 && needsOne(axis) ? number : 0));
}

function originOfScene(model: JoinedModel, position: Column, job: Job): number[] {
  const box = sceneBox(position, model.parts);
  if (!box || !farMiddleOf(box).some(Boolean)) return ZERO;
  const allowed = (allowedErrors("position", model, job) ?? []).filter(Boolean).map((error) => error * ROUNDING_SHARE);
  if (roundingAt(Math.max(...reachOf(box))) <= Math.min(...allowed, (extentOf(box) || 1) * HARMLESS_SHARE)) return ZERO;
  const rows = boxOf(position);
  if (hasRange(job) && farMiddleOf(rows).some((middle, axis) => middle !== 0 && isInRange(rows, axis, job)))
    return ZERO;
  // The place of a node that carries the scene, such as the centre of CESIUM_RTC, leaves it with no move of its own.
  const carrier = model.parts.flatMap(({ matrices }) => matrices.slice(0, 1))[0].slice(12, 15);
  const isNear = centreOf(box).every((middle, axis) => Math.abs(middle - carrier[axis]) <= extentOf(box) * 2);
  return isNear ? carrier : farMiddleOf(box);
}

export function originOf(model: JoinedModel, position: Column, job: Job): number[] {
  const { integer, format = "" } = job.asked.get("position") ?? {};
  // Integers ask for the file's own numbers.
  if (integer || format.includes("int")) return ZERO;
  const isUnmoved = model.parts.every(({ matrices }) => matrices.every(isIdentity));
  return (isUnmoved ? originOfRows : originOfScene)(model, position, job);
}
