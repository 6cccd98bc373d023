// The bounds of --quantize.
import type { FitBound } from "../index.ts";
import type { Numbers } from "../readers/box.ts";
import { flatColumn, keysIn } from "./geometry.ts";
import { weightSets } from "./weights.ts";
import { keysOf, requestedAttributes, type LayoutRequest } from "./layout-request.ts";

/** Half a step of 14 bits, as gltfpack has for positions, and of its 12 bits for UVs. */
const POSITION: FitBound = { error: 3.06e-5, relative: true, remap: true };
const UV: FitBound = { error: 1.23e-4, relative: true, remap: true };
/** What gltfpack's 8 bits come to on real models. */
const DIRECTION: FitBound = { error: 0.0044, direction: true };
const BYTE: FitBound = { error: 0.002 };
const WEIGHT_BYTES: FitBound = { format: "unorm8x4" };

const BOUNDS: Record<string, FitBound> = {
  position: POSITION,
  normal: DIRECTION,
  tangent: DIRECTION,
  uv: UV,
  uv1: UV,
  color: BYTE,
  joints: { integer: true },
  weights: BYTE,
};

/** Whether --quantize has a bound for it. */
export const isQuantized = (name: string): boolean => Object.hasOwn(BOUNDS, name) || /^(joints|weights)\d+$/.test(name);

function hasZeroRow({ data, size }: Numbers, width: number): boolean {
  for (let at = 0; at < data.length; at += size) {
    let component = 0;
    while (component < width && data[at + component] === 0) component++;
    if (component === width) return true;
  }
  return false;
}

/** Zeros are no direction, and are kept as they are. */
function boundFor(name: string, data: object): FitBound {
  const column = BOUNDS[name] === DIRECTION ? flatColumn(data, name) : undefined;
  return column && hasZeroRow(column, 3) ? { error: DIRECTION.error } : BOUNDS[name];
}

/** An error of the user's is absolute unless they say otherwise, and a format or `integer` leaves nothing of ours. */
function overridden(ours: FitBound, theirs: FitBound): FitBound {
  if (theirs.format || theirs.integer) return theirs;
  return { ...ours, ...(theirs.error === undefined ? {} : { relative: undefined, format: undefined }), ...theirs };
}

export interface Quantized {
  bounds: Record<string, FitBound>;
  /** The attributes whose error is ours, and not the user's. */
  promised: string[];
  /** The sets of weights that have to be rounded together before they are packed. */
  weights: string[];
}

export function quantized(data: object, request: LayoutRequest): Quantized {
  const given = requestedAttributes(request);
  const isOverridden = (key: string): boolean =>
    given.some(({ name, error, format, integer }) => name === key && (error !== undefined || format || integer));
  // A key that a bound reads under another name is no attribute.
  const keys = keysIn(data).filter(
    (key) => !given.some((requested) => requested.name !== key && keysOf(requested).includes(key)),
  );
  const sets = weightSets(data);
  const isOneWholeSet = sets.length === 1 && !hasZeroRow(flatColumn(data, "weights")!, 4);
  const weights = isOneWholeSet || sets.some((key) => isOverridden(key) || !keys.includes(key)) ? [] : sets;
  const ours = (name: string): FitBound | undefined => {
    if (weights.includes(name)) return WEIGHT_BYTES;
    if (name === "weights" && isOneWholeSet) return { ...WEIGHT_BYTES, sumToOne: true };
    if (/^joints\d+$/.test(name)) return BOUNDS.joints;
    return Object.hasOwn(BOUNDS, name) ? boundFor(name, data) : undefined;
  };
  const bounds = Object.fromEntries([
    ...keys.map((key) => [key, ours(key)]).filter(([, bound]) => bound),
    ...given.map(({ name, ...theirs }) => [name, overridden(ours(name) ?? {}, theirs)]),
  ]) as Quantized["bounds"];
  return { bounds, promised: Object.keys(BOUNDS).filter((name) => name in bounds && !isOverridden(name)), weights };
}
