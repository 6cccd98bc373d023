// Skin weights that `sumToOne` cannot round: those in several sets, and those beside rows of zeros.
import type { Numbers } from "../readers/box.ts";
import { flatColumn, keysIn } from "./source.ts";

const ONE = 255;

/** The keys of the sets, if each has four weights. */
export function weightSets(data: object): string[] {
  const keys = keysIn(data).filter((key) => /^weights\d*$/.test(key));
  return keys.includes("weights") && keys.every((key) => flatColumn(data, key)?.size === 4) ? keys : [];
}

/** Whole 255ths that sum to one. What rounding down leaves goes to the weights that lost most. */
function roundedRow(weights: number[]): number[] {
  const sum = weights.reduce((all, weight) => all + weight);
  // Zeros stay, and the library refuses what is no weight.
  if (!(sum > 0) || weights.some((weight) => weight < 0)) return weights;
  const exact = weights.map((weight) => (weight / sum) * ONE);
  const codes = exact.map(Math.floor);
  const byLoss = [...codes.keys()].sort((a, b) => exact[b] - codes[b] - (exact[a] - codes[a]));
  for (const at of byLoss.slice(0, ONE - codes.reduce((all, code) => all + code))) codes[at]++;
  return codes.map((code) => code / ONE);
}

/** The data, with weights that `unorm8x4` stores exactly. */
export function withRoundedWeights(data: object, keys: string[]): object {
  const sets = keys.map((key) => Float64Array.from(flatColumn(data, key)!.data));
  for (let at = 0; at < sets[0].length; at += 4) {
    const row = roundedRow(sets.flatMap((set) => [...set.subarray(at, at + 4)]));
    sets.forEach((set, index) => set.set(row.slice(index * 4, index * 4 + 4), at));
  }
  const changed = (valueOf: (set: Float64Array) => Numbers | number[]): object =>
    Object.fromEntries(keys.map((key, at) => [key, valueOf(sets[at])]));
  if (!Array.isArray(data)) return { ...data, ...changed((set) => ({ data: set, size: 4 })) };
  return data.map((row: object, at) => ({ ...row, ...changed((set) => [...set.subarray(at * 4, at * 4 + 4)]) }));
}

/** How far `withRoundedWeights` moved each set, which the layout cannot measure. */
export function roundingErrors(given: object, rounded: object): Record<string, number> {
  const errorOf = (key: string): [string, number] => {
    const [before, after] = [flatColumn(given, key)!.data, flatColumn(rounded, key)!.data];
    return [key, Array.from(before).reduce((most, weight, at) => Math.max(most, Math.abs(weight - after[at])), 0)];
  };
  return given === rounded ? {} : Object.fromEntries(weightSets(given).map(errorOf));
}
