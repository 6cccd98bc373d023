// Drives the kernels, one cache-sized chunk at a time.
import { show } from "../args/inspect.ts";
import { allocate, checkBufferSize } from "../args/limits.ts";
import { failWrong } from "../args/options.ts";
import { DOUBLE, elementType, failDetached, FLOAT, isBytes, readBytes, typedName } from "../args/typed.ts";
import type { Table } from "../data/table.ts";
import { fail } from "../error.ts";
import { raise, rust } from "../wasm/calls.ts";
import { scratchAt } from "../wasm/heap.ts";
import { takeBytes, type FreshBytes, type OwnBytes } from "./bytes.ts";
import type { Packer } from "./packer.ts";
import type { Subset } from "./subset.ts";

/** Packs the chunk that starts at row `first`. */
export function packChunk(packer: Packer, table: Table, first: number): FreshBytes {
  const rows = Math.min(packer.chunkRows, table.count - first);
  table.stage(first, rows);
  const { core } = packer;
  const address = core.pack(rows);
  if (address === 0) raise(core.explain(rows), first);
  return scratchAt(address, rows * packer.stride);
}

/** Packs a table into rows of `target` from `firstRow`, and gives the table back. With `subset`, that is the packer's. */
function packTable(packer: Packer, table: Table, target: Uint8Array, firstRow: number, subset?: Subset): void {
  const { chunkRows } = packer;
  const stride = (subset?.whole ?? packer).stride;
  const end = (firstRow + table.count) * stride;
  for (let first = 0; first < table.count; first += chunkRows) {
    const bytes = packChunk(packer, table, first);
    if (end > target.length) failDetached();
    if (subset) subset.scatter(bytes, target, (firstRow + first) * stride);
    else target.set(bytes, (firstRow + first) * stride);
  }
  packer.giveTable(table);
}

/** Into an `ArrayBuffer` of their own. */
export function packNew(packer: Packer, table: Table): OwnBytes {
  const bytes = allocate(table.count * packer.stride);
  packTable(packer, table, bytes, 0);
  return bytes;
}

export function packFresh(packer: Packer, data: unknown): FreshBytes {
  const table = packer.takeTable().open(data);
  if (table.count > 0 && table.count <= packer.chunkRows) {
    const bytes = packChunk(packer, table, 0);
    packer.giveTable(table);
    return bytes;
  }
  const bytes = takeBytes(table.count * packer.stride);
  packTable(packer, table, bytes, 0);
  return bytes;
}

/** The caller's bytes, as a plain `Uint8Array`. */
export function givenBytes(value: unknown): Uint8Array {
  const isPlain = typedName(value) === "Uint8Array" && (value as object).constructor === Uint8Array;
  if (isPlain && (value as Uint8Array).length > 0) return value as Uint8Array;
  return isBytes(value) ? readBytes(value) : failWrong("BAD_DATA", "bytes", "an ArrayBuffer or a typed array", value);
}

export function packInto(whole: Packer, target: Uint8Array, data: unknown, firstRow: number, subset?: Subset): number {
  const packer = subset?.packer ?? whole;
  const table = packer.takeTable().open(data);
  const { count } = table;
  const end = checkBufferSize((firstRow + count) * whole.stride);
  if (end > target.length) {
    const problem = `${count} rows from row ${firstRow} need ${end} bytes, but the target has ${target.length}`;
    fail("BAD_DATA", `${problem}. Make it larger.`);
  }
  // A single chunk is read whole before any of it is written.
  if (count > packer.chunkRows) table.leave(target.buffer);
  packTable(packer, table, target, firstRow, subset);
  return count;
}

function checkMeantAsBytes({ fields }: Packer, data: unknown): void {
  const type = elementType(data);
  if (type !== FLOAT && type !== DOUBLE) return;
  if (type === FLOAT && fields.every(({ storageType }) => storageType === FLOAT)) return;
  const fix = `To pack its values, pass { ${fields[0].name}: array }. If it is packed already, pass a Uint8Array of it`;
  fail("BAD_DATA", `${show(data)} would be taken for packed bytes, but the layout has other formats. ${fix}.`);
}

/** From rows, columns, or bytes that were packed earlier. */
export function bytesOf(packer: Packer, data: unknown): FreshBytes {
  if (!isBytes(data)) return packFresh(packer, data);
  checkMeantAsBytes(packer, data);
  const given = readBytes(data);
  const bytes = takeBytes(rowsIn(packer, given) * packer.stride);
  // The last row may lack its padding.
  bytes.fill(0, given.length).set(given);
  return bytes;
}

export const rowsIn = (packer: Packer, { length }: Uint8Array): number =>
  length % packer.stride === 0 ? length / packer.stride : rust(() => packer.core.rowsIn(checkBufferSize(length)));
