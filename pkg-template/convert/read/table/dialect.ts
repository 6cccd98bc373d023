// How a table is written: its separator, its decimal mark, and where its header and its rows are.
import { isComponentName } from "../../model/names.ts";
import { isGap, isNumber, marksOf, type DecimalMark } from "./numbers.ts";
import { checkColumnCount } from "./places.ts";
import { isAllGaps, isBlank, isComment, namesIn } from "./records.ts";
import { isSureRow, readingOf, type Reading, type Separator } from "./separator.ts";

export interface Dialect extends Separator {
  /** `undefined` if the first rows do not show it. */
  mark: DecimalMark | undefined;
  header: Header | undefined;
  width: number;
  /** The places of the columns that have numbers. */
  numeric: number[];
  /** How many records come before the first row. */
  start: number;
}

export interface Header {
  /** Its place among the records. */
  at: number;
  names: string[];
  /** Whether the first column has the names of the rows, and none in the header, as R writes it. */
  hasRowNames: boolean;
}

/** The dialect is told from so many lines, or from fewer that pass so many characters. */
const SAMPLE_LINES = 400;
const SAMPLE_LENGTH = 200_000;

function markIn({ rows, delimiter }: Reading): DecimalMark | undefined {
  const sure = rows
    .flat()
    .map(marksOf)
    .filter(({ length }) => length === 1)
    .flat();
  if (sure.length > 0) return sure.filter((mark) => mark === ",").length * 2 > sure.length ? "," : ".";
  // A semicolon is there to leave the comma free.
  return delimiter === ";" && rows.flat().some((cell) => cell.includes(",") && isNumber(cell)) ? "," : undefined;
}

function commonWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** Any record above the rows, as the header that it would be. */
function asHeader(cells: string[], at: number, { rows, delimiter }: Reading, sample: string): Header {
  const names = namesIn(cells, delimiter);
  // A delimiter at the end of each row, and not of the header, also makes it one name short.
  const isShort =
    rows.every(({ length }) => length === names.length + 1) &&
    (names.at(-1) === "" || !isBlank(rows.map((row) => row.at(-1)!))) &&
    (delimiter !== " " || names.some(isComponentName));
  const areQuoted = /^"[^"\n]*"[^"\n]*\d/m.test(sample) && rows.every(([first]) => sample.includes(`\n"${first}"`));
  const hasRowNames = isShort && (areQuoted || !rows.some(([first]) => isNumber(first)));
  return { at, hasRowNames, names: hasRowNames ? ["the names of the rows", ...names] : names };
}

/** A header names the columns of numbers. Of several, such as one of units, it is the one with names that we know. */
function bestHeader({ records, rows, delimiter, numeric }: Reading, candidates: Header[]): Header | undefined {
  const knownNames = ({ names }: Header): number => names.filter(isComponentName).length;
  const isHeader = (header: Header): boolean => {
    const { names, at } = header;
    const named = numeric.filter((column) => !isGap(names[column] ?? "") && !isNumber(names[column]));
    if (isAllGaps(names) || named.length * 2 <= numeric.length) return false;
    // Spaces split any title or comment into words.
    return (
      delimiter !== " " || knownNames(header) > 1 || (names.length === commonWidth(rows) && !isComment(records[at]))
    );
  };
  let best: Header | undefined;
  for (const header of candidates.filter(isHeader)) if (!best || knownNames(header) >= knownNames(best)) best = header;
  return best;
}

export function dialectOf(text: string, givenDelimiter: string | undefined): Dialect {
  const end = text.indexOf("\n", SAMPLE_LENGTH);
  const sample = (end < 0 ? text : text.slice(0, end)).split("\n", SAMPLE_LINES).join("\n");
  const found = readingOf(sample, givenDelimiter);
  const { delimiter, quoteChar, records, numeric } = found;
  const reading = { ...found, rows: records.filter((cells) => isSureRow(found, cells)) };
  if (reading.rows.length === 0) reading.rows = found.rows;
  const above = records.slice(0, records.indexOf(reading.rows[0]));
  const header = bestHeader(
    reading,
    above.map((cells, at) => asHeader(cells, at, reading, sample)),
  );
  // A row with gaps is still a row. Without a header, it has no words where the others have numbers, as a title does.
  const isFirstRow = (cells: string[], at: number): boolean => {
    const own = numeric.map((place) => cells[place] ?? "");
    const hasNumber = own.some(isNumber) && !isComment(cells);
    if (header) return at > header.at && (hasNumber || isAllGaps(cells));
    return (
      cells === reading.rows[0] ||
      isAllGaps(cells) ||
      (hasNumber && cells.length > 1 && own.every((cell) => isNumber(cell) || isGap(cell)))
    );
  };
  const width = header
    ? Math.max(commonWidth(reading.rows), header.names.length)
    : Math.max(...reading.rows.map(({ length }) => length));
  checkColumnCount(width);
  return { delimiter, quoteChar, mark: markIn(reading), header, width, numeric, start: records.findIndex(isFirstRow) };
}
