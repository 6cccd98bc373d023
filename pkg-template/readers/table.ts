import Papa from "papaparse";
import { dialectOf, isBlank, isComment, isCommentedRow, withSingleSpaces, type Dialect } from "./dialect.ts";
import { IDENTITY, POINTS, refuse, type Model, type Surroundings } from "./model.ts";
import { isKnownName, nameColumns, type Scalar } from "./names.ts";
import { isAmbiguous, isGap, isNumber, numberIn } from "./numbers.ts";
import { textOf } from "./text.ts";

const MAX_COLUMNS = 1024;

const isTotal = (cells: string[]): boolean =>
  /^\s*(grand )?(totals?|sum|summe|gesamt|mean|average):?\s*$/i.test(cells[0]);

const QUOTE_ADVICE = 'If it is part of the text, put the cell in quotes and write it as "".';

const isWholeRow = (cells: string[], width: number): boolean =>
  isBlank(cells) || (cells.length === width && cells.some(isNumber));

/** One column, while it is read. */
class Cells {
  numbers = new Float64Array(256);
  numberCount = 0;
  textCount = 0;
  /** The first that is no number. */
  gap: { line: number; cell: string } | undefined = undefined;

  add(row: number, number: number, cell: string, line: number): void {
    if (row === this.numbers.length) {
      const grown = new Float64Array(row * 2);
      grown.set(this.numbers);
      this.numbers = grown;
    }
    this.numbers[row] = number;
    if (!Number.isNaN(number)) return void this.numberCount++;
    this.gap ??= { line, cell: cell.trim() };
    if (!isGap(cell)) this.textCount++;
  }
}

function readCells(
  text: string,
  dialect: Dialect,
  progress: Surroundings["progress"],
): { columns: Cells[]; lines: number[]; leftOut: string[] } {
  const { delimiter, mark, width, start } = dialect;
  const [columns, lines] = [Array.from({ length: width }, () => new Cells()), new Array<number>()];
  let [record, nextLine] = [0, 1];
  const leftOut: string[] = [];
  /** Rows that are named like a total. They are ordinary rows after all if another follows. */
  const totals: [cells: string[], line: number][] = [];
  const take = (cells: string[], line: number): void => {
    if (cells.length > width && !isBlank(cells.slice(width))) {
      refuse(
        `line ${line} has ${cells.length} cells, but the table has ${width} columns. Is a number written with a "${delimiter}"?`,
      );
    }
    for (let at = 0; at < width; at++) {
      const cell = cells[at] ?? "";
      if (!mark && isAmbiguous(cell)) {
        refuse(
          `line ${line}, column ${at + 1}: the comma in "${cell}" may mark decimals or thousands. Save it with decimal points.`,
        );
      }
      columns[at].add(lines.length, numberIn(cell, mark ?? "."), cell, line);
    }
    lines.push(line);
  };
  const step = ({ data: cells, errors, meta }: Papa.ParseStepResult<string[]>): void => {
    const line = nextLine++;
    const spanned = cells.some((cell) => cell.includes("\n")) ? cells.join(delimiter).split("\n") : [];
    nextLine += Math.max(spanned.length - 1, 0);
    if (record++ < start || isBlank(cells)) return;
    if (isComment(cells)) {
      if (isCommentedRow(cells, width)) leftOut.push(`the comment in line ${line}`);
      return;
    }
    if (errors.length > 0 && spanned.length === 0 && meta.cursor >= text.length)
      refuse(`line ${line}: a quote is not closed. Is the file cut off?`);
    if (errors.length > 0) refuse(`line ${line}: a quote is not closed. ${QUOTE_ADVICE}`);
    if (spanned.length > 0 && spanned.every((item) => isWholeRow(item.split(delimiter), width)))
      refuse(`line ${line}: a quote takes in the rows up to line ${nextLine - 1}. ${QUOTE_ADVICE}`);
    if (isTotal(cells)) return void totals.push([cells, line]);
    if (totals.length > 0) for (const total of totals.splice(0)) take(...total);
    take(cells, line);
    if (lines.length % 4096 === 0) progress(meta.cursor / text.length);
  };
  // The fast mode would split the whole text at once.
  Papa.parse(text, { delimiter, newline: "\n", fastMode: false, step });
  return { columns, lines, leftOut: [...leftOut, ...totals.map(([, line]) => `the total in line ${line}`)] };
}

function gapText({ line, cell }: NonNullable<Cells["gap"]>, at: number, name: string | undefined): string {
  const what = cell === "" ? "is blank" : `has "${cell.slice(0, 40)}", which is no number`;
  return `line ${line}, column ${at + 1}${name ? ` (${name})` : ""} ${what}`;
}

export function readTable(bytes: Uint8Array, { progress, keptApart }: Surroundings): Model {
  const text = textOf(bytes);
  const dialect = dialectOf(text);
  const { header, delimiter, width, hasRowNames, loneNumber, start } = dialect;
  if (width > MAX_COLUMNS) refuse(`it has ${width} columns, and the limit is ${MAX_COLUMNS}.`);
  const tidy = delimiter === " " ? withSingleSpaces(text) : text;
  const afterCount = loneNumber === undefined ? undefined : readCells(tidy, { ...dialect, start: start + 1 }, progress);
  const { columns, lines, leftOut } =
    afterCount && afterCount.lines.length === loneNumber ? afterCount : readCells(tidy, dialect, progress);
  const [scalars, notPacked, gapsByScalar] = [new Array<Scalar>(), new Array<string>(), new Map<Scalar, string>()];
  columns.forEach(({ numbers, numberCount, textCount, gap }, at) => {
    const title = header?.[at] || `column${at + 1}`;
    const isNumeric = !(hasRowNames && at === 0) && numberCount > 0 && (numberCount >= textCount || isKnownName(title));
    // A delimiter at the end of each line makes a column with nothing in it.
    if (!isNumeric && (header?.[at] || textCount > 0)) notPacked.push(title);
    if (!isNumeric) return;
    const name = (!header && ["x", "y", "z"][scalars.length]) || title;
    scalars.push({ name, data: numbers.subarray(0, lines.length), size: 1, largest: 0 });
    if (gap) gapsByScalar.set(scalars.at(-1)!, gapText(gap, at, header?.[at]));
  });
  const { columns: named, attributeOf, notes } = nameColumns(scalars, keptApart);
  if (header && header.length < width && columns.at(-1)!.numberCount > 0)
    notes.push("The header has too few names, and they went to the first columns. If that is wrong, name all of them.");
  const gaps = new Map([...gapsByScalar].reverse().map(([scalar, gap]) => [attributeOf.get(scalar)!, gap]));
  return {
    parts: [{ name: "", mode: POINTS, matrices: [IDENTITY], columns: named }],
    notPacked: [...notPacked, ...leftOut],
    notes,
    gaps,
    lines,
  };
}
