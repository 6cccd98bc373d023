// A table as points: which of its columns hold numbers, and what they are called.
import type { Job } from "../../job.ts";
import { partOf, type Column, type Columns, type Model } from "../../model/model.ts";
import { refuse } from "../../problem.ts";
import type { Input, Progress } from "../read.ts";
import { textOf } from "../text.ts";
import { Grid, type Cells, type Place } from "./cells.ts";
import { dialectOf, type Header } from "./dialect.ts";
import { aliasAt, countsUpward, namedByPlace, refuseFirstColumn, renamesAPlace } from "./places.ts";
import { spacedFor } from "./separator.ts";

/** Splitting a line takes many times its room. */
const MAX_LINE_MIB = 2;

function checkLines(text: string): void {
  const most = MAX_LINE_MIB * 2 ** 20;
  for (let start = 0, next: number; text.length - start > most; start = next) {
    next = text.lastIndexOf("\n", start + most) + 1;
    const line = (): number => text.slice(0, start).split("\n").length;
    if (next <= start)
      refuse(`line ${line()} is over the limit of ${MAX_LINE_MIB} MiB. Each row needs a line, of up to 1024 columns.`);
  }
}

function columnOf({ numbers, blank, text }: Cells, at: number, rows: number, name?: string): Column {
  const inWords = ({ line, cell }: Place): string =>
    `line ${line}, column ${at + 1}${name ? ` (${name})` : ""} ${cell ? `has "${cell.slice(0, 40)}"` : "is blank"}`;
  return {
    data: numbers.subarray(0, rows),
    size: 1,
    alias: aliasAt(at),
    blank: blank && inWords(blank),
    text: text && inWords(text),
  };
}

function namedByHeader(columns: [Column, number][], { names, hasRowNames }: Header, job: Job): Columns {
  const [[first]] = columns;
  const places = [...names.keys()].filter((place) => names.slice(place).some(Boolean));
  const isShort = columns.slice(places.length).some(([, numberCount]) => numberCount > 0);
  if (isShort && countsUpward(first) && !renamesAPlace(job)) {
    const problem = "its header has too few names, and its first column may number the rows";
    refuseFirstColumn(problem, names, [places.map((place) => place + 1), places]);
  }
  const named: Columns = new Map();
  columns.forEach(([column, numberCount], at) => {
    const isGiven = job.renames.some(([oldName, name]) => /^column\d+$/.test(oldName) && name === names[at] && isShort);
    const name = names[at] && !named.has(names[at]) && !isGiven ? names[at] : aliasAt(at);
    const text = hasRowNames && at === 0 ? "text" : numberCount === 0 ? "blank" : undefined;
    named.set(name, { ...column, text: column.text ?? text });
  });
  return named;
}

export function readTable({ bytes }: Input, job: Job, progress: Progress): Model {
  const text = textOf(bytes);
  checkLines(text);
  const dialect = dialectOf(text, job.delimiter);
  const { header } = dialect;
  const spaced = spacedFor(dialect.delimiter, text);
  const read = (takesCounts: boolean): Grid => new Grid(dialect, takesCounts).read(spaced, progress);
  const counted = read(true);
  const { columns: cells, lines, leftOut } = counted.areCountsRight ? counted : read(false);
  const list = cells.map((each, at): [Column, number] => [
    columnOf(each, at, lines.length, header?.names[at]),
    each.numberCount,
  ]);
  const columns = header ? namedByHeader(list, header, job) : namedByPlace(list, job);
  // A delimiter at the end of each line makes a column with nothing in it.
  cells.forEach(({ numberCount, text }, at) => numberCount === 0 && !text && columns.delete(aliasAt(at)));
  return { parts: [{ ...partOf(columns), hasOwnUnits: true }], notPacked: leftOut, notes: [], lines };
}
