import { parseArgs } from "node:util";
import type { FitBound, FitBounds } from "../index.ts";
import { MAX_INPUT_MIB } from "./input.ts";
import { BAD_USAGE, Problem } from "./problem.ts";

export const HELP = `Usage: vertexpack [input] -o <output.bin> [--layout <layout> | --fit <bounds>]

Packs vertex data into <output.bin>, and writes <output>.layout.json beside it.

  input                 JSON rows, JSON columns or JSON Lines, in UTF-8 or UTF-16,
                        up to ${MAX_INPUT_MIB} MiB. Without it, or with "-", standard input.
  -o, --output <file>   Where the bytes go.
  -l, --layout <layout> A JSON file with a spec or a stored layout, or inline:
                        position=float32x3,normal=snorm8x3
  -f, --fit <bounds>    The smallest formats within these errors. A JSON file, or inline:
                        position=0.001:remap,normal=0.005,joints=integer
                        With neither --layout nor --fit, nothing that float32 keeps is lost.
  -h, --help            Show this text.
  -v, --version         Show the version.

Exit codes: 0 done, 1 bad input or a file error, 2 bad usage.`;

export const badUsage = (message: string): Problem => new Problem(`${message} See --help.`, BAD_USAGE);

const OPTIONS = {
  output: { type: "string", short: "o" },
  layout: { type: "string", short: "l" },
  fit: { type: "string", short: "f" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export function readArguments(args: string[]): Arguments {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw badUsage(`${(error as Error).message.split(/\.\s/)[0].replace(/\.$/, "")}.`);
  }
}

/** From `name=value,name=value`. */
export function inlinePairs(text: string): [string, string][] {
  const pairs = text.split(",").map((pair) => pair.split("=").map((part) => part.trim()));
  pairs.forEach((pair, index) => {
    if (pair.length !== 2 || pair.includes("")) throw badUsage(`"${pair.join("=")}" is not name=value.`);
    if (pairs.findIndex(([name]) => name === pair[0]) < index) throw badUsage(`"${pair[0]}" is given twice.`);
  });
  return pairs as [string, string][];
}

function inlineBound(text: string): FitBound {
  const bound: FitBound = {};
  for (const part of text.split(":")) {
    if (part === "remap" || part === "integer") bound[part] = true;
    else if (part !== "" && Number(part) >= 0) bound.error = Number(part);
    else throw badUsage(`"${part}" is not a bound. Give an error from 0 up, remap or integer.`);
  }
  return bound;
}

export const inlineBounds = (text: string): FitBounds =>
  Object.fromEntries(inlinePairs(text).map(([name, bound]) => [name, inlineBound(bound)]));
