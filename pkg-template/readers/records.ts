// What one record of a table is, before any column is known.
import { isGap, isNumber } from "./numbers.ts";

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === "");

/** A spreadsheet's error in any language, its mark for a narrow column, or a colour. */
const CELL_WITH_HASH = /^\s*#(\S+[!?]|n\/?[adv]|#+|[\da-f]{6})\s*$/i;

/** A row whose numbers are all missing. A row of only dashes and blanks is not one: it underlines the header. */
export const isAllGaps = (cells: string[]): boolean =>
  cells.length > 1 && /[^\s-]/.test(cells.join("")) && cells.every((cell) => isGap(cell) || CELL_WITH_HASH.test(cell));

export const isComment = (cells: string[]): boolean =>
  /^\s*(#|\/\/|```)/.test(cells[0]) && !(CELL_WITH_HASH.test(cells[0]) && (cells.some(isNumber) || isAllGaps(cells)));

/** A comment with the shape of a row. It may be data, as with an id of "#7", so the report lists it. */
export const isCommentedRow = (cells: string[], width: number): boolean =>
  isComment(cells) && cells.length === width && cells.some(isNumber);

/** CloudCompare starts its header with //, and NumPy with #. */
export function namesIn([first, ...rest]: string[], delimiter: string): string[] {
  const name = first.replace(/^\s*(#|\/\/)\s*(?=\S|$)/, "");
  return [...(name === "" && first !== "" && delimiter === " " ? [] : [name]), ...rest].map((item) =>
    item.trim().replace(/^"(.*)"$/, "$1"),
  );
}
