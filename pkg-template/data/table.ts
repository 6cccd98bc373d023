// Opens the caller's rows or columns, as one source for each field.
import { fail } from "../error.ts";
import { columnSource } from "./columns.ts";
import type { Field } from "./field.ts";
import { isAbsent, isArray, isRecord, readKey, show, type Keyed } from "../args/inspect.ts";
import { rowSources } from "./rows.ts";
import { reading, type Source } from "./source.ts";
import { isBytes } from "../args/typed.ts";

export interface Table {
  count: number;
  sources: Source[];
  /** What the caller gave. */
  data: unknown;
}

/** What reading needs of a layout. */
export interface Reader {
  readonly fields: Field[];
  /** Made at the first rows. */
  rowSources: Source[] | undefined;
}

export function checkData(data: unknown): asserts data is unknown[] | Keyed {
  if (isArray(data) || isRecord(data)) return;
  const fix = isBytes(data)
    ? "Say which attribute it holds: { name: array }"
    : "Spread a Set or an iterator into an array";
  fail("BAD_DATA", `data must be an array of rows or an object of columns, but it is ${show(data)}. ${fix}.`);
}

/** `size` is the numbers a row in flat columns, or 0. */
export function openData(reader: Reader, data: unknown, size = 0): Table {
  if (isArray(data)) return { count: data.length, sources: (reader.rowSources ??= rowSources(reader.fields)), data };
  checkData(data);
  return openColumns(reader.fields, data as Keyed, size);
}

/** For a layout of one attribute. */
export function openColumn({ fields }: Reader, column: unknown, size: number): Table {
  const source = columnSource(fields[0], column, size, -1);
  return { count: source.count, sources: [source], data: column };
}

const NO_NUMBERS = /* @__PURE__ */ reading(0, 0, undefined);

function openColumns(fields: Field[], data: Keyed, size: number): Table {
  const columns = new Array<unknown>(fields.length);
  const sources = new Array<Source>(fields.length);
  let isEmpty = true;
  for (let index = 0; index < fields.length; index++) {
    const { key, from } = fields[index];
    // Only a field with a `from` can have a key that every object inherits.
    columns[index] = from ? readKey(data, key) : data[key];
    sources[index] = NO_NUMBERS;
    isEmpty &&= isAbsent(columns[index]);
  }
  if (isEmpty && Object.keys(data).length === 0) return { count: 0, sources, data };
  let count = -1;
  let counted: Field | undefined;
  // A flat 10-10-10-2 column may have three or four numbers a row, so it comes after the others.
  for (let step = 0; step < fields.length * 2; step++) {
    const index = step < fields.length ? step : step - fields.length;
    const field = fields[index];
    if (field.isPacked === step < fields.length) continue;
    if (isAbsent(columns[index])) {
      if (field.hasDefault && !isEmpty) continue;
      failMissing(field, data);
    }
    const own = (sources[index] = columnSource(field, columns[index], size, count)).count;
    counted ??= field;
    if (count < 0) count = own;
    if (own !== count) {
      const fix = "Make them equal; for a flat column of another width, pass { data, size }.";
      fail("BAD_DATA", `it has ${own} rows, but "${counted.name}" has ${count}. ${fix}`, field.name);
    }
  }
  return { count, sources, data };
}

function failMissing({ name, key, isComputed }: Field, data: Keyed): never {
  const keys = Object.keys(data).slice(0, 8).join(", ").slice(0, 200);
  const fix = isComputed ? "A from function reads rows only" : "Supply it, or give a default";
  return fail("BAD_DATA", `the column ${JSON.stringify(key)} is missing; the data has ${keys}. ${fix}.`, name);
}
