// How a table is written: its separator, its decimal mark, and where its header and its rows are.
import { refuse } from "./model.ts";
import { isKnownName } from "./names.ts";
import { isGap, isNumber, marksOf, type DecimalMark } from "./numbers.ts";
import { isAllGaps, isBlank, isComment, isCommentedRow, namesIn } from "./records.ts";
import { bestReading, type Reading, type Separator } from "./separator.ts";

export interface Dialect extends Separator {
  /** `undefined` if the first rows do not show it. */
  mark: DecimalMark | undefined;
  header: Header | undefined;
  width: number;
  /** How many records come before the first row. */
  start: number;
  notes: string[];
}

interface Header {
  /** Its place among the records. */
  at: number;
  names: string[];
  /** Whether the first column has the names of the rows, and none in the header, as R writes it. */
  hasRowNames: boolean;
}

const SAMPLE_LINES = 400;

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

/** Whether the first cells are quoted beside bare numbers, are no numbers, or count the rows from 1. */
function startWithNames(rows: string[][], sample: string): boolean {
  const firsts = rows.map(([first]) => first);
  const endInNumbers = rows.every((cells) => isNumber(cells.filter((cell) => cell.trim() !== "").at(-1)!));
  const areCounted = firsts.length > 1 && endInNumbers && firsts.every((cell, at) => Number(cell) === at + 1);
  const areQuoted = /^"[^"\n]*"[^"\n]*\d/m.test(sample) && firsts.every((cell) => sample.includes(`\n"${cell}"`));
  return areCounted || areQuoted || !firsts.some(isNumber);
}

/** Any record above the rows, as the header that it would be. */
function asHeader({ records, rows, delimiter }: Reading, at: number, sample: string): Header {
  const names = namesIn(records[at], delimiter);
  const isShort = names.length === rows[0].length - 1 && (delimiter !== " " || names.some(isKnownName));
  // A delimiter at the end of each row, and not of the header, also makes it one name short.
  const hasMoreCells = names.at(-1) === "" || !isBlank(rows.map((row) => row.at(-1)!));
  const hasRowNames = isShort && hasMoreCells && startWithNames(rows, sample);
  return { at, hasRowNames, names: hasRowNames ? ["the names of the rows", ...names] : names };
}

/** A header names the columns of numbers. Of several, such as one of units, it is the one with names that we know. */
function bestHeader(
  { records, rows, delimiter }: Reading,
  candidates: Header[],
  numeric: number[],
): Header | undefined {
  const knownNames = ({ names }: Header): number => names.filter(isKnownName).length;
  const isHeader = (header: Header): boolean => {
    const { names, at } = header;
    const named = numeric.filter((column) => !isGap(names[column] ?? "") && !isNumber(names[column]));
    if (isAllGaps(names) || named.length * 2 <= numeric.length) return false;
    // Spaces split any title or comment into words.
    return (
      delimiter !== " " || (names.length === rows[0].length && (knownNames(header) > 0 || !isComment(records[at])))
    );
  };
  let best: Header | undefined;
  for (const header of candidates.filter(isHeader)) if (!best || knownNames(header) >= knownNames(best)) best = header;
  return best;
}

export function dialectOf(text: string): Dialect {
  const sample = text.split("\n", SAMPLE_LINES).join("\n");
  const reading = bestReading(sample) ?? refuse("it has no rows of numbers.");
  const { delimiter, quoteChar, records, rows, notes } = reading;
  const numeric = [...rows[0].keys()].filter(
    (at) => rows.filter((cells) => isNumber(cells[at])).length * 2 >= rows.length,
  );
  const isRow = (cells: string[], share: number): boolean =>
    !isComment(cells) && numeric.filter((at) => isNumber(cells[at] ?? "")).length > numeric.length * share;
  const firstSureRow = records.findIndex((cells) => isRow(cells, 0.5));
  const above = records.slice(0, Math.max(firstSureRow, 0)).map((_, at) => asHeader(reading, at, sample));
  const header = bestHeader(reading, above, numeric);
  // A row with gaps is still a row. Without a header, it must be as wide as the others.
  const isFirstRow = (cells: string[], at: number): boolean => {
    const mayBeRow = isRow(cells, 0) || isAllGaps(cells);
    if (!header) return mayBeRow && cells.length >= rows[0].length;
    return at > header.at && (mayBeRow || isCommentedRow(cells, rows[0].length));
  };
  const width = Math.max(rows[0].length, header?.names.length ?? 0);
  const start = Math.max(records.findIndex(isFirstRow), 0);
  return { delimiter, quoteChar, mark: markIn(rows, delimiter), header, width, start, notes };
}
