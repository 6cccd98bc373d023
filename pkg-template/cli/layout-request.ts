// Reads --layout and --fit, inline or from a file.
import { existsSync } from "node:fs";
import { about, BAD_USAGE, badUsage } from "../convert/problem.ts";
import { inlineBounds, inlinePairs, type LayoutRequest } from "../convert/layout-request.ts";
import { Layout, type FitBounds, type FitOptions, type LayoutSpec } from "../index.ts";
import { parseJson } from "../readers/json.ts";
import type { Command } from "./arguments.ts";
import { readText } from "./input.ts";

const isInline = (option: string): boolean => option.includes("=") && !existsSync(option);

async function readLayout(option: string, align: FitOptions["align"]): Promise<LayoutRequest> {
  if (isInline(option)) {
    const parse = (): Layout => new Layout(Object.fromEntries(inlinePairs(option)) as LayoutSpec, { align });
    return { layout: await about("--layout", parse, BAD_USAGE) };
  }
  return about(option, async () => {
    const json = parseJson(await readText(option)) as LayoutSpec | null;
    const isStored = typeof json?.version === "number" || Array.isArray(json?.attributes);
    return { layout: isStored ? Layout.fromJSON(json as object) : new Layout(json as LayoutSpec, { align }), isStored };
  });
}

export async function readLayoutRequest({
  layout,
  fit,
  job: { fitOptions, isSmallest },
}: Command): Promise<LayoutRequest> {
  if (layout !== undefined) {
    const request = await readLayout(layout, fitOptions.align);
    if (isSmallest && request.layout!.toJSON().align !== "bits")
      throw badUsage("--smallest needs a layout that is a bit row.");
    if (request.isStored && fitOptions.align && !isSmallest)
      throw badUsage("a stored layout has its own alignment, so it takes no --align.");
    return request;
  }
  if (fit === undefined) return {};
  const fromFile = async (): Promise<FitBounds> => parseJson(await readText(fit)) as FitBounds;
  return { bounds: isInline(fit) ? inlineBounds(fit) : await about(fit, fromFile) };
}
