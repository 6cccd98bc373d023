// Opens the caller's data, and moves it into the scratch area one chunk at a time.
import { fail } from "../error.ts";
import { heap } from "../load/heap.ts";
import { columnSource } from "./columns.ts";
import type { Plan } from "./field.ts";
import { rowSource } from "./rows.ts";
import { reading, type Source } from "./source.ts";
import { failDetached, isBytes } from "./typed.ts";
import { isAbsent, isArray, isRecord, readKey, show, type Keyed } from "./values.ts";

export interface Feed {
  count: number;
  sources: Source[];
}

/** The shape of `Staged` in src/js/scratch.rs. */
const HEADER_WORDS = 3;
const HEADER_BYTES = 256 * HEADER_WORDS * 4;
const STAGED_NUMBERS = 8192 + 256 * 2;

export function checkData(data: unknown): asserts data is unknown[] | Keyed {
  if (isArray(data) || isRecord(data)) return;
  const fix = isBytes(data)
    ? "Say which attribute it holds: { name: array }"
    : "Spread a Set or an iterator into an array";
  fail("BAD_DATA", `data must be an array of rows or an object of columns, but it is ${show(data)}. ${fix}.`);
}

export function openData(plan: Plan, data: unknown, target: Uint8Array | undefined): Feed {
  checkData(data);
  if (!isArray(data)) return openColumns(plan, data, target);
  const count = data.length;
  return { count, sources: plan.fields.map((field) => rowSource(plan, field, data, count)) };
}

export function openColumn(plan: Plan, column: unknown, size: number): Feed {
  const source = columnSource(plan.fields[0], column, { size, count: undefined, target: undefined });
  return { count: source.count, sources: [source] };
}

function openColumns({ fields }: Plan, data: Keyed, target: Uint8Array | undefined): Feed {
  const columns = fields.map(({ key }) => readKey(data, key));
  const sources = fields.map(() => reading(0, 0, undefined));
  const isEmpty = columns.every(isAbsent);
  if (isEmpty && Object.keys(data).length === 0) return { count: 0, sources };
  const around = { size: 0, count: undefined as number | undefined, target };
  let counted = "";
  // A flat 10-10-10-2 column may have three or four numbers a row; the others tell which.
  for (const packed of [false, true]) {
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      if (field.isPacked !== packed || (isAbsent(columns[index]) && field.hasDefault && !isEmpty)) continue;
      if (isAbsent(columns[index])) failMissing(field.name, field.key, field.isComputed, data);
      const { count } = (sources[index] = columnSource(field, columns[index], around));
      if (count !== (around.count ??= count)) {
        const fix = "Make them equal; for a flat column of another width, pass { data, size }.";
        fail("BAD_DATA", `it has ${count} rows, but "${counted}" has ${around.count}. ${fix}`, field.name);
      }
      counted ||= field.name;
    }
  }
  return { count: around.count ?? 0, sources };
}

function failMissing(name: string, key: string, isComputed: boolean, data: Keyed): never {
  const keys = Object.keys(data).slice(0, 8).join(", ").slice(0, 200);
  const fix = isComputed ? "A from function reads rows only" : "Supply it, or give a default";
  return fail("BAD_DATA", `the column ${JSON.stringify(key)} is missing; the data has ${keys}. ${fix}.`, name);
}

/** One for each depth of calls: a getter may use the library while its own row is being read. */
const spareStaging: Float64Array[] = [];

export function stage({ sources }: Feed, first: number, rows: number, header: number): void {
  const start = header + HEADER_BYTES;
  const used = readAside(sources, first, rows, start);
  const { words } = heap();
  let [readAt, copyAt, word] = [0, used, header / 4];
  for (const { encoding, width, rowBytes, read, copy } of sources) {
    const bytes = (rows * rowBytes + 15) & ~15;
    words[word] = encoding;
    words[word + 1] = width;
    words[word + 2] = read ? readAt : copyAt;
    word += HEADER_WORDS;
    copy?.(first, first + rows, start + copyAt);
    if (read) readAt += bytes;
    else copyAt += bytes;
  }
}

/**
 * Runs all of the caller's code before anything is written to WASM memory, which that code may
 * grow or overwrite. Returns the bytes used.
 */
function readAside(sources: Source[], first: number, rows: number, start: number): number {
  let staging: Float64Array | undefined;
  let at = 0;
  for (const { read, width } of sources) {
    if (!read) continue;
    staging ??= spareStaging.pop() ?? new Float64Array(STAGED_NUMBERS);
    read(first, first + rows, staging, at);
    at += (rows * width + 1) & ~1;
  }
  if (staging) {
    heap().doubles.set(staging.subarray(0, at), start / 8);
    spareStaging.push(staging);
  }
  return at * 8;
}

export function copyOut(target: Uint8Array, offset: number, address: number, length: number): void {
  if (offset + length > target.length) failDetached();
  target.set(heap().bytes.subarray(address, address + length), offset);
}

export function copyIn(source: Uint8Array, offset: number, address: number, length: number): void {
  heap().bytes.set(source.subarray(offset, offset + length), address);
}
