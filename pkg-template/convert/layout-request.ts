// What --layout and --fit ask for, and their inline forms.
import type { FitBound, FitBounds, Layout } from "../index.ts";
import { badUsage } from "./problem.ts";

/** From `name=value,name=value`. */
export function inlinePairs(text: string): [string, string][] {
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

export const inlineBounds = (text: string): FitBounds =>
  Object.fromEntries(inlinePairs(text).map(([name, bound]) => [name, inlineBound(bound)]));

export interface LayoutRequest {
  layout?: Layout;
  /** Whether the layout came in its stored form. */
  isStored?: boolean;
  bounds?: FitBounds;
}

/** What a layout or a bound says of one attribute. */
export type AttributeRequest = FitBound & { name: string };

/** A bound that is malformed is left for the library to refuse. */
export function requestedAttributes({ layout, bounds }: LayoutRequest): AttributeRequest[] {
  if (layout) return layout.toJSON().attributes as AttributeRequest[];
  return Object.entries(bounds ?? {}).map(([name, bound]) => ({
    ...(typeof bound === "number" ? { error: bound } : bound),
    name,
  }));
}

/** The keys of the data that it reads. */
export const keysOf = ({ name, from }: AttributeRequest): string[] => [from ?? name].flat();

export const requestedKeys = (request: LayoutRequest): string[] => requestedAttributes(request).flatMap(keysOf);

/** The inline forms have no way to quote a name. */
export const canBeInline = (name: string): boolean => /^[^\s,=]([^,=]*[^\s,=])?$/.test(name);
