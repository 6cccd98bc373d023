// What to make of the inputs. Nothing in this folder needs Node, so the demo runs it too.
import type { FitOptions } from "../index.ts";
import type { Kind } from "../readers/kinds.ts";
import type { Surroundings } from "../readers/model.ts";
import { inlinePairs } from "./layout-request.ts";

export interface Input extends Pick<Surroundings, "openBeside"> {
  /** As it was given. "-" is standard input. */
  name: string;
  kind: Kind;
  bytes: Uint8Array;
}

/** The flags that are no files, with those that others imply. */
export interface Job {
  fitOptions: FitOptions;
  quantizes: boolean;
  welds: boolean;
  reorders: boolean;
  compresses: boolean;
  isSmallest: boolean;
  renames: [oldName: string, newName: string][];
  morphs: Surroundings["morphs"];
}

export interface Flags extends Pick<FitOptions, "align" | "target"> {
  quantize?: boolean;
  weld?: boolean;
  reorder?: boolean;
  compress?: boolean;
  /** As `old=new,…`. */
  rename?: string;
  /** "all", or names and numbers with commas between them. */
  morph?: string;
  smallest?: boolean;
}

export function jobOf(flags: Flags): Job {
  const { smallest = false, target, rename, morph } = flags;
  const { align = smallest ? "bits" : undefined, quantize = smallest, compress = smallest } = flags;
  const { reorder = compress, weld = reorder } = flags;
  return {
    fitOptions: { align, target, coarse: compress },
    quantizes: quantize,
    welds: weld,
    reorders: reorder,
    compresses: compress,
    isSmallest: smallest,
    renames: rename === undefined ? [] : inlinePairs(rename),
    morphs: morph === "all" ? morph : morph?.split(",").map((name) => name.trim()),
  };
}

/** Hears of the work while it goes on. */
export interface Watcher {
  progress(step: string): void;
  warn(line: string): void;
}
