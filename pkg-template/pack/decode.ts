// From packed rows back to values, and how far those are from what was given.
import { allocate, checkBufferSize } from "../args/limits.ts";
import { viewAs, type Typed } from "../args/typed.ts";
import { rust } from "../wasm/calls.ts";
import { heap, scratchAt } from "../wasm/heap.ts";
import { rowsIn } from "./chunks.ts";
import type { Packer } from "./packer.ts";

export function measure(packer: Packer, data: unknown): Record<string, number> {
  const { stride, chunkRows, fields } = packer;
  const table = packer.takeTable().open(data);
  checkBufferSize(table.count * stride);
  let errors = fields.map(() => 0);
  for (let first = 0; first < table.count; first += chunkRows) {
    const rows = Math.min(chunkRows, table.count - first);
    table.stage(first, rows);
    errors = errors.map((error, index) =>
      Math.max(
        error,
        rust(() => packer.core.measure(index, rows), first),
      ),
    );
  }
  packer.giveTable(table);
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
      columns[index].set(scratchAt(core.unpack(index, rows), rows * width * 4), first * width * 4),
    );
  }
  return Object.fromEntries(
    fields.map(({ name, unpackedType }, index) => [name, viewAs(columns[index], unpackedType)]),
  );
}
