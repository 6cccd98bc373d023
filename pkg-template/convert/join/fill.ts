// What stands for an attribute that some parts lack.
import type { Job } from "../job.ts";
import { tablesOf, TRIANGLES, type Part } from "../model/model.ts";
import { ANY_NORMAL, tangentsAcross, withFlatNormals } from "./directions.ts";
import { defaultOf } from "./name.ts";

function usualFill(name: string): { words: string; numbers: number[] } {
  if (/^color\d*$/.test(name)) return { words: "white", numbers: [1, 1, 1, 1] };
  if (name === "normal") return { words: "flat normals", numbers: ANY_NORMAL };
  if (name === "tangent") return { words: "unit vectors", numbers: [1, 0, 0, 1] };
  return name === "weights" ? { words: "(1, 0, 0, 0)", numbers: [1] } : { words: "zeros", numbers: [] };
}

export const fillOf = (name: string, component: number, job: Job): number =>
  defaultOf(job.asked.get(name), component) ?? usualFill(name).numbers[component] ?? 0;

const lacks = ({ columns }: Part, name: string): boolean => !columns.has(name) || !!columns.get(name)!.missing;

export const namesIn = (parts: Part[]): string[] => [
  ...new Set(tablesOf(parts).flatMap((columns) => [...columns.keys()])),
];

export const fillNotes = (parts: Part[], job: Job): string[] =>
  namesIn(parts).flatMap((name) => {
    const { length } = parts.filter((part) => lacks(part, name));
    const fill = job.asked.get(name)?.default === undefined ? usualFill(name).words : "its default";
    return length > 0 ? `Filled with ${fill}: ${name}, in ${length} of ${parts.length} parts.` : [];
  });

/** Zeros are no direction, and would draw a part black. */
export function withDirections(given: Part[], job: Job): Part[] {
  const isMade = (name: string): boolean => namesIn(given).includes(name) && job.asked.get(name)?.default === undefined;
  const isBare = (part: Part): boolean =>
    lacks(part, "normal") && part.mode >= TRIANGLES && part.columns.has("position");
  const parts = isMade("normal") ? given.map((part) => (isBare(part) ? withFlatNormals(part) : part)) : given;
  const tangent = parts.find(({ columns }) => columns.has("tangent"))?.columns.get("tangent");
  if (isMade("tangent") && tangent?.size === 4)
    for (const columns of tablesOf(parts)) if (!columns.has("tangent")) columns.set("tangent", tangentsAcross(columns));
  return parts;
}
