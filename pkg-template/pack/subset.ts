// The option `only`: some attributes are packed alone, and then put into rows that exist.
import type { LayoutCore, Piece } from "vertexpack:core";
import { isArray } from "../args/inspect.ts";
import { checkKeyCount, checkText } from "../args/limits.ts";
import { failWrong, optionsReader } from "../args/options.ts";
import { Reusable } from "../args/reusable.ts";
import type { UpdateOptions } from "../types/data.ts";
import { rust } from "../wasm/calls.ts";
import { Packer } from "./packer.ts";

/** Up to this many bytes, going one at a time costs less than making views. */
const FEW_BYTES = 256;

export class Subset {
  /** It packs just those attributes. */
  readonly packer: Packer;
  private readonly pieces: Piece[];

  constructor(
    readonly whole: Packer,
    names: readonly string[],
  ) {
    const make = (): LayoutCore => rust(() => whole.core.subset(names as string[]));
    const core = make();
    this.pieces = whole.core.piecesOf(core);
    const fields = core.fields().map(({ name }) => whole.fields.find((field) => field.name === name)!);
    this.packer = new Packer(
      core,
      fields.map(({ isComputed, from }) => (isComputed ? from : undefined)),
      make,
    );
  }

  /** Puts the packer's rows into those of the whole, which start at `offset` in `target`. */
  scatter(rows: Uint8Array, target: Uint8Array, offset: number): void {
    const { pieces } = this;
    const step = this.packer.stride;
    const { stride } = this.whole;
    for (let index = 0; index < pieces.length; index++) {
      const { from, to, length, mask } = pieces[index];
      const start = target.byteOffset + offset + to;
      const isInWords =
        mask === 255 && rows.length > FEW_BYTES && (rows.byteOffset | from | step | start | stride) % 4 === 0;
      let done = 0;
      for (; isInWords && done + 4 <= length; done += 4) {
        copyWords(wordsOf(rows, from + done), step >> 2, wordsOf(target, offset + to + done), stride >> 2);
      }
      for (; done < length; done++) {
        for (let at = from + done, into = offset + to + done; at < rows.length; at += step) {
          target[into] = (target[into] & ~mask) | (rows[at] & mask);
          into += stride;
        }
      }
    }
  }
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array, start: number): Int32Array =>
  new Int32Array(buffer, byteOffset + start, (length - start) >> 2);

function copyWords(from: Int32Array, step: number, to: Int32Array, stride: number): void {
  for (let at = 0, into = 0, end = from.length; at < end; at += step) {
    to[into] = from[at];
    into += stride;
  }
}

const EXPECTED = "a list of one or more attribute names";

const readOptions = /* @__PURE__ */ optionsReader<UpdateOptions>("the update options", "BAD_DATA", {
  only: (value) => !isArray(value) && EXPECTED,
});

const reusableOptions = /* @__PURE__ */ new Reusable<UpdateOptions>(() => ({}));

/** The lists that were read last. */
const recentLists: string[][] = [];
const MAX_LISTS = 16;

function isSameList(known: readonly string[], given: readonly unknown[]): boolean {
  for (let at = 0; at < known.length; at++) if (known[at] !== given[at]) return false;
  return known.length === given.length;
}

function copyNames(given: readonly unknown[]): string[] {
  checkKeyCount(given.length);
  const names = Array.from({ length: given.length }, (_, at) => checkText(given[at]));
  const isRight = names.length > 0 && names.every((name) => typeof name === "string");
  return isRight ? (names as string[]) : failWrong("BAD_DATA", "only", EXPECTED, given);
}

/** The names in the option `only`, as a list of our own. Equal lists mostly give the same one. */
export function readOnlyOption(options: unknown): readonly string[] | undefined {
  if (options === undefined) return undefined;
  const read = reusableOptions.take();
  const { only } = readOptions(options, read);
  reusableOptions.give(read);
  if (only === undefined) return undefined;
  for (let at = 0; at < recentLists.length; at++) if (isSameList(recentLists[at], only)) return recentLists[at];
  if (recentLists.unshift(copyNames(only)) > MAX_LISTS) recentLists.pop();
  return recentLists[0];
}

const subsets = /* @__PURE__ */ new WeakMap<Packer, WeakMap<readonly string[], Subset>>();

/** `names` is what `readOnlyOption` gave. */
export function subsetOf(whole: Packer, names: readonly string[]): Subset {
  let byNames = subsets.get(whole);
  if (!byNames) subsets.set(whole, (byNames = new WeakMap()));
  let subset = byNames.get(names);
  if (!subset) byNames.set(names, (subset = new Subset(whole, names)));
  return subset;
}
