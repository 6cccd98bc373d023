// The `ranges` of a draw, in the form that `WEBGL_multi_draw` takes.
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { checkLength, MAX_INT } from "../args/limits.ts";
import { failWrong, isWhole, readWhole } from "../args/options.ts";
import { fail, located } from "../error.ts";
import { warn } from "../warn.ts";
import { LEFT_OUT } from "./counts.ts";

const BASES_ARE_IGNORED =
  "baseVertex and firstInstance are ignored in one of ranges. Give them beside ranges, with a draw for each base.";

export class Ranges {
  length = 0;
  /** The largest of `first + count`, and of the instance counts: `LEFT_OUT` if no range has one. */
  end = 0;
  instances = 0;
  firsts = new Int32Array();
  counts = new Int32Array();
  /** `LEFT_OUT` for a range that has no `instanceCount`. */
  instanceCounts = new Int32Array();

  read(list: unknown): this {
    if (!isArray(list)) failWrong("BAD_DATA", "ranges", "an array of { first, count }", list);
    const { length } = list;
    checkLength(length);
    this.end = 0;
    this.instances = LEFT_OUT;
    for (let index = 0; index < length; index++) {
      const range = list[index];
      if (!isObject(range)) failRange(index, range, {});
      const { first, count, instanceCount } = range;
      const instances = instanceCount ?? 0;
      const isRight = isWhole(first) && isWhole(count) && isWhole(instances) && (first | count | instances) >= 0;
      if (!isRight) failRange(index, range, { first, count, instanceCount: instances });
      if (range.baseVertex || range.firstInstance) warn(BASES_ARE_IGNORED);
      if (index === this.firsts.length) this.grow();
      if (first + count > this.end) this.end = first + count;
      this.firsts[index] = first;
      this.counts[index] = count;
      this.instanceCounts[index] = (instanceCount as number | undefined) ?? LEFT_OUT;
      this.instances = Math.max(this.instances, this.instanceCounts[index]);
    }
    this.length = length;
    return this;
  }

  private grow(): void {
    for (const name of ["firsts", "counts", "instanceCounts"] as const) {
      const grown = new Int32Array(this[name].length * 2 + 16);
      grown.set(this[name]);
      this[name] = grown;
    }
  }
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
