// The `ranges` of a draw, in the form that `WEBGL_multi_draw` takes.
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { checkLength, MAX_INT } from "../args/limits.ts";
import { failWrong, isWhole, readWhole } from "../args/options.ts";
import { elementType, INT, lengthOf, type Typed } from "../args/typed.ts";
import { fail, located } from "../error.ts";
import { UNSIGNED_INT } from "../pack/indices.ts";
import { LEFT_OUT } from "./counts.ts";

const HAS_BASE = "a range has no baseVertex or firstInstance. Give them beside ranges, with a draw for each base.";

export class Ranges {
  length = 0;
  /** The largest of `first + count`, and of the instance counts: `LEFT_OUT` if no range has one. */
  end = 0;
  instances = LEFT_OUT;
  firsts = new Int32Array();
  counts = new Int32Array();
  /** `LEFT_OUT` for a range that has no `instanceCount`. */
  instanceCounts = new Int32Array();

  read(ranges: unknown): this {
    this.end = 0;
    this.instances = LEFT_OUT;
    if (isArray(ranges)) this.readList(ranges);
    else if (isObject(ranges) && ranges.firsts) this.readTyped(ranges);
    else failWrong("BAD_DATA", "ranges", "an array of { first, count }, or { firsts, counts }", ranges);
    return this;
  }

  private readTyped({ firsts, counts, instanceCounts, length: used }: Keyed): void {
    const length = used === undefined ? undefined : readWhole(used, "BAD_DATA", "ranges.length");
    checkColumn(firsts, "firsts", length, firsts);
    checkColumn(counts, "counts", length, firsts);
    if (instanceCounts !== undefined) checkColumn(instanceCounts, "instanceCounts", length, firsts);
    this.length = length ?? lengthOf(firsts);
    for (let index = 0; index < this.length; index++) {
      const first = firsts[index];
      const count = counts[index];
      const instances = instanceCounts ? instanceCounts[index] : 0;
      if ((first | count | instances) < 0) failRange(index, firsts, { first, count, instanceCount: instances });
      this.put(index, first, count, instanceCounts ? instances : LEFT_OUT);
    }
  }

  /** `index` is at most one past the ranges so far. */
  put(index: number, first: number, count: number, instances: number): void {
    if (index === this.firsts.length) this.grow();
    this.firsts[index] = first;
    this.counts[index] = count;
    this.instanceCounts[index] = instances;
    if (first + count > this.end) this.end = first + count;
    if (instances > this.instances) this.instances = instances;
  }

  private readList(list: unknown[]): void {
    const { length } = list;
    checkLength(length);
    for (let index = 0; index < length; index++) {
      const range = list[index];
      if (!isObject(range)) failRange(index, range, {});
      const { first, count, instanceCount } = range;
      const instances = instanceCount ?? 0;
      const isRight = isWhole(first) && isWhole(count) && isWhole(instances) && (first | count | instances) >= 0;
      if (!isRight) failRange(index, range, { first, count, instanceCount: instances });
      if (range.baseVertex || range.firstInstance) fail("BAD_DATA", HAS_BASE, undefined, index);
      this.put(index, first, count, (instanceCount as number | undefined) ?? LEFT_OUT);
    }
    this.length = length;
  }

  private grow(): void {
    for (const name of ["firsts", "counts", "instanceCounts"] as const) {
      const grown = new Int32Array(this[name].length * 2 + 16);
      grown.set(this[name]);
      this[name] = grown;
    }
  }
}

/** One list of typed ranges must reach `length`. Without that, it must be as long as `firsts`. */
function checkColumn(list: unknown, key: string, length: number | undefined, firsts: unknown): asserts list is Typed {
  const type = elementType(list);
  if (type !== INT && type !== UNSIGNED_INT)
    failWrong("BAD_DATA", `ranges.${key}`, "an Int32Array or a Uint32Array", list);
  const found = lengthOf(list as Typed);
  const wanted = length ?? lengthOf(firsts as Typed);
  if (found === wanted || (found > wanted && length !== undefined)) return;
  fail("BAD_DATA", `ranges.${key} has ${found} numbers, for ${wanted} ranges. Say how many are in use with length.`);
}

function failRange(index: number, range: unknown, numbers: Keyed): never {
  const what = `ranges[${index}]`;
  if (!isObject(range)) located(undefined, () => failWrong("BAD_DATA", what, "{ first, count }", range), index);
  for (const key in numbers) located(undefined, () => readWhole(numbers[key], "BAD_DATA", `${what}.${key}`), index);
  return fail(
    "DRAW_OUT_OF_RANGE",
    `${what}: a draw cannot go past ${MAX_INT} vertices or instances.`,
    undefined,
    index,
  );
}
