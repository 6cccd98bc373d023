// Whether float32 is enough for numbers that a file has as text.

/** A double holds this many digits of what someone wrote. One with more was computed. */
export const WRITTEN_DIGITS = 15;
/** The share of its span that a `range` surely keeps in a shader. */
export const FINEST_SHARE = 2 ** -22;

export function digitsOf(number: number): { digits: number; lastPlace: number } {
  const [mantissa, exponent] = Math.abs(number).toExponential().split("e");
  const digits = mantissa.replace(".", "").length;
  return { digits, lastPlace: 10 ** (Number(exponent) - digits + 1) };
}

export const losesDigits = (number: number): boolean =>
  Number(Math.fround(number).toPrecision(digitsOf(number).digits)) !== number;
