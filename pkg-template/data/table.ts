// The caller's rows or columns, opened as one source for each field.
import { isAbsent, isArray, isRecord, readKey, show, tagOf, type Keyed } from "../args/inspect.ts";
import { isBytes } from "../args/typed.ts";
import { fail } from "../error.ts";
import { heap } from "../wasm/heap.ts";
import { ColumnOpener } from "./columns.ts";
import { openComponents } from "./components.ts";
import type { Field } from "./field.ts";
import { rowSources } from "./rows.ts";
import { ReadSource, type Source } from "./source.ts";
import { beginStaging, endStaging, sendStaged, stagedLength } from "./staging.ts";

export function checkData(data: unknown): asserts data is unknown[] | Keyed {
  if (isArray(data) || isRecord(data)) return;
  const fix = isBytes(data)
    ? "Say which attribute it holds: { name: array }"
    : tagOf(data) === "Promise"
      ? "Await it"
      : "Spread a Set or an iterator into an array";
  fail("BAD_DATA", `data must be an array of rows or an object of columns, but it is ${show(data)}. ${fix}.`);
}

const NO_NUMBERS = /* @__PURE__ */ new ReadSource(0, undefined);

/** It can be opened again after `close`, so that packing allocates nothing. */
export class Table {
  count = 0;
  private sources: Source[];
  /** What the caller gave, if that is rows. */
  private rows: unknown[] | undefined = undefined;
  private rowSources: Source[] | undefined = undefined;
  private readonly columnSources: Source[];
  private readonly columns: unknown[];
  private readonly openers: ColumnOpener[];
  /** A flat 10-10-10-2 column may have three or four numbers a row, so it is opened after the others. */
  private readonly openingOrder: number[];

  constructor(private readonly fields: Field[]) {
    this.sources = this.columnSources = fields.map(() => NO_NUMBERS);
    this.columns = fields.map(() => undefined);
    this.openers = fields.map((field) => new ColumnOpener(field));
    this.openingOrder = [...fields.keys()].sort((a, b) => Number(fields[a].isPacked) - Number(fields[b].isPacked));
  }

  /** `size` is the numbers a row in flat columns, or 0. */
  open(data: unknown, size = 0): this {
    if (!isArray(data)) {
      checkData(data);
      return this.openColumns(data as Keyed, size);
    }
    this.rows = data;
    this.count = data.length;
    this.sources = this.rowSources ??= rowSources(this.fields);
    return this;
  }

  /** For a layout of one attribute. */
  openColumn(column: unknown, size: number): this {
    this.sources = this.columnSources;
    this.sources[0] = this.openers[0].open(column, size, -1);
    this.count = this.sources[0].count;
    return this;
  }

  /** For numbers that the library holds itself: one source for each field. The caller sets `count`. */
  openSources(sources: Source[]): this {
    this.sources = sources;
    return this;
  }

  /** Lets go of the caller's data. */
  close(): void {
    this.rows = undefined;
    if (this.sources !== this.columnSources) return;
    for (let index = 0; index < this.fields.length; index++) {
      this.openers[index].close();
      this.columns[index] = undefined;
      this.sources[index] = NO_NUMBERS;
    }
  }

  /** Takes a copy of any column that lies in `buffer`, which is about to be written. */
  leave(buffer: ArrayBufferLike): void {
    for (const source of this.sources) source.leave?.(buffer);
  }

  /** Puts a chunk into the WASM's input. All of the caller's code for it runs first. */
  stage(first: number, rows: number): void {
    const { sources } = this;
    let copyAt = this.read(first, rows) * 8;
    let readAt = 0;
    const { runs, input } = heap();
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index];
      runs[index * 3] = source.runType;
      runs[index * 3 + 1] = source.width;
      runs[index * 3 + 2] = source.copy ? copyAt : readAt;
      if (source.copy) copyAt += (source.copy(first, first + rows, input + copyAt) + 15) & ~15;
      else readAt += stagedLength(rows, source.width) * 8;
    }
  }

  /** Returns how many numbers it sent to the input. */
  private read(first: number, rows: number): number {
    const { sources } = this;
    let length = 0;
    for (let index = 0; index < sources.length; index++) {
      if (!sources[index].copy) length += stagedLength(rows, sources[index].width);
    }
    if (length === 0) return 0;
    const interrupted = beginStaging(length);
    try {
      for (let index = 0, at = 0; index < sources.length; index++) {
        const source = sources[index];
        source.read?.(first, first + rows, at, this.rows);
        if (!source.copy) at += stagedLength(rows, source.width);
      }
      sendStaged(length);
    } finally {
      endStaging(interrupted);
    }
    return length;
  }

  private openColumns(data: Keyed, size: number): this {
    const { fields, columns } = this;
    this.sources = this.columnSources;
    let isEmpty = true;
    for (let index = 0; index < fields.length; index++) {
      const { key, keys, from } = fields[index];
      // Only a field with a `from` can have a key that every object inherits.
      columns[index] = keys ? openComponents(fields[index], data) : from ? readKey(data, key) : data[key];
      isEmpty &&= isAbsent(columns[index]);
    }
    this.count = 0;
    if (isEmpty && Object.keys(data).length === 0) return this;
    let counted = -1;
    for (let turn = 0; turn < fields.length; turn++) {
      const index = this.openingOrder[turn];
      const field = fields[index];
      const column = columns[index];
      if (isAbsent(column)) {
        if (field.hasDefault && !isEmpty) continue;
        failMissing(field, data);
      }
      const source = field.keys
        ? (column as Source)
        : this.openers[index].open(column, size, counted < 0 ? -1 : this.count);
      this.sources[index] = source;
      if (counted < 0) counted = index;
      else if (source.count !== this.count) this.failUnequal(index, counted);
      this.count = source.count;
    }
    return this;
  }

  /** The width that would give a flat column as many rows as another, or `Infinity`. */
  private widthToMatch(index: number, other: number): number {
    const { count, width } = this.sources[index];
    const needed = (count * width) / this.sources[other].count;
    return this.openers[index].isWidthAssumed && Number.isInteger(needed) && needed > 0 && needed <= Math.max(width, 4)
      ? needed
      : Infinity;
  }

  /** It blames the flat column that another width would mend. Data is more often too narrow than too wide. */
  private failUnequal(later: number, earlier: number): never {
    const isEarlierOdd = this.widthToMatch(earlier, later) < this.widthToMatch(later, earlier);
    const odd = isEarlierOdd ? earlier : later;
    const other = isEarlierOdd ? later : earlier;
    const { fields, sources } = this;
    const size = this.widthToMatch(odd, other);
    const problem = `it has ${sources[odd].count} rows, but "${fields[other].name}" has ${sources[other].count}`;
    const fix =
      size === Infinity
        ? "Make them equal; for a flat column of another width, pass { data, size }"
        : `It is flat, and was cut into rows of ${sources[odd].width}. If a row has ${size}, say so with { data, size }`;
    return fail("BAD_DATA", `${problem}. ${fix}.`, fields[odd].name);
  }
}

function failMissing({ name, key, keys: componentKeys, isComputed }: Field, data: Keyed): never {
  const wanted = componentKeys?.[0] ?? key;
  const given = Object.keys(data);
  const others = given.slice(0, 8).join(", ").slice(0, 200);
  const problem = given.includes(wanted) ? `is ${show(data[wanted])}` : `is missing; the data has ${others}`;
  const fix = isComputed ? "A from function reads rows only" : "Supply it, or give a default";
  return fail("BAD_DATA", `the column ${JSON.stringify(wanted)} ${problem}. ${fix}.`, name);
}
