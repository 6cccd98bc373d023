// The inline forms of --layout, --fit and --rename.
import type { FitBound, FitBounds } from "../index.ts";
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
  if (part.split("/").every(isNumber) && !part.startsWith("-")) return { error: part.split("/").map(Number) };
  if (part === "relative=each") return { relative: "each" };
  if (part === "remap=uniform") return { remap: "uniform" };
  if (key === "from" && !value.split("/").includes("")) return { from: value.includes("/") ? value.split("/") : value };
  const known = `${FLAGS.join(", ")}, relative=each, remap=uniform, size=, format=, default= or from=`;
  throw badUsage(`"${part}" is not a bound. Give an error from 0 up, ${known}.`);
}

const inlineBound = (text: string): FitBound => Object.assign({}, ...text.split(":").map(inlinePart)) as FitBound;

export const inlineBounds = (text: string): FitBounds =>
  Object.fromEntries(inlinePairs(text).map(([name, bound]) => [name, inlineBound(bound)]));

/** The inline forms have no way to quote a name. */
export const canBeInline = (name: string): boolean => /^[^\s,=]([^,=]*[^\s,=])?$/.test(name);
