// The bounds of --quantize.
import type { FitBound, FitBounds } from "../index.ts";
import { keysIn } from "./source.ts";
import { keysOf, listWishes, type Wishes } from "./wishes.ts";

/** Half a step of 14 bits, as gltfpack has for positions, and of its 12 bits for UVs. */
const POSITION: FitBound = { error: 3.06e-5, relative: true, remap: true };
const UV: FitBound = { error: 1.23e-4, relative: true, remap: true };
/** What gltfpack's 8 bits come to on real models. */
const DIRECTION: FitBound = { error: 0.0044, direction: true };
const BYTE: FitBound = { error: 0.002 };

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

interface Flat {
  data: ArrayLike<unknown>;
  size: number;
}

/** `undefined` for a form whose width does not show. */
function flatColumn(data: object, name: string): Flat | undefined {
  const column: unknown = Array.isArray(data)
    ? data.map((row?: Record<string, unknown>) => row?.[name])
    : (data as Record<string, unknown>)[name];
  if (!Array.isArray(column)) return (column as Flat | undefined)?.size ? (column as Flat) : undefined;
  return Array.isArray(column[0]) && column[0].length > 0 ? { data: column.flat(), size: column[0].length } : undefined;
}

function hasZeroRow({ data, size }: Flat, width: number): boolean {
  for (let at = 0; at < data.length; at += size) {
    let component = 0;
    while (component < width && data[at + component] === 0) component++;
    if (component === width) return true;
  }
  return false;
}

/** Zeros are no direction and sum to nothing, and are kept as they are. */
function boundFor(name: string, data: object): FitBound {
  const column = flatColumn(data, name);
  if (!column?.data || !(column.size >= 1)) return BOUNDS[name];
  if (BOUNDS[name] === DIRECTION && hasZeroRow(column, 3)) return { error: DIRECTION.error };
  const isWholeSkin = name === "weights" && column.size === 4 && !flatColumn(data, "weights1");
  return isWholeSkin && !hasZeroRow(column, 4) ? { format: "unorm8x4", sumToOne: true } : BOUNDS[name];
}

/** An error of the user's is absolute unless they say otherwise, and a format or `integer` leaves nothing of ours. */
function overridden(ours: FitBound, theirs: FitBound): FitBound {
  if (theirs.format || theirs.integer) return theirs;
  return { ...ours, ...(theirs.error === undefined ? {} : { relative: undefined, format: undefined }), ...theirs };
}

export function quantized(data: object, wishes: Wishes): FitBounds {
  const given = listWishes(wishes);
  // A key that a bound reads under another name is no attribute.
  const keys = keysIn(data).filter((key) => !given.some((wish) => wish.name !== key && keysOf(wish).includes(key)));
  const ours = (name: string): FitBound => (Object.hasOwn(BOUNDS, name) ? boundFor(name, data) : {});
  return Object.fromEntries([
    ...keys.filter((key) => Object.hasOwn(BOUNDS, key)).map((key): [string, FitBound] => [key, ours(key)]),
    ...given.map(({ name, ...theirs }): [string, FitBound] => [name, overridden(ours(name), theirs)]),
  ]);
}
