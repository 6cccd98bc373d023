// Opens the caller's data, and moves it into the scratch area one chunk at a time.
import { fail } from "../error.ts";
import { heap } from "../load/heap.ts";
import { columnSource } from "./columns.ts";
import type { Plan } from "./field.ts";
import { rowSources } from "./rows.ts";
import { reading, stagedLength, STAGING, type Source } from "./source.ts";
import { failDetached, isBytes } from "./typed.ts";
import { isAbsent, isArray, isRecord, readKey, show, type Keyed } from "./values.ts";

export interface Feed {
  count: number;
  sources: Source[];
}

/** The shape of `Staged` in src/js/scratch.rs. */
const HEADER_WORDS = 3;
const HEADER_BYTES = 256 * HEADER_WORDS * 4;

export function checkData(data: unknown): asserts data is unknown[] | Keyed {
  if (isArray(data) || isRecord(data)) return;
  const fix = isBytes(data)
    ? "Say which attribute it holds: { name: array }"
    : "Spread a Set or an iterator into an array";
  fail("BAD_DATA", `data must be an array of rows or an object of columns, but it is ${show(data)}. ${fix}.`);
}

export function openData(plan: Plan, data: unknown, target: Uint8Array | undefined): Feed {
  checkData(data);
  if (!isArray(data)) return openColumns(plan, data, target?.buffer);
  const count = data.length;
  return { count, sources: rowSources(plan, data, count) };
}

export function openColumn(plan: Plan, column: unknown, size: number): Feed {
  const source = columnSource(plan.fields[0], column, { size, count: undefined, target: undefined });
  return { count: source.count, sources: [source] };
}

const NO_NUMBERS = /* @__PURE__ */ reading(0, 0, undefined);

function openColumns({ fields }: Plan, data: Keyed, target: ArrayBufferLike | undefined): Feed {
  // Only a field with a `from` can have a key that every object inherits.
  const columns = fields.map(({ key, from }) => (from ? readKey(data, key) : data[key]));
  const sources = fields.map(() => NO_NUMBERS);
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

export function stage({ sources }: Feed, first: number, rows: number, header: number): void {
  const start = header + HEADER_BYTES;
  let copyAt = readAside(sources, first, rows, start);
  let readAt = 0;
  const { words } = heap();
  for (let index = 0, word = header / 4; index < sources.length; index++, word += HEADER_WORDS) {
    const { encoding, width, rowBytes, copy } = sources[index];
    const bytes = (rows * rowBytes + 15) & ~15;
    words[word] = encoding;
    words[word + 1] = width;
    words[word + 2] = copy ? copyAt : readAt;
    copy?.(first, first + rows, start + copyAt);
    if (copy) copyAt += bytes;
    else readAt += bytes;
  }
}

let isReading = false;

/**
 * Runs all of the caller's code before anything is written to WASM memory, which that code may
 * grow or overwrite. Returns the bytes used.
 */
function readAside(sources: Source[], first: number, rows: number, start: number): number {
  let used = 0;
  for (const { copy, width } of sources) if (!copy) used += stagedLength(rows, width);
  if (used === 0) return 0;
  // A getter may use the library while its own row is being read.
  const interrupted = isReading ? STAGING.slice(0, used) : undefined;
  isReading = true;
  try {
    let at = 0;
    for (const { read, copy, width } of sources) {
      read?.(first, first + rows, at);
      if (!copy) at += stagedLength(rows, width);
    }
    heap().doubles.set(STAGING.subarray(0, used), start / 8);
  } finally {
    if (interrupted) STAGING.set(interrupted);
    else isReading = false;
  }
  return used * 8;
}

export function copyOut(target: Uint8Array, offset: number, address: number, length: number): void {
  if (offset + length > target.length) failDetached();
  target.set(heap().bytes.subarray(address, address + length), offset);
}

export function copyIn(source: Uint8Array, offset: number, address: number, length: number): void {
  heap().bytes.set(source.subarray(offset, offset + length), address);
}
