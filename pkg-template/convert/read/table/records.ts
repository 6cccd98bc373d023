// What one record of a table is, before any column is known.
import { isGap, isNumber } from "./numbers.ts";

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === "");

/** A row whose numbers are all missing. A row of only dashes and blanks is not one: it underlines the header. */
export const isAllGaps = (cells: string[]): boolean =>
  cells.length > 1 && /[^\s-]/.test(cells.join("")) && cells.every(isGap);

/** A row may start with a hash too: a spreadsheet's error, a colour, or an id such as "#7". */
const startsRow = (cells: string[]): boolean =>
  isAllGaps(cells) ||
  (cells.some(isNumber) && (isGap(cells[0]) || /^\s*#([\da-f]{6}|\w*\d[\w.]*)\s*$/i.test(cells[0])));

export const isComment = (cells: string[]): boolean => /^\s*(#|\/\/|```)/.test(cells[0]) && !startsRow(cells);

/** The cells without a comment's mark. CloudCompare starts its header with //, and NumPy with #. */
export function namesIn([first, ...rest]: string[], delimiter: string): string[] {
  const name = first.replace(/^\s*(#|\/\/)\s*(?=\S|$)/, "");
  return [...(name === "" && first !== "" && delimiter === " " ? [] : [name]), ...rest].map((item) =>
    item.trim().replace(/^"(.*)"$/, "$1"),
  );
}
