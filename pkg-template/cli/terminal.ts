// Everything that goes to standard error.
import { printable } from "../convert/words.ts";

let shown = "";

/** One line that the next replaces, on a terminal only. "" clears it. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || text === shown) return;
  process.stderr.write(`\r${" ".repeat(shown.length)}\r${text}`);
  shown = text;
}

export function complain(line: string): void {
  showProgress("");
  console.error(printable(line));
}
