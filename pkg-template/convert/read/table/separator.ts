// Finds what separates the cells of a table, or refuses it if two separators read it differently.
import Papa from "papaparse";
import { DELIMITERS } from "../../job.ts";
import { isComponentName } from "../../model/names.ts";
import { Doubt, refuse } from "../../problem.ts";
import { isNumber } from "./numbers.ts";
import { MAX_COLUMNS } from "./places.ts";
import { isComment, namesIn } from "./records.ts";

export interface Separator {
  delimiter: string;
  /** "\0", which no text has, for a writer that does not quote, and leaves the quotes of a text as they are. */
  quoteChar: string;
}

/** The start of a table, as one separator splits it. */
export interface Reading extends Separator {
  records: string[][];
  /** The records that have a number. */
  rows: string[][];
  /** The places at which at least half of those have one. */
  numeric: number[];
}

/** The text as Papa Parse needs it, which knows no runs of spaces, and no quote after a space. */
export function spacedFor(delimiter: string, text: string): string {
  if (delimiter === " ") return text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");
  return text.includes(' "') ? text.replace(new RegExp(`[\\${delimiter}] +"`, "g"), () => `${delimiter}"`) : text;
}

function readingWith(sample: string, delimiter: string, quoteChar = '"'): Reading {
  const { data, errors } = Papa.parse<string[]>(spacedFor(delimiter, sample), { delimiter, quoteChar, newline: "\n" });
  // One cell past the limit is enough to refuse a table.
  const records = data.map((cells) => cells.slice(0, MAX_COLUMNS + 1));
  const rows = records.filter((cells) => !isComment(cells) && cells.some(isNumber));
  const places = [...Array(Math.max(0, ...rows.map(({ length }) => length))).keys()];
  const numeric = places.filter((at) => rows.filter((cells) => isNumber(cells[at] ?? "")).length * 2 >= rows.length);
  const reading = { delimiter, quoteChar, records, rows, numeric };
  const bare = errors.some(({ code }) => code === "InvalidQuotes") ? readingWith(sample, delimiter, "\0") : reading;
  return bare.rows.length >= rows.length ? bare : reading;
}

/** Whether a record has numbers in most of the places that have them. */
export const isSureRow = ({ numeric }: Reading, cells: string[]): boolean =>
  !isComment(cells) && numeric.filter((at) => isNumber(cells[at] ?? "")).length * 2 > numeric.length;

/** The records above the rows that have a name for each place with numbers, or one fewer, as R writes it. */
function headersOf(reading: Reading): string[][] {
  const { records, delimiter, numeric } = reading;
  const above = records.slice(
    0,
    Math.max(
      records.findIndex((cells) => isSureRow(reading, cells)),
      0,
    ),
  );
  const isHeader = (names: string[]): boolean => names.length >= Math.max(numeric.at(-1)!, 2) && !names.some(isNumber);
  return above.map((cells) => namesIn(cells, delimiter)).filter(isHeader);
}

const knownNames = (reading: Reading): number =>
  Math.max(0, ...headersOf(reading).map((names) => names.filter(isComponentName).length));

/** Spaces split any title into words, so they show no header. */
const hasHeader = (reading: Reading): boolean =>
  reading.delimiter !== " " &&
  headersOf(reading).some(({ length }) => reading.rows.some((cells) => cells.length === length));

/** Whether most rows have a cell of nothing but numbers and other separators, as "5;2" and "1," are. */
const cutsNumbers = ({ rows }: Reading): boolean =>
  rows.filter((cells) =>
    cells.some(
      (cell) =>
        /^[-+\d.e\s;|,"]+$/i.test(cell) && /\d.*[\s;|,]/.test(cell.trim()) && (!isNumber(cell) || cell.endsWith(",")),
    ),
  ).length *
    2 >
  rows.length;

const numbersOf = ({ rows, numeric }: Reading): string[] =>
  rows.flatMap((cells) => numeric.map((at) => cells[at] ?? "").filter(isNumber));

const digitsOf = (reading: Reading): string => `${numbersOf(reading).map((cell) => cell.replace(/\D/g, ""))}`;

/** Each rules out some readings, unless that would leave none. */
const SIEVES: ((reading: Reading, all: Reading[]) => boolean)[] = [
  (reading, all) => knownNames(reading) > 1 && all.every((other) => knownNames(other) <= knownNames(reading)),
  ({ rows }, all) => all.every((other) => other.rows.length <= rows.length * 2),
  ({ numeric }) => numeric.length > 1,
  (reading) => !cutsNumbers(reading),
  hasHeader,
  // Text hardly ever has a tab, and often has spaces.
  ({ delimiter }) => delimiter === "\t",
  (reading, all) => reading.delimiter !== " " || all.every((other) => other.numeric.length <= reading.numeric.length),
];

export function readingOf(sample: string, given: string | undefined): Reading {
  const delimiters = given === undefined ? Object.values(DELIMITERS) : [given];
  let readings = delimiters
    .map((delimiter) => readingWith(sample, delimiter))
    .filter(({ numeric }) => numeric.length > 0);
  for (const passes of SIEVES) {
    const left = readings.length > 1 ? readings.filter((reading) => passes(reading, readings)) : [];
    if (left.length > 0) readings = left;
  }
  const [first = refuse("it has no rows of numbers.")] = readings;
  if (readings.every((reading) => digitsOf(reading) === digitsOf(first))) return first;
  const words = Object.entries(DELIMITERS).flatMap(([word, delimiter]) =>
    readings.some((reading) => reading.delimiter === delimiter) ? word : [],
  );
  const problem = `its ${words.map((word) => `${word}s`).join(" and its ")} split it into different numbers`;
  throw new Doubt(problem, `Give --delimiter ${words.join(" or ")}.`, "delimiter", words);
}
