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
  renames: [oldName: string, newName: string][];
}

export interface Flags extends Pick<FitOptions, "align" | "target"> {
  quantize?: boolean;
  weld?: boolean;
  reorder?: boolean;
  compress?: boolean;
  /** As `old=new,…`. */
  rename?: string;
}

export function jobOf({
  align,
  target,
  quantize = false,
  compress = false,
  reorder = compress,
  weld = reorder,
  rename,
}: Flags): Job {
  return {
    fitOptions: { align, target, coarse: compress },
    quantizes: quantize,
    welds: weld,
    reorders: reorder,
    compresses: compress,
    renames: rename === undefined ? [] : inlinePairs(rename),
  };
}

/** Hears of the work while it goes on. */
export interface Watcher {
  progress(step: string): void;
  warn(line: string): void;
}
