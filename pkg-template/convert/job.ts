// What to make of the inputs: the flags, with those that others imply.
import type { FitBound, FitBounds, FitOptions, Layout } from "../index.ts";
import { inlinePairs } from "./inline.ts";
import { LINE_STRIP, LINES, POINTS, TRIANGLE_STRIP, TRIANGLES } from "./model/model.ts";
import { badUsage } from "./problem.ts";

export const MODES = {
  points: POINTS,
  lines: LINES,
  triangles: TRIANGLES,
  "line-strip": LINE_STRIP,
  "triangle-strip": TRIANGLE_STRIP,
};

/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = { tab: "\t", semicolon: ";", bar: "|", comma: ",", space: " " };

/** As they are typed, but for the two that may be files. */
export interface Flags {
  layout?: Layout;
  fit?: FitBounds;
  quantize?: boolean;
  precision?: string;
  align?: string;
  target?: string;
  weld?: boolean;
  reorder?: boolean;
  compress?: boolean;
  smallest?: boolean;
  rename?: string;
  morph?: string;
  mode?: string;
  delimiter?: string;
  origin?: string;
  emit?: string;
}

export interface Job {
  layout?: Layout;
  /** What the layout or --fit says of each attribute. A malformed bound is left for the library to refuse. */
  asked: Map<string, FitBound>;
  /** The columns that those read. */
  askedKeys: string[];
  fitOptions: FitOptions;
  quantizes: boolean;
  precision?: number;
  welds: boolean;
  reorders: boolean;
  compresses: boolean;
  isSmallest: boolean;
  emits: boolean;
  renames: [oldName: string, newName: string][];
  /** By name or number. */
  morphs?: "all" | string[];
  /** A GL enum. */
  mode?: number;
  delimiter?: string;
  origin?: number[];
}

/** The keys of the data that an attribute reads. */
export const keysOf = (name: string, { from }: FitBound): string[] => [from ?? name].flat();

/** Whether the user has said how fine an attribute is. */
export const isDecided = ({ error, format, integer }: FitBound = {}): boolean =>
  error !== undefined || !!format || !!integer;

function choice<const T>(flag: string, given: string | undefined, choices: Record<string, T>): T | undefined {
  if (given === undefined || Object.hasOwn(choices, given)) return given === undefined ? undefined : choices[given];
  throw badUsage(`--${flag} takes ${Object.keys(choices).join(" or ")}.`);
}

function numbers(flag: string, given: string, wanted: string, isRight: (numbers: number[]) => boolean): number[] {
  const list = given.split(",").map((text) => (text.trim() === "" ? NaN : Number(text)));
  if (list.every(Number.isFinite) && isRight(list)) return list;
  throw badUsage(`--${flag} takes ${wanted}.`);
}

function askedIn({ layout, fit = {} }: Flags): Job["asked"] {
  if (layout) return new Map(layout.toJSON().attributes.map(({ name, ...rest }) => [name, rest as FitBound]));
  const isBound = (bound: unknown): boolean => typeof bound === "object" && bound !== null && !Array.isArray(bound);
  return new Map(
    Object.entries(fit).map(([name, bound]) => [name, (isBound(bound) ? bound : { error: bound }) as FitBound]),
  );
}

export function alignOf({ align, smallest }: Flags): FitOptions["align"] {
  if (smallest && (align ?? "bits") !== "bits")
    throw badUsage("--smallest makes a bit row, so it takes no other --align.");
  return choice("align", smallest ? "bits" : align, { 4: 4, 1: 1, bits: "bits" });
}

export function jobOf(flags: Flags): Job {
  const { layout, smallest = false, precision, rename, morph, delimiter, origin } = flags;
  const { quantize = smallest, compress = smallest, reorder = compress, weld = reorder } = flags;
  const asked = askedIn(flags);
  const isCharacter = /^[^\w"\r\n]$/.test(delimiter ?? "");
  return {
    layout,
    asked,
    askedKeys: [...asked].flatMap(([name, bound]) => keysOf(name, bound)),
    fitOptions: {
      align: alignOf(flags),
      target: choice("target", flags.target, { webgl: "webgl", webgpu: "webgpu" }),
      coarse: compress,
    },
    quantizes: quantize && !layout,
    precision:
      precision === undefined
        ? undefined
        : numbers(
            "precision",
            precision,
            "a share between 0 and 1",
            ([share, more]) => share > 0 && share < 1 && !more,
          )[0],
    welds: weld,
    reorders: reorder,
    compresses: compress,
    isSmallest: smallest,
    emits: flags.emit !== undefined,
    renames: rename === undefined ? [] : inlinePairs(rename),
    morphs: morph === "all" ? morph : morph?.split(",").map((name) => name.trim()),
    mode: choice("mode", flags.mode, MODES),
    delimiter: isCharacter ? delimiter : choice("delimiter", delimiter === "\\t" ? "tab" : delimiter, DELIMITERS),
    origin: origin === undefined ? undefined : numbers("origin", origin, "x,y,z", ({ length }) => length === 3),
  };
}
