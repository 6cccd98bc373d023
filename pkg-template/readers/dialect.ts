// How a table is written: its delimiter, its decimal mark, and where its header and its rows are.
import Papa from "papaparse";
import { refuse } from "./model.ts";
import { isKnownName } from "./names.ts";
import { isGap, isNumber, marksOf, type DecimalMark } from "./numbers.ts";

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  /** `undefined` if the first rows do not show it. */
  mark: DecimalMark | undefined;
  header: string[] | undefined;
  width: number;
  /** Whether the first column has the names of the rows, and none in the header, as R writes it. */
  hasRowNames: boolean;
  /** A whole number that stands alone where the first row would be. It may be the count of the rows. */
  loneNumber: number | undefined;
  /** How many records come before the first row. */
  start: number;
}

/** The earlier wins a tie, since a comma or a space may also be part of a number. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_LINES = 400;

export const withSingleSpaces = (text: string): string => text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === "");

/** A spreadsheet's error in any language, its mark for a narrow column, or a colour. */
const CELL_WITH_HASH = /^\s*#(\S+[!?]|n\/?[adv]|#+|[\da-f]{6})\s*$/i;

/** A row whose numbers are all missing. A row of only dashes and blanks is not one: it underlines the header. */
const isAllGaps = (cells: string[]): boolean =>
  cells.length > 1 && /[^\s-]/.test(cells.join("")) && cells.every((cell) => isGap(cell) || CELL_WITH_HASH.test(cell));

export const isComment = (cells: string[]): boolean =>
  /^\s*(#|\/\/|```)/.test(cells[0]) && !(CELL_WITH_HASH.test(cells[0]) && (cells.some(isNumber) || isAllGaps(cells)));

/** A comment with the shape of a row. It may be data, as with an id of "#7", so the report lists it. */
export const isCommentedRow = (cells: string[], width: number): boolean =>
  isComment(cells) && cells.length === width && cells.some(isNumber);

function commonWidth(records: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best), [0, 0])[0];
}

function split(sample: string, delimiter: string): { records: string[][]; rows: string[][]; numbers: number } {
  const { data: records } = Papa.parse<string[]>(delimiter === " " ? withSingleSpaces(sample) : sample, {
    delimiter,
    newline: "\n",
  });
  const withNumbers = records.filter((cells) => !isComment(cells) && cells.some(isNumber));
  const width = commonWidth(withNumbers);
  const rows = withNumbers.filter(({ length }) => length === width);
  return { records, rows, numbers: width > 1 ? rows.flat().filter(isNumber).length : 0 };
}

function markIn(rows: string[][], delimiter: string): DecimalMark | undefined {
  const sure = rows
    .flat()
    .map(marksOf)
    .filter(({ length }) => length === 1)
    .flat();
  if (sure.length > 0) return sure.filter((mark) => mark === ",").length * 2 > sure.length ? "," : ".";
  // A semicolon is there to leave the comma free.
  return delimiter === ";" && rows.flat().some((cell) => cell.includes(",") && isNumber(cell)) ? "," : undefined;
}

/** CloudCompare starts its header with //, and NumPy with #. */
function namesIn([first, ...rest]: string[], delimiter: string): string[] {
  const name = first.replace(/^\s*(#|\/\/)\s*(?=\S|$)/, "");
  return [...(name === "" && first !== "" && delimiter === " " ? [] : [name]), ...rest].map((item) =>
    item.trim().replace(/^"(.*)"$/, "$1"),
  );
}

/** Whether the first cells are quoted beside bare numbers, are no numbers, or count the rows from 1. */
function startWithNames(rows: string[][], sample: string): boolean {
  const firsts = rows.map(([first]) => first);
  const endInNumbers = rows.every((cells) => isNumber(cells.filter((cell) => cell.trim() !== "").at(-1)!));
  const areCounted = firsts.length > 1 && endInNumbers && firsts.every((cell, at) => Number(cell) === at + 1);
  const areQuoted = /^"[^"\n]*"[^"\n]*\d/m.test(sample) && firsts.every((cell) => sample.includes(`\n"${cell}"`));
  return areCounted || areQuoted || !firsts.some(isNumber);
}

export function dialectOf(text: string): Dialect {
  const sample = text.split("\n", SAMPLE_LINES).join("\n");
  const splits = DELIMITERS.map((delimiter) => ({ delimiter, ...split(sample, delimiter) }));
  const { delimiter, records, rows } = splits.reduce((best, next) => (next.numbers > best.numbers ? next : best));
  if (rows.length === 0) refuse("it has no rows of numbers.");
  const numeric = rows[0]
    .map((_, at) => at)
    .filter((at) => rows.filter((cells) => isNumber(cells[at])).length * 2 >= rows.length);
  const isRow = (cells: string[], share: number): boolean =>
    !isComment(cells) && numeric.filter((at) => isNumber(cells[at] ?? "")).length > numeric.length * share;
  const firstSure = Math.max(
    records.findIndex((cells) => isRow(cells, 0.5)),
    0,
  );
  // A header names the columns of numbers. Of several, such as one of units, it is the one with names that we know.
  const isHeader = (names: string[]): boolean =>
    !isAllGaps(names) &&
    numeric.filter((at) => !isGap(names[at] ?? "") && !isNumber(names[at])).length * 2 > numeric.length &&
    (delimiter !== " " || names.length === rows[0].length);
  const above = records.slice(0, firstSure).map((cells, at) => {
    const names = namesIn(cells, delimiter);
    const isShort = names.length === rows[0].length - 1 && (delimiter !== " " || names.some(isKnownName));
    // A delimiter at the end of each row, and not of the header, also makes it one name short.
    const hasMoreCells = names.at(-1) === "" || !isBlank(rows.map((row) => row.at(-1)!));
    const hasRowNames = isShort && hasMoreCells && startWithNames(rows, sample);
    return { at, hasRowNames, names: hasRowNames ? ["the names of the rows", ...names] : names };
  });
  const known = ({ names }: { names: string[] }): number => names.filter(isKnownName).length;
  const headers = above.filter(
    (item) => isHeader(item.names) && (known(item) > 0 || !isComment(records[item.at]) || delimiter !== " "),
  );
  const header = headers.reduce<(typeof above)[0] | undefined>(
    (best, next) => (!best || known(next) >= known(best) ? next : best),
    undefined,
  );
  // A row with gaps is still a row, unless it is a lone count of the points.
  const isFirstRow = (cells: string[], at: number): boolean =>
    at > (header?.at ?? -1) &&
    (isRow(cells, 0) || isAllGaps(cells) || (!!header && isCommentedRow(cells, rows[0].length))) &&
    (!!header || cells.length >= rows[0].length);
  const width = Math.max(rows[0].length, header?.names.length ?? 0);
  const start = Math.max(records.findIndex(isFirstRow), 0);
  const [first, ...others] = records[start];
  return {
    delimiter,
    mark: markIn(rows, delimiter),
    header: header?.names,
    width,
    hasRowNames: header?.hasRowNames ?? false,
    loneNumber: header && width > 1 && isBlank(others) && /^\s*\d+\s*$/.test(first) ? Number(first) : undefined,
    start,
  };
}
