// Skin weights in several sets, or beside rows of zeros. No one attribute can round them, so they are rounded first.
import { Layout } from "../index.ts";
import type { Numbers } from "../readers/box.ts";
import { flatColumn, keysIn } from "./geometry.ts";

/** The most weights that `sumToOne` rounds together. */
const MAX_WEIGHTS = 16;

/** The keys of the sets, if each has four weights. */
export function weightSets(data: object): string[] {
  const keys = keysIn(data).filter((key) => /^weights\d*$/.test(key));
  return keys.includes("weights") && keys.every((key) => flatColumn(data, key)?.size === 4) ? keys : [];
}

/** The places in a row of the weights that are rounded together. None in a row of zeros, which stays. */
function placesIn(row: number[]): number[] {
  if (!row.some((weight) => weight > 0)) return [];
  const places = [...row.keys()];
  if (row.length <= MAX_WEIGHTS) return places;
  const largest = places.sort((a, b) => row[b] - row[a]).slice(0, MAX_WEIGHTS);
  return largest.sort((a, b) => a - b);
}

/** Rows of whole 255ths that sum to one. */
function rounded(rows: number[][]): number[][] {
  const places = rows.map(placesIn);
  const given = new Float64Array(rows.length * MAX_WEIGHTS);
  rows.forEach((row, at) =>
    given.set(places[at].length > 0 ? places[at].map((place) => row[place]) : [1], at * MAX_WEIGHTS),
  );
  const layout = new Layout({ weights: { format: "unorm8x4", columns: 4, sumToOne: true } });
  const codes = new Uint8Array(layout.pack({ weights: given }));
  return rows.map((row, at) => {
    if (places[at].length === 0) return row;
    const result = row.map(() => 0);
    places[at].forEach((place, index) => (result[place] = codes[at * MAX_WEIGHTS + index] / 255));
    return result;
  });
}

/** The data, with weights that `unorm8x4` stores exactly. */
export function withRoundedWeights(data: object, keys: string[]): object {
  const sets = keys.map((key) => Float64Array.from(flatColumn(data, key)!.data));
  const rowAt = (_: unknown, row: number): number[] => sets.flatMap((set) => [...set.subarray(row * 4, row * 4 + 4)]);
  rounded(Array.from({ length: sets[0].length / 4 }, rowAt)).forEach((row, at) =>
    sets.forEach((set, index) => set.set(row.slice(index * 4, index * 4 + 4), at * 4)),
  );
  const changed = (valueOf: (set: Float64Array) => Numbers | number[]): object =>
    Object.fromEntries(keys.map((key, at) => [key, valueOf(sets[at])]));
  if (!Array.isArray(data)) return { ...data, ...changed((set) => ({ data: set, size: 4 })) };
  return data.map((row: object, at) => ({ ...row, ...changed((set) => [...set.subarray(at * 4, at * 4 + 4)]) }));
}

/** How far `withRoundedWeights` moved each set, which the layout cannot measure. */
export function roundingErrors(given: object, changed: object): Record<string, number> {
  const errorOf = (key: string): [string, number] => {
    const before = flatColumn(given, key)!.data;
    const after = flatColumn(changed, key)!.data;
    return [key, Array.from(before).reduce((most, weight, at) => Math.max(most, Math.abs(weight - after[at])), 0)];
  };
  return given === changed ? {} : Object.fromEntries(weightSets(given).map(errorOf));
}
