// Reads --layout and --fit, inline or from a file.
import { existsSync } from "node:fs";
import { inlineBounds, inlinePairs } from "../convert/inline.ts";
import { alignOf, type Flags } from "../convert/job.ts";
import { about, BAD_USAGE, badUsage, refuse } from "../convert/problem.ts";
import { parseJson } from "../convert/read/json/parse.ts";
import { textOf } from "../convert/read/text.ts";
import { Layout, type FitBounds, type LayoutSpec } from "../index.ts";
import { readInput } from "./input.ts";

const isInline = (option: string): boolean => option.includes("=") && !existsSync(option);

async function readObject(file: string): Promise<Record<string, unknown>> {
  const json = parseJson(textOf((await readInput(file, () => "json")).bytes));
  return typeof json === "object" && json && !Array.isArray(json) ? { ...json } : refuse("it must hold one object.");
}

/** `isStored` says that it came in its stored form. */
export async function readLayout(option: string, flags: Flags): Promise<{ layout: Layout; isStored: boolean }> {
  const align = alignOf(flags);
  if (isInline(option)) {
    const parse = (): Layout => new Layout(Object.fromEntries(inlinePairs(option)) as LayoutSpec, { align });
    return { layout: await about("--layout", parse, BAD_USAGE), isStored: false };
  }
  const json = await about(option, () => readObject(option));
  const isStored = typeof json.version === "number" || Array.isArray(json.attributes);
  const layout = await about(option, () =>
    isStored ? Layout.fromJSON(json) : new Layout(json as LayoutSpec, { align }),
  );
  if (flags.smallest && layout.toJSON().align !== "bits")
    throw badUsage("--smallest needs a layout that is a bit row.");
  if (isStored && align && !flags.smallest)
    throw badUsage("a stored layout has its own alignment, so it takes no --align.");
  return { layout, isStored };
}

export const readFit = async (option: string): Promise<FitBounds> =>
  isInline(option) ? inlineBounds(option) : ((await about(option, () => readObject(option))) as FitBounds);
