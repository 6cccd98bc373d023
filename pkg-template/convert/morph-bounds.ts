// The bounds of morph targets, and how many targets a row has room for.
import { VertexError } from "../index.ts";
import { boxOf, extentOf } from "../readers/box.ts";
import { parseMorphName } from "../readers/model.ts";
import type { Bounds } from "./finest.ts";
import { Problem } from "./problem.ts";
import { flatColumn, keysIn } from "./geometry.ts";

/** Each target gets the absolute error of its base attribute, unless it has an error or a format of its own. */
export function morphBounds(data: object, bounds: Bounds): Bounds {
  const added: Bounds = {};
  for (const key of keysIn(data)) {
    const base = parseMorphName(key)?.base ?? "";
    const { error, relative } = bounds[base] ?? {};
    const own = bounds[key] ?? {};
    if (error === undefined || own.error !== undefined || own.format) continue;
    added[key] = {
      error: Number(error) * (relative ? extentOf(boxOf(flatColumn(data, base)!)) : 1),
      remap: true,
      ...own,
    };
  }
  return added;
}

const isTooWide = (error: unknown): boolean =>
  error instanceof VertexError && ["LIMIT", "BAD_LAYOUT"].includes(error.code);

/** Runs `fit` on all of the data. If the row is too wide, the error says how many targets would have fitted. */
export function fitWithMorphs<T>(data: object, fit: (data: object) => T): T {
  const targetOf = (key: string): number => parseMorphName(key)?.at ?? -1;
  const all = Math.max(...keysIn(data).map(targetOf)) + 1;
  const tryFirst = (count: number): T | undefined => {
    try {
      return fit(
        count < all ? Object.fromEntries(Object.entries(data).filter(([key]) => targetOf(key) < count)) : data,
      );
    } catch (error) {
      if (isTooWide(error)) return undefined;
      throw error;
    }
  };
  const fitted = tryFirst(all);
  if (fitted !== undefined) return fitted;
  if (tryFirst(0) === undefined) return fit(data);
  let fitting = 0;
  let tooMany = all;
  while (tooMany - fitting > 1) {
    const middle = (fitting + tooMany) >> 1;
    if (tryFirst(middle) === undefined) tooMany = middle;
    else fitting = middle;
  }
  const fix = "Name fewer in --morph, or make the row smaller with --smallest or --fit";
  throw new Problem(`its ${all} morph targets do not fit a row, but the first ${fitting} would. ${fix}.`);
}
