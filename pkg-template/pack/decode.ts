// From packed rows back to values, and how far those are from what was given.
import { allocate, checkBufferSize } from "../args/limits.ts";
import { FLOAT, viewAs, type Typed } from "../args/typed.ts";
import { rust } from "../wasm/calls.ts";
import { heap, scratchAt } from "../wasm/heap.ts";
import { fail } from "../error.ts";
import type { OwnBytes } from "./bytes.ts";
import { packNew, rowsIn } from "./chunks.ts";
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

/** From here on, float32 may have rounded a whole number. */
const EXACT_SINGLES = 2 ** 24;

/** The same values in another layout of the same attributes. */
export function repack(from: Packer, bytes: Uint8Array, to: Packer): OwnBytes {
  const columns = unpack(from, bytes);
  from.fields.forEach(({ name, storageType }, index) => {
    const isRounded = (value: number): boolean => Math.abs(value) >= EXACT_SINGLES;
    if (
      storageType === FLOAT &&
      to.fields[index].storageType !== FLOAT &&
      (columns[name] as Float32Array).some(isRounded)
    ) {
      fail("TYPE_MISMATCH", "it was not kept exactly, as the first program did not read it. Give a layout.", name);
    }
  });
  return packNew(to, to.takeTable().open(columns));
}
