// Lines of the report that say what the user may have meant.
import type { Layout } from "../index.ts";
import type { Job } from "./job.ts";
import { keysOf, requestedAttributes, type LayoutRequest } from "./layout-request.ts";
import { guessNames, pairsFor } from "./rename-guess.ts";
import { numbersAt, sampledRows, type Geometry } from "./geometry.ts";
import { listed, shellWord } from "./words.ts";

/** Gives the flag that would make a position or a colour. One who names the columns in a layout or a `from` needs none. */
export function renameAdvice(geometry: Geometry, layout: Layout, request: LayoutRequest, job: Job): string[] {
  if (request.layout) return [];
  const guess = guessNames(geometry);
  const gathered = requestedAttributes(request).flatMap((bound) => (bound.from ? keysOf(bound) : []));
  const pairs = [...job.renames];
  const missing = (["position", "color"] as const).filter((attribute) => {
    const names = guess[attribute];
    const isSettled =
      layout.attributes.some(({ name }) => name === attribute) || names.some((name) => gathered.includes(name));
    return names.length > 0 && !isSettled;
  });
  if (missing.length === 0) return [];
  pairs.push(...missing.flatMap((attribute) => pairsFor(attribute, guess[attribute])));
  const wishes = missing.map(
    (attribute) => `a ${attribute === "color" ? "colour" : attribute} of ${listed(guess[attribute])}`,
  );
  const flag = shellWord(pairs.map((pair) => pair.join("=")).join());
  return [
    `${missing[0] === "position" ? "It has no position. " : ""}To make ${wishes.join(", and ")}, give --rename ${flag}`,
  ];
}

/** The largest number of a sample of the colours, or 0. */
function brightestOf({ data }: Geometry, rows: number): number {
  const numbers = sampledRows(rows).flatMap((row) => numbersAt(data, "color", row, rows));
  return numbers.reduce<number>((most, number) => (typeof number === "number" && number > most ? number : most), 0);
}

/** Rounding may take a colour a hair past 1. */
const BRIGHTEST_USUAL = 1.001;

export function colourAdvice(geometry: Geometry, rows: number): string[] {
  const brightest = brightestOf(geometry, rows);
  return brightest > BRIGHTEST_USUAL
    ? [`Colours pass 1, as with ${Number(brightest.toPrecision(4))}, and were left as they are.`]
    : [];
}

/** What stands for full brightness in the colours as they are packed. */
export function colourScaleOf(geometry: Geometry, rows: number): number {
  const brightest = brightestOf(geometry, rows);
  return [1, 255, 65535].find((scale) => brightest <= scale * BRIGHTEST_USUAL) ?? brightest;
}
