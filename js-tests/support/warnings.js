// Gathers what the library prints.
import { ok } from "./assert.js";

const warned = [];
console.warn = (message) => warned.push(message);

export const takeWarnings = () => warned.splice(0);

/** Takes the warnings, of which there must be one, with each of these words. */
export function warnedOnce(...words) {
  const lines = takeWarnings();
  ok(lines.length === 1 && words.every((word) => lines[0].includes(word)), `[${lines}] is one line with ${words}`);
}
