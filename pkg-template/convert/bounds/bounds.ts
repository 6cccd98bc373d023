// The one place that decides an attribute's bound: --fit, or else the flags, or else the file's own digits.
import type { FitBound } from "../../index.ts";
import { isDecided, type Job } from "../job.ts";
import { renameAdvice } from "../join/advice.ts";
import { boxOf, centreOf, extentOf, reachOf, sidesOf } from "../model/box.ts";
import { losesDigits, rangeRounding, ROUNDING, roundingAt } from "../model/float32.ts";
import { parseMorphName, type Column, type JoinedModel } from "../model/model.ts";
import { refuse } from "../problem.ts";
import { flagBound } from "./quantize.ts";
import { isFinite, isWhole } from "./traits.ts";
import { lengthsOf } from "./yardsticks.ts";

/** Just under a half, so that rounding a packed number always finds the file's own. */
const GRID_SHARE = 0.499;

/** A little over half a step of 24 bits. */
const FINEST_SHARE = ROUNDING * 0.505;

/** Above it, float32 does not have every whole number. */
const LARGEST_WHOLE = 2 ** 24;

const isOwnError = ({ error }: FitBound): boolean =>
  [error].flat().every((number) => typeof number === "number" && number >= 0);

/** The absolute error that each component may have. `undefined` if no error bounds it. */
export function allowedErrors(name: string, model: JoinedModel, job: Job): number[] | undefined {
  const { size, steps } = model.columns.get(name)!;
  const asked = job.asked.get(name);
  if (job.layout) return undefined;
  const ofFlags = isDecided(asked) ? undefined : flagBound(name, model.columns, job);
  const bound = ofFlags ?? (isDecided(asked) ? asked! : undefined);
  const ofGrid = steps?.map((step) => step * GRID_SHARE);
  if (!bound) return ofGrid;
  const errors = [bound.error].flat() as number[];
  if (!isOwnError(bound) || ![1, size].includes(errors.length)) return undefined;
  const lengths =
    bound.relative && lengthsOf(name, model, ofFlags ? "usual" : bound.relative === "each" ? "each" : "longest");
  const allowed = Array.from({ length: size }, (_, at) => errors[at % errors.length] * (lengths ? lengths[at] : 1));
  return ofFlags && ofGrid ? allowed.map((error, at) => Math.max(error, ofGrid[at])) : allowed;
}

/** A shader's own rounding comes on top of a range's steps, so they leave room for it where they can. */
function withRoom(errors: number[], column: Column): number[] {
  const box = boxOf(column);
  return errors.map((error, at) => {
    const rounding = rangeRounding(0, sidesOf(box)[at], reachOf(box)[at]) + roundingAt(reachOf(box)[at]);
    return rounding < error / 2 ? error - rounding : error;
  });
}

/** A bound of ours is never refused, so it is no finer than some format can be. */
function withinReach(errors: number[], column: Column, { fitOptions: { target, align } }: Job): number[] {
  const box = boxOf(column);
  // WebGPU has ranges of more than 16 bits only in a bit row.
  const finestOf = (side: number, reach: number): number =>
    target === "webgpu" && align !== "bits" ? Math.min(side / 2 ** 16, roundingAt(reach)) : side * FINEST_SHARE;
  return errors.map((error, at) => Math.max(error, finestOf(sidesOf(box)[at], reachOf(box)[at])));
}

/** With no bound, it keeps what float32 keeps, and is given another form only where that would not be enough. */
function exactBound(name: string, column: Column, job: Job): FitBound {
  if (column.matrix) return { format: column.matrix };
  if (column.data instanceof Float32Array) return {};
  const box = boxOf(column);
  const sides = sidesOf(box);
  const isLarge = Math.max(...reachOf(box)) > LARGEST_WHOLE && isWhole(column);
  const float32 = `float32${column.size > 1 ? `x${column.size}` : ""}` as FitBound["format"];
  if (name === "position") return isLarge ? { format: float32 } : {};
  if (isLarge && Math.max(...box.max) < 2 ** (Math.min(...box.min) < 0 ? 31 : 32) && Math.min(...box.min) >= -(2 ** 31))
    return { integer: true };
  // Times and the like, which lie far from zero.
  const isLost = (side: number, at: number): boolean =>
    side > 0 && Math.abs(centreOf(box)[at]) > side * 2 ** 10 && losesDigits(column, at, side);
  return sides.some(isLost) && isFinite(column)
    ? {
        error: withinReach(
          sides.map(() => 0),
          column,
          job,
        ),
        remap: true,
      }
    : {};
}

/** Says where a bound of ours cost bits, or could not be kept. */
function notesOn(
  name: string,
  model: JoinedModel,
  bound: FitBound | undefined,
  wanted: number[],
  got: number[],
): string[] {
  const missed = wanted.find((error, at) => got[at] > error);
  if (missed !== undefined)
    return [`No format keeps ${name} within ${Number(missed.toPrecision(2))}, so it has the finest.`];
  const times = bound?.relative
    ? (Number(bound.error) * extentOf(boxOf(model.columns.get(name)!))) / Math.max(...wanted)
    : 1;
  const cause = model.parts[0].file
    ? "The smallest input or part"
    : name === "position"
      ? "A node's scale or turn"
      : "The smallest part";
  return times >= 2
    ? [`${cause} cost bits: ${name} has steps ${Math.round(times)} times as fine as all rows together need.`]
    : [];
}

function boundOf(name: string, model: JoinedModel, job: Job, known: Map<string, FitBound>): FitBound {
  const column = model.columns.get(name)!;
  // `from` has been followed.
  const asked = { ...job.asked.get(name), from: undefined };
  const base = known.get(parseMorphName(name)?.base ?? "")?.error;
  // A morph target has the absolute error of its base.
  if (job.morphs && job.quantizes && base !== undefined && !isDecided(asked))
    return {
      error: withinReach(
        [...Array(column.size).keys()].map(() => Math.min(...([base].flat() as number[]))),
        column,
        job,
      ),
      remap: true,
      ...asked,
    };
  const ofFlags = asked.format || asked.integer ? undefined : flagBound(name, model.columns, job);
  const errors = allowedErrors(name, model, job);
  if (!errors) return isDecided(asked) ? asked : { ...(ofFlags ?? exactBound(name, column, job)), ...asked };
  const bound = { ...(ofFlags ?? { remap: !isDecided(asked) }), format: undefined, ...asked, relative: undefined };
  // The bounds of --quantize are whole numbers of bits, and room would cost another.
  const roomy = bound.remap && (isDecided(asked) || !ofFlags) ? withRoom(errors, column) : errors;
  const error = bound.remap && !isDecided(asked) ? withinReach(roomy, column, job) : roomy;
  if (!isDecided(asked)) model.notes.push(...notesOn(name, model, ofFlags, errors, error));
  // A default may give the attribute more components than the column has.
  return {
    ...bound,
    error: [
      ...error,
      ...[asked.default]
        .flat()
        .slice(error.length)
        .map(() => error[0]),
    ],
  };
}

export function boundsOf(model: JoinedModel, job: Job): Map<string, FitBound> {
  const names = [...model.columns.keys()];
  if (job.quantizes && !names.some((name) => isDecided(job.asked.get(name)) || flagBound(name, model.columns, job))) {
    const [advice = "Give --rename or --fit."] = renameAdvice(model.columns, job);
    refuse(`--quantize has no bound for ${names.slice(0, 20).join(", ")}. ${advice}`);
  }
  const bounds = new Map<string, FitBound>();
  for (const name of names) bounds.set(name, boundOf(name, model, job, bounds));
  // The library fills or refuses an attribute that the model lacks.
  return new Map([...bounds, ...[...job.asked].filter(([name]) => !bounds.has(name))]);
}
