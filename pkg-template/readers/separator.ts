// Finds what separates the cells of a table: that which gives the header and the rows one width.
import Papa from "papaparse";
import { isKnownName } from "./names.ts";
import { isGap, isNumber } from "./numbers.ts";
import { isBlank, isComment, namesIn } from "./records.ts";

export interface Separator {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  /** "\0", which no text has, for a writer that does not quote, and leaves the quotes of a text as they are. */
  quoteChar: string;
}

/** The sample, as one separator splits it. */
export interface Reading extends Separator {
  records: string[][];
  /** The records that have a number, and the commonest width. */
  rows: string[][];
  /** The share of the records, from the first row on, that are rows. */
  evenness: number;
}

/** The earlier wins a tie, since a comma or a space may also be part of a number. */
const DELIMITERS = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces" };

/** A total, or a bad row that is to be named later, must not rule a separator out. */
const EVEN_ENOUGH = 0.75;

/** The text as Papa Parse needs it, which knows no runs of spaces, and no quote after a space. */
export function spacedFor(delimiter: string, text: string): string {
  if (delimiter === " ") return text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");
  return text.includes(' "') ? text.replace(new RegExp(`[${delimiter}] +"`, "g"), `${delimiter}"`) : text;
}

function commonWidth(records: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best), [0, 0])[0];
}

/** As when a space has cut a quoted text in two. */
const hasLoneQuote = (cell: string): boolean => cell.split('"').length % 2 === 0;

function read(sample: string, { delimiter, quoteChar }: Separator): Reading & { hasStrayQuotes: boolean } {
  const text = spacedFor(delimiter, sample);
  const { data: records, errors } = Papa.parse<string[]>(text, { delimiter, quoteChar, newline: "\n" });
  const withNumbers = records.filter((cells) => !isComment(cells) && cells.some(isNumber));
  const width = commonWidth(withNumbers);
  const rows = withNumbers.filter(({ length }) => length === width);
  // A title may have one number, such as a year.
  const start = records.findIndex((cells) => cells === rows[0] || cells.filter(isNumber).length > 1);
  const body = records.slice(start).filter((cells) => !isBlank(cells) && !isComment(cells));
  const wholeRows = delimiter === " " ? rows.filter((cells) => cells.filter(hasLoneQuote).length < 2) : rows;
  const evenness = wholeRows.length / (body.length + errors.length);
  const hasStrayQuotes = errors.some(({ code }) => code === "InvalidQuotes");
  return { delimiter, quoteChar, records, rows, evenness, hasStrayQuotes };
}

function readingWith(sample: string, delimiter: string): Reading {
  const quoted = read(sample, { delimiter, quoteChar: '"' });
  const bare = quoted.hasStrayQuotes ? read(sample, { delimiter, quoteChar: "\0" }) : quoted;
  return bare.evenness > quoted.evenness ? bare : quoted;
}

const namesAbove = ({ records, rows, delimiter }: Reading): string[][] =>
  records.slice(0, records.indexOf(rows[0])).map((cells) => namesIn(cells, delimiter));

/** 2 if a record above the rows has their width, 1 if one is a name short, as R writes it, and else 0. */
function headerFit(reading: Reading, isHeader: (names: string[]) => boolean): number {
  const { length: width } = reading.rows[0];
  const widths = namesAbove(reading)
    .filter(isHeader)
    .map(({ length }) => length);
  return widths.includes(width) ? 2 : Number(widths.includes(width - 1));
}

function holdsSeveralNumbers(cell: string): boolean {
  const areMostlyNumbers = (words: string[]): boolean => words.filter(isNumber).length > Math.max(words.length / 2, 1);
  return !isNumber(cell) && [/[\s;|]+/, ","].some((separator) => areMostlyNumbers(cell.trim().split(separator, 64)));
}

/** Text has spaces far more often than it has any other delimiter. */
const mayCutText = ({ delimiter, rows }: Reading): boolean =>
  delimiter === " " && !rows.flat().every((cell) => isNumber(cell) || isGap(cell));

/** Whether a column has several numbers in every cell, which another separator would set free. */
const buriesNumbers = ({ rows }: Reading): boolean =>
  rows[0].some((_, column) => rows.every((cells) => holdsSeveralNumbers(cells[column])));

const numbersIn = ({ rows }: Reading): string[] => rows.flat().filter(isNumber);

const anyHeaderFit = (reading: Reading): number =>
  headerFit(reading, (names) => names.length > 1 && !names.some(isNumber));

/** What speaks for a reading, the weightiest first. */
function meritsOf(reading: Reading): number[] {
  const { rows, delimiter, evenness } = reading;
  const isEven = evenness >= (mayCutText(reading) ? 1 : EVEN_ENOUGH);
  const knownHeaderFit = headerFit(reading, (names) => names.some(isKnownName));
  const knownNames = Math.max(0, ...namesAbove(reading).map((names) => names.filter(isKnownName).length));
  const merits = [
    rows[0].length > 1,
    knownHeaderFit > 0 ? knownNames : 0,
    knownHeaderFit,
    // Under a header that we know, a column of text may hold what it likes.
    Number(isEven) + Number(knownHeaderFit > 0 || !buriesNumbers(reading)),
    isEven,
    anyHeaderFit(reading),
    !mayCutText(reading),
    evenness,
    delimiter === " " ? 0 : numbersIn(reading).length,
  ];
  return merits.map(Number);
}

/** Whether `rival` is as sound as `best`, and finds other numbers. */
function contradicts(rival: Reading, best: Reading): boolean {
  const numbers = numbersIn(rival);
  const bestNumbers = numbersIn(best);
  const isSound = rival.evenness === 1 && rival.rows[0].length > 1 && anyHeaderFit(rival) >= anyHeaderFit(best);
  const findsEnough = numbers.length >= bestNumbers.length || anyHeaderFit(rival) > anyHeaderFit(best);
  const digitsOf = (cells: string[]): string => `${cells.map((cell) => cell.replace(/\D/g, ""))}`;
  const isWorse = buriesNumbers(rival) && !buriesNumbers(best);
  const isAsGood = (findsEnough && !isWorse) || mayCutText(best);
  return isSound && isAsGood && digitsOf(numbers) !== digitsOf(bestNumbers);
}

/** The best reading, with a note for the report if another is possible too. `undefined` if none has a number. */
export function bestReading(sample: string): (Reading & { notes: string[] }) | undefined {
  const readings = Object.keys(DELIMITERS).map((delimiter) => readingWith(sample, delimiter));
  // What one reading takes for lines of a title may be rows to another.
  const mostRows = Math.max(...readings.map(({ rows }) => rows.length));
  for (const reading of readings) reading.evenness = Math.min(reading.evenness, reading.rows.length / mostRows);
  const ranked = readings
    .filter(({ rows }) => rows.length > 0)
    .map((reading) => ({ reading, merits: meritsOf(reading) }));
  ranked.sort((a, b) => b.merits.map((merit, at) => merit - a.merits[at]).find(Boolean) ?? 0);
  const [best, ...others] = ranked.map(({ reading }) => reading);
  if (!best) return undefined;
  const rival = others.find((other) => contradicts(other, best));
  const wordFor = ({ delimiter }: Reading): string => DELIMITERS[delimiter as keyof typeof DELIMITERS];
  const note =
    rival &&
    `It was split at its ${wordFor(best)}. Its ${wordFor(rival)} would also give even rows, with other numbers.`;
  return { ...best, notes: note ? [`${note} Check the columns, or give each a name in a header.`] : [] };
}
