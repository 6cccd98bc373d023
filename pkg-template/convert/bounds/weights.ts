// Skin weights in several sets, or beside rows of zeros. No one attribute can round them, so they are rounded first.
import { Layout } from "../../index.ts";
import { isDecided, type Job } from "../job.ts";
import type { Columns } from "../model/model.ts";
import { hasLengths } from "./traits.ts";

/** The most weights that `sumToOne` rounds together. */
const MAX_WEIGHTS = 16;

/** The sets that --quantize rounds so: all of them, if each has four weights and no bound of the user's. */
export function roundedTogether(columns: Columns, job: Job): string[] {
  const sets = [...columns.keys()].filter((name) => /^weights\d*$/.test(name));
  const areOurs = sets.every((name) => columns.get(name)!.size === 4 && !isDecided(job.asked.get(name)));
  if (!job.quantizes || !sets.includes("weights") || !areOurs) return [];
  return sets.length === 1 && hasLengths(columns.get("weights")!, 4, 0) ? [] : sets;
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

/** Gives the weights values that `unorm8x4` stores exactly, and says how far each set moved. */
export function roundWeights(columns: Columns, job: Job): Map<string, number> {
  const names = roundedTogether(columns, job);
  const sets = names.map((name) => columns.get(name)!.data);
  const rowAt = (_: unknown, row: number): number[] => sets.flatMap((set) => [...set.subarray(row * 4, row * 4 + 4)]);
  const rows = sets.length > 0 ? rounded(Array.from({ length: sets[0].length / 4 }, rowAt)) : [];
  return new Map(
    names.map((name, set) => {
      const data = Float64Array.from(sets[set], (_, at) => rows[at >> 2][set * 4 + (at % 4)]);
      columns.set(name, { data, size: 4 });
      return [name, data.reduce((most, weight, at) => Math.max(most, Math.abs(weight - sets[set][at])), 0)];
    }),
  );
}
