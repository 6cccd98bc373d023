// What float32 does to numbers, in a file and in a shader.
import type { Numbers } from "./box.ts";

/** The largest share of a number that rounding it takes. */
export const ROUNDING = 2 ** -24;

/** The most that rounding moves a number of this size. */
export const roundingAt = (size: number): number => 2 ** Math.floor(Math.log2(size)) * ROUNDING;

/** The most that a shader adds to the error of a range. It rounds the code, the scale, their product and the sum. */
export const rangeRounding = (bias: number, fromBias: number, fromZero: number): number =>
  Math.abs(Math.fround(bias) - bias) + (fromBias > 0 ? 4 * ROUNDING * fromBias + roundingAt(fromZero) : 0);

/** Where no digits and no bound say how fine numbers are, float32 may lose this share of their extent. */
export const HARMLESS_SHARE = 2 ** -17;

/** A double holds this many digits of what someone wrote. One with more was computed. */
const WRITTEN_DIGITS = 15;

/** So many numbers that are all short were written. */
const ENOUGH_WRITTEN = 64;

/** Whether float32 harms one component: it loses digits that were written, or a good share of `extent`. */
export function losesDigits({ data, size }: Numbers, component: number, extent: number): boolean {
  let written = 0;
  let computed = 0;
  for (let at = component; at < data.length && (computed > 0 || written < ENOUGH_WRITTEN); at += size) {
    const number = data[at];
    const loss = Math.abs(Math.fround(number) - number);
    if (!(loss > 0) || (computed > 0 && loss <= extent * HARMLESS_SHARE)) continue;
    // The number comes back if it has no digit in the place that the loss reaches.
    const places = number / 10 ** Math.ceil(Math.log10(loss * 2));
    if (Math.abs(places - Math.round(places)) <= Math.abs(places) * 2 ** -48) continue;
    if (loss > extent * HARMLESS_SHARE && extent > 0) return true;
    if (Number(number.toPrecision(WRITTEN_DIGITS)) === number) written++;
    else computed++;
  }
  return written > 0 && computed === 0;
}
