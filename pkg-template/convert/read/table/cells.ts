// Reads the records of a table into columns of numbers. Each record is taken, listed or refused.
import Papa from "papaparse";
import { refuse } from "../../problem.ts";
import type { Progress } from "../read.ts";
import type { Dialect } from "./dialect.ts";
import { isAmbiguous, isGap, isNumber, numberIn } from "./numbers.ts";
import { checkColumnCount } from "./places.ts";
import { isBlank, isComment, namesIn } from "./records.ts";

const isTotal = (cells: string[]): boolean =>
  /^\s*(grand )?(totals?|sum|summe|gesamt|mean|average):?\s*$/i.test(cells[0]);

const QUOTE_ADVICE = 'If it is part of the text, put the cell in quotes and write it as "".';

const isWholeRow = (cells: string[], width: number): boolean =>
  isBlank(cells) || (cells.length === width && cells.some(isNumber));

export interface Place {
  line: number;
  cell: string;
}

/** One column, while it is read. */
export class Cells {
  numbers = new Float64Array(256);
  numberCount = 0;
  /** The first of each. */
  blank: Place | undefined = undefined;
  text: Place | undefined = undefined;

  add(row: number, number: number, cell: string, line: number): void {
    if (row === this.numbers.length) {
      const grown = new Float64Array(row * 2);
      grown.set(this.numbers);
      this.numbers = grown;
    }
    this.numbers[row] = number;
    if (!Number.isNaN(number)) this.numberCount++;
    else if (isGap(cell)) this.blank ??= { line, cell: cell.trim() };
    else this.text ??= { line, cell: cell.trim() };
  }
}

/** A whole number that stands alone. It may be the count of the rows that follow, as before each scan of a .pts file. */
interface Count {
  number: number;
  /** The next row. */
  row: number;
}

export class Grid {
  readonly columns: Cells[];
  /** The line of each row. */
  readonly lines: number[] = [];
  readonly leftOut: string[] = [];
  readonly counts: Count[] = [];
  /** Rows that are named like a total. They are ordinary rows after all if another follows. */
  private readonly totals: [cells: string[], line: number][] = [];
  private records = 0;
  private nextLine = 1;

  constructor(
    private readonly dialect: Dialect,
    private readonly takesCounts: boolean,
  ) {
    this.columns = Array.from({ length: dialect.width }, () => new Cells());
  }

  get areCountsRight(): boolean {
    const { counts, lines } = this;
    return counts.every(({ number, row }, at) => row + number === (counts[at + 1]?.row ?? lines.length));
  }

  read(text: string, progress: Progress): this {
    const { delimiter, quoteChar } = this.dialect;
    const step = ({ data, errors, meta }: Papa.ParseStepResult<string[]>): void => {
      this.addRecord(data, errors.length > 0, meta.cursor >= text.length);
      if (this.records % 4096 === 0) progress(meta.cursor / text.length);
    };
    // The fast mode would split the whole text at once.
    Papa.parse(text, { delimiter, quoteChar, newline: "\n", fastMode: false, step });
    for (const [, line] of this.totals) this.leftOut.push(`the total in line ${line}`);
    return this;
  }

  private addRecord(cells: string[], hasOpenQuote: boolean, endsFile: boolean): void {
    const { delimiter, width, start, header, numeric } = this.dialect;
    const record = this.records++;
    const line = this.nextLine;
    const spanned = cells.some((cell) => cell.includes("\n")) ? cells.join(delimiter).split("\n") : [];
    this.nextLine += spanned.length || 1;
    if (record === header?.at || isBlank(cells)) return;
    if (isComment(cells)) {
      const bare = namesIn(cells, delimiter);
      if (record > (header?.at ?? start) && bare.length === width && numeric.every((at) => isNumber(bare[at])))
        refuse(`line ${line} is a row of numbers behind the mark of a comment. Delete the line, or the mark.`);
    } else if (this.isCount(cells, record)) this.counts.push({ number: Number(cells[0]), row: this.lines.length });
    else if (record < start) this.leftOut.push(`the text in line ${line}`);
    else if (hasOpenQuote) {
      const advice = endsFile && spanned.length === 0 ? "Is the file cut off?" : QUOTE_ADVICE;
      refuse(`line ${line}: a quote is not closed. ${advice}`);
    } else if (spanned.length > 0 && spanned.every((item) => isWholeRow(item.split(delimiter), width))) {
      refuse(`line ${line}: a quote takes in the rows up to line ${this.nextLine - 1}. ${QUOTE_ADVICE}`);
    } else if (isTotal(cells)) this.totals.push([cells, line]);
    else {
      if (this.totals.length > 0) for (const total of this.totals.splice(0)) this.addRow(...total);
      this.addRow(cells, line);
    }
  }

  /** Among the rows, a count has no delimiter beside it, and follows an earlier count. */
  private isCount(cells: string[], record: number): boolean {
    const { width, start } = this.dialect;
    const standsAlone = record <= start ? isBlank(cells.slice(1)) : cells.length === 1 && this.counts.length > 0;
    return standsAlone && this.takesCounts && width > 1 && /^\d+$/.test(cells[0].trim());
  }

  /** The rows so far are blank in the new columns. */
  private widen(width: number): void {
    checkColumnCount(width);
    while (this.columns.length < width) {
      const added = new Cells();
      this.lines.forEach((line, row) => added.add(row, NaN, "", line));
      this.columns.push(added);
    }
  }

  private addRow(cells: string[], line: number): void {
    const { columns, lines } = this;
    const { delimiter, mark, width, header } = this.dialect;
    if (cells.length > columns.length && !isBlank(cells.slice(columns.length))) {
      const problem = `line ${line} has ${cells.length} cells, but the table has ${width} columns`;
      if (header) refuse(`${problem}. Is a number written with a "${delimiter}"?`);
      this.widen(cells.length);
    }
    for (let at = 0; at < columns.length; at++) {
      const cell = cells[at] ?? "";
      if (!mark && isAmbiguous(cell)) {
        const problem = `the comma in "${cell}" may mark decimals or thousands`;
        refuse(`line ${line}, column ${at + 1}: ${problem}. Save it with decimal points.`);
      }
      columns[at].add(lines.length, numberIn(cell, mark ?? "."), cell, line);
    }
    lines.push(line);
  }
}
