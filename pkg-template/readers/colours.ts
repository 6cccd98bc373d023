// Brings colours to the range from 0 to 1.
import type { Column } from "./model.ts";

/** What stands for 1 in some components, as far as their numbers show: only whole ones are taken for codes. */
function guessDivisor(columns: Column[], components: number[]): number {
  let most = 0;
  for (const { data, size } of columns) {
    for (const component of components.filter((component) => component < size)) {
      for (let at = component; at < data.length; at += size) {
        if (data[at] % 1) return 1;
        if (data[at] > most) most = data[at];
      }
    }
  }
  return most <= 1 ? 1 : most <= 255 ? 255 : 65535;
}

/**
 * Divides all colours of a file alike, in place, and gives notes on what was guessed.
 * `stated` has for each component the number that stands for 1, or 0 where the file does not say.
 */
export function normalizeColours(columns: Column[], stated: number[] = []): string[] {
  const guess = (...components: number[]): number =>
    guessDivisor(
      columns,
      components.filter((component) => !stated[component]),
    );
  // An alpha may be a fraction beside bytes, or a byte beside fractions.
  const together = guess(0, 1, 2, 3);
  const [colour, alpha] = together > 1 ? [together, together] : [guess(0, 1, 2), guess(3)];
  const divisors = [colour, colour, colour, alpha].map((guessed, component) => stated[component] || guessed);
  for (const { data, size } of columns) for (let at = 0; at < data.length; at++) data[at] /= divisors[at % size];
  if (colour > 1) return [`Colours were divided by ${colour}.`];
  return alpha > 1 ? [`Alpha was divided by ${alpha}.`] : [];
}
