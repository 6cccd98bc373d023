// Drives the kernels, one cache-sized chunk at a time.
import { stage } from "vertexpack:core";
import { fail } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { copyOut, heap } from "../wasm/heap.ts";
import { show } from "../args/inspect.ts";
import { allocate, checkBufferSize } from "../args/limits.ts";
import { failWrong } from "../args/options.ts";
import { readAside, stagedLength } from "../data/staging.ts";
import { openData, type Table } from "../data/table.ts";
import {
  DOUBLE,
  elementType,
  failDetached,
  FLOAT,
  isBytes,
  readBytes,
  typedName,
  viewAs,
  type Typed,
} from "../args/typed.ts";
import { warn } from "../warn.ts";
import type { Packer } from "./packer.ts";

/** Runs all of the caller's code for one chunk. Returns the bytes of the input that this filled. */
function readChunk({ sources, data }: Table, first: number, rows: number): number {
  let length = 0;
  for (const source of sources) if (!source.copy) length += stagedLength(rows, source.width);
  if (length === 0) return 0;
  readAside(length, () => {
    let at = 0;
    for (const source of sources) {
      source.read?.(first, first + rows, at, data);
      if (!source.copy) at += stagedLength(rows, source.width);
    }
  });
  return length * 8;
}

/** Stages each attribute of each chunk in turn, for as long as `visit` says. */
export function eachRun(
  table: Table,
  chunkRows: number,
  visit: (index: number, first: number, rows: number) => boolean,
): void {
  const { count, sources } = table;
  for (let first = 0; first < count; first += chunkRows) {
    const rows = Math.min(chunkRows, count - first);
    const copyAt = readChunk(table, first, rows);
    for (let index = 0, readAt = 0; index < sources.length; index++) {
      const source = sources[index];
      stage(source.staged, source.formatId, source.width, rows, source.copy ? copyAt : readAt);
      if (source.copy) source.copy(first, first + rows, heap().input + copyAt);
      else readAt += stagedLength(rows, source.width) * 8;
      if (!visit(index, first, rows)) return;
    }
  }
}

/** Packs each chunk, and hands `take` its address. */
export function eachPacked(
  { core, chunkRows }: Packer,
  table: Table,
  take: (address: number, first: number, rows: number) => void,
): void {
  const last = table.sources.length - 1;
  eachRun(table, chunkRows, (index, first, rows) => {
    const address = core.pack(index);
    if (address === 0) measureRun(core, index, first);
    if (index === last) take(address, first, rows);
    return true;
  });
}

/** The largest error of the staged run. It throws if that cannot be packed. */
const measureRun = (core: Packer["core"], index: number, first: number): number =>
  rust(() => core.measure(index), first);

function packTable(packer: Packer, table: Table, target: Uint8Array, offset: number): void {
  const { stride } = packer;
  eachPacked(packer, table, (address, first, rows) => {
    if (offset + (first + rows) * stride > target.length) failDetached();
    copyOut(address, rows * stride, target, offset + first * stride);
  });
}

export type Allocate = (length: number) => Uint8Array<ArrayBuffer>;

export function packNew(packer: Packer, table: Table, room: Allocate = allocate): Uint8Array<ArrayBuffer> {
  const bytes = room(table.count * packer.stride);
  packTable(packer, table, bytes, 0);
  return bytes;
}

/** The caller's bytes, as a plain `Uint8Array`. */
export function givenBytes(value: unknown): Uint8Array {
  const isPlain = typedName(value) === "Uint8Array" && (value as object).constructor === Uint8Array;
  if (isPlain && (value as Uint8Array).length > 0) return value as Uint8Array;
  return isBytes(value) ? readBytes(value) : failWrong("BAD_DATA", "bytes", "an ArrayBuffer or a typed array", value);
}

export function packInto(packer: Packer, target: Uint8Array, data: unknown, firstRow: number): number {
  const table = openData(packer, data);
  const { count } = table;
  const end = checkBufferSize((firstRow + count) * packer.stride);
  if (end > target.length) {
    const problem = `${count} rows from row ${firstRow} need ${end} bytes, but the target has ${target.length}`;
    fail("BAD_DATA", `${problem}. Make it larger.`);
  }
  // A single chunk is read whole before any of it is written.
  if (count > packer.chunkRows) for (const source of table.sources) source.leave?.(target.buffer);
  packTable(packer, table, target, firstRow * packer.stride);
  return count;
}

function checkMeantAsBytes({ fields }: Packer, data: unknown): void {
  const type = elementType(data);
  if (type !== FLOAT && type !== DOUBLE) return;
  const floats = fields.filter(({ codeType }) => codeType === FLOAT).length;
  const fix = `To pack its values, pass { ${fields[0].name}: array }.`;
  if (type === DOUBLE || floats === 0) fail("BAD_DATA", `${show(data)} would be taken for packed bytes. ${fix}`);
  if (floats < fields.length) {
    const names = fields.map(({ name }) => name).join(", ");
    warn(
      `a Float32Array is taken for packed bytes, but the layout of ${names} is not all float32. ${fix} ` +
        "If it is packed already, pass a Uint8Array of it.",
    );
  }
}

/** Rows, columns, or bytes that were packed earlier, as bytes of our own. */
export function bytesOf(packer: Packer, data: unknown, room: Allocate = allocate): Uint8Array<ArrayBuffer> {
  if (!isBytes(data)) return packNew(packer, openData(packer, data), room);
  checkMeantAsBytes(packer, data);
  const given = readBytes(data);
  const bytes = room(rowsIn(packer, given) * packer.stride);
  // The last row may lack its padding.
  bytes.fill(0, given.length).set(given);
  return bytes;
}

const rowsIn = ({ core, stride }: Packer, { length }: Uint8Array): number =>
  length % stride === 0 ? length / stride : rust(() => core.rowsIn(checkBufferSize(length)));

export function measure({ core, stride, chunkRows, fields }: Packer, table: Table): Record<string, number> {
  checkBufferSize(table.count * stride);
  const errors = fields.map(() => 0);
  eachRun(table, chunkRows, (index, first) => {
    const error = measureRun(core, index, first);
    if (error > errors[index]) errors[index] = error;
    return true;
  });
  return Object.fromEntries(fields.map(({ name }, index) => [name, errors[index]]));
}

export function unpack(packer: Packer, bytes: Uint8Array): Record<string, Typed> {
  const { core, stride, chunkRows, fields } = packer;
  const count = rowsIn(packer, bytes);
  for (const { width } of fields) checkBufferSize(count * width * 4);
  const columns = fields.map(({ width }) => allocate(count * width * 4));
  for (let first = 0; first < count; first += chunkRows) {
    const rows = Math.min(chunkRows, count - first);
    heap().bytes.set(bytes.subarray(first * stride, (first + rows) * stride), heap().input);
    fields.forEach(({ width }, index) =>
      copyOut(core.unpack(index, rows), rows * width * 4, columns[index], first * width * 4),
    );
  }
  return Object.fromEntries(
    fields.map(({ name, unpackedType }, index) => [name, viewAs(columns[index], unpackedType)]),
  );
}
