// What --layout and --fit say, inline or in a file.
import { existsSync } from "node:fs";
import { Layout, type FitBound, type FitBounds, type FitOptions, type LayoutSpec } from "../index.ts";
import type { Job } from "./arguments.ts";
import { readText } from "./input.ts";
import { parseJson } from "./json.ts";
import { about, BAD_USAGE, badUsage } from "./problem.ts";

/** From `name=value,name=value`. */
function inlinePairs(text: string): [string, string][] {
  const pairs = text.split(",").map((pair) => pair.split(/=(.*)/s, 2).map((part) => part.trim()));
  pairs.forEach((pair, index) => {
    if (pair.length !== 2 || pair.includes("")) throw badUsage(`"${pair.join("=")}" is not name=value.`);
    if (pairs.findIndex(([name]) => name === pair[0]) < index) throw badUsage(`"${pair[0]}" is given twice.`);
  });
  return pairs as [string, string][];
}

const FLAGS = ["relative", "remap", "integer", "direction", "sumToOne", "clamp", "optional"];

const isNumber = (text: string): boolean => text.trim() !== "" && !Number.isNaN(Number(text));

function inlinePart(part: string): FitBound {
  const [key, value = ""] = part.split(/=(.*)/s);
  if (FLAGS.includes(part)) return { [part]: true };
  if (isNumber(part) && Number(part) >= 0) return { error: Number(part) };
  if (key === "size" && /^\d+$/.test(value)) return { size: Number(value) };
  if (key === "format" && value) return { format: value as FitBound["format"] };
  if (key === "default" && value.split("/").every(isNumber)) return { default: value.split("/").map(Number) };
  if (part === "remap=uniform") return { remap: "uniform" };
  if (key === "from" && !value.split("/").includes("")) return { from: value.includes("/") ? value.split("/") : value };
  const known = `${FLAGS.join(", ")}, remap=uniform, size=, format=, default= or from=`;
  throw badUsage(`"${part}" is not a bound. Give an error from 0 up, ${known}.`);
}

const inlineBound = (text: string): FitBound => Object.assign({}, ...text.split(":").map(inlinePart)) as FitBound;

const inlineBounds = (text: string): FitBounds =>
  Object.fromEntries(inlinePairs(text).map(([name, bound]) => [name, inlineBound(bound)]));

const isInline = (option: string): boolean => option.includes("=") && !existsSync(option);

export interface Wishes {
  layout?: Layout;
  /** Whether the layout came in its stored form. */
  isStored?: boolean;
  bounds?: FitBounds;
}

async function readLayout(option: string, align: FitOptions["align"]): Promise<Wishes> {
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

export async function readWishes({ layout, fit, fitOptions }: Job): Promise<Wishes> {
  if (layout !== undefined) {
    const wishes = await readLayout(layout, fitOptions.align);
    if (wishes.isStored && fitOptions.align)
      throw badUsage("a stored layout has its own alignment, so it takes no --align.");
    return wishes;
  }
  if (fit === undefined) return {};
  const fromFile = async (): Promise<FitBounds> => parseJson(await readText(fit)) as FitBounds;
  return { bounds: isInline(fit) ? inlineBounds(fit) : await about(fit, fromFile) };
}

/** What a layout or a bound says of one attribute. */
export type Wish = FitBound & { name: string };

/** A bound that is malformed is left for the library to refuse. */
export function listWishes({ layout, bounds }: Wishes): Wish[] {
  if (layout) return layout.toJSON().attributes as Wish[];
  return Object.entries(bounds ?? {}).map(([name, bound]) => ({
    ...(typeof bound === "number" ? { error: bound } : bound),
    name,
  }));
}

/** The keys of the data that it reads. */
export const keysOf = ({ name, from }: Wish): string[] => [from ?? name].flat();

export const keysWished = (wishes: Wishes): string[] => listWishes(wishes).flatMap(keysOf);
