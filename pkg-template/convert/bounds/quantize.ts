// The bounds of --quantize and --precision. One that is relative is measured as yardsticks.ts has it.
import type { FitBound } from "../../index.ts";
import type { Job } from "../job.ts";
import type { Column, Columns } from "../model/model.ts";
import { hasLengths, isDirection, isFinite, isWhole } from "./traits.ts";
import { roundedTogether } from "./weights.ts";

/** Half a step of 14 bits, as gltfpack has for positions, and of its 12 bits for UVs. */
const POSITION: FitBound = { error: 3.06e-5, relative: true, remap: true };
const UV: FitBound = { error: 1.23e-4, relative: true, remap: true };
/** What gltfpack's 8 bits come to on real models. */
const DIRECTION_ERROR = 0.0044;
const BYTE: FitBound = { error: 0.002 };

/** The eye forgives more in a direction than in a position. */
const DIRECTION_ALLOWANCE = 50;

/** Whether --quantize has a bound for it. */
export const isQuantized = (name: string): boolean =>
  /^(position|normal|tangent|uv1?|color|(joints|weights)\d*)$/.test(name);

function quantized(name: string, column: Column, columns: Columns, job: Job): FitBound | undefined {
  if (name === "position") return POSITION;
  if (name.startsWith("uv")) return UV;
  if (name.startsWith("joints")) return { integer: true };
  // Zeros are no direction, and are kept as they are.
  if (name === "normal" || name === "tangent")
    return { error: DIRECTION_ERROR, direction: column.size > 2 && hasLengths(column, 3, 0) };
  if (roundedTogether(columns, job).includes(name)) return { format: "unorm8x4" };
  const isOnlySet = name === "weights" && column.size === 4 && !columns.has("weights1") && hasLengths(column, 4, 0);
  return isOnlySet ? { format: "unorm8x4", sumToOne: true } : BYTE;
}

/** `undefined` if neither flag has a bound for it. */
export function flagBound(name: string, columns: Columns, job: Job): FitBound | undefined {
  const column = columns.get(name)!;
  const { precision } = job;
  const isPrecise = precision !== undefined && name === "position";
  if (job.quantizes && isQuantized(name) && !isPrecise) return quantized(name, column, columns, job);
  if (
    precision === undefined ||
    !(job.asked.get(name)?.clamp || isFinite(column)) ||
    (name !== "position" && isWhole(column))
  )
    return undefined;
  if (isDirection(name, column)) return { error: precision * DIRECTION_ALLOWANCE, direction: true };
  return { error: precision, relative: true, remap: true };
}
