// A flat column of JSON does not show where one row ends.
import { keysOf, type Job } from "../../job.ts";
import { isComponentName, usualName } from "../../model/names.ts";
import { Doubt } from "../../problem.ts";

const USUAL_WIDTHS: Record<string, number | undefined> = { position: 3, normal: 3, uv: 2 };

export const newNameOf = (key: string, job: Job): string =>
  job.renames.find(([oldName]) => oldName === key)?.[1] ?? key;

/** The width that a bound or the layout gives the key. */
function askedWidth(key: string, { asked, layout }: Job): number | undefined {
  const [name, bound] =
    [...asked].find((pair) => keysOf(...pair).some((own) => own === key || own === usualName(key))) ?? [];
  if (name === undefined || !bound) return undefined;
  if (Array.isArray(bound.from)) return 1;
  // The two bits of such a format may be left out.
  if (bound.format?.endsWith("10-2")) return undefined;
  return layout ? layout.unpack(new ArrayBuffer(layout.stride))[name].length : bound.size;
}

const usualWidth = (name: string): number | undefined =>
  isComponentName(name) ? 1 : USUAL_WIDTHS[usualName(name) ?? ""];

/** How many rows the flat columns have, where no other column shows it. `lengths` has the numbers of each. */
export function rowsOfFlat(lengths: [key: string, length: number][], job: Job): number {
  for (const widthOf of [askedWidth, usualWidth]) {
    for (const [key, length] of lengths) {
      const width = widthOf(newNameOf(key, job), job);
      if (width && length % width > 0) refuseWidth(key, `has ${length} numbers, which are no rows of ${width}`, job);
      if (width) return length / width;
    }
  }
  return refuseWidth(lengths[0][0], "is a flat list, and nothing shows how many of its numbers a row has", job);
}

export function refuseWidth(key: string, problem: string, job: Job): never {
  const choices = [1, 2, 3, 4].map((size) => `${newNameOf(key, job)}=size=${size}`);
  throw new Doubt(`"${key}" ${problem}`, `Give its width, as { data, size } or --fit ${choices[2]}.`, "fit", choices);
}
