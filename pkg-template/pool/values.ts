// Reads the values that each mesh has once, for one mesh or for many.
import { isArray, isRecord, readKey, type Keyed } from "../args/inspect.ts";
import { failWrong } from "../args/options.ts";
import type { Field } from "../data/field.ts";
import { checkData } from "../data/table.ts";
import { fail } from "../error.ts";
import { giveBytes } from "../pack/bytes.ts";
import { packFresh, packInto } from "../pack/chunks.ts";
import type { Packer } from "../pack/packer.ts";
import { readOnlyOption, subsetOf, type Subset } from "../pack/subset.ts";
import type { MeshFormat } from "./mesh-format.ts";

const keysOf = ({ key, keys }: Field): string[] => keys ?? [key];

function isGiven({ key, keys }: Field, values: Keyed): boolean {
  if (!keys) return readKey(values, key) !== undefined;
  for (let at = 0; at < keys.length; at++) if (readKey(values, keys[at]) !== undefined) return true;
  return false;
}

function checkKeys(fields: Field[], values: Keyed): void {
  for (const key of Object.keys(values)) {
    if (fields.some((field) => field.isComputed || keysOf(field).includes(key))) continue;
    const known = fields.flatMap(keysOf).join(", ") || "none";
    fail("BAD_DATA", `it is in values, but not in the pool's perMesh, which has ${known}.`, key.slice(0, 40));
  }
}

function givenFields({ fields }: Packer, values: Keyed): Field[] {
  const hasValues = Object.keys(values).length > 0;
  return fields.filter((field) => isGiven(field, values) || (field.isComputed && hasValues));
}

const subsetFor = (perMesh: Packer, fields: Field[]): Subset =>
  subsetOf(perMesh, readOnlyOption({ only: fields.map(({ name }) => name) })!);

/** A new record, which keeps those values of the record `old` that are not given. */
export function readRecord(format: MeshFormat, packer: Packer, given: unknown, old?: Uint32Array): Uint32Array {
  const { perMesh } = format;
  const values = (given ?? {}) as Keyed;
  if (!isRecord(values)) failWrong("BAD_DATA", "values", "an object", values);
  const record = format.blankRecord(packer).slice();
  checkKeys(perMesh?.fields ?? [], values);
  if (!perMesh) return record;
  const row = format.valuesIn(record);
  const fields = old ? givenFields(perMesh, values) : perMesh.fields;
  if (fields.length === perMesh.fields.length) {
    row.set(packFresh(perMesh, [values]));
    return record;
  }
  row.set(format.valuesIn(old!));
  if (fields.length > 0) packInto(perMesh, row, [values], 0, subsetFor(perMesh, fields));
  return record;
}

/** A later row's extra name would be dropped in silence, and a missing one would go back to its default. */
function checkSameNames({ fields }: Packer, given: Field[], rows: unknown[]): void {
  for (const field of fields) {
    const isInFirst = given.includes(field);
    for (let at = 1; !field.isComputed && at < rows.length; at++) {
      const row = rows[at];
      if (!isRecord(row) || isGiven(field, row) === isInFirst) continue;
      fail("BAD_DATA", "it is in some rows only. Give every row the same names.", field.name, at);
    }
  }
}

/** The values of many meshes, as rows of `perMesh` in which only some bits count. */
export class ValueRows {
  private words = new Uint32Array();
  /** For each word of a row: the bits that were given. */
  private readonly mask: Uint32Array;

  constructor(private readonly format: MeshFormat) {
    this.mask = new Uint32Array((format.perMesh?.stride ?? 0) / 4);
  }

  /** The rows last until the next call. The caller's code may run here, but it has ended before they are stored. */
  read(data: unknown, count: number): void {
    const perMesh = this.format.perMesh ?? fail("BAD_DATA", "the pool has no values. Make it with perMesh.");
    checkData(data);
    const sample = isArray(data) ? data[0] : data;
    if (count === 0 && sample === undefined) return;
    if (!isRecord(sample)) failWrong("BAD_DATA", "the first row of values", "an object", sample);
    checkKeys(perMesh.fields, sample);
    const fields = givenFields(perMesh, sample);
    if (fields.length === 0) fail("BAD_DATA", "the data has none of the names of perMesh.");
    if (isArray(data)) checkSameNames(perMesh, fields, data);
    const subset = subsetFor(perMesh, fields);
    const { stride } = subset.packer;
    const packed = packFresh(subset.packer, data);
    if (packed.length !== count * stride) {
      fail("BAD_DATA", `there are ${count} ids, but ${packed.length / stride} rows of values. Give one for each id.`);
    }
    if (this.words.length < count * this.mask.length) this.words = new Uint32Array(count * this.mask.length);
    subset.scatter(packed, new Uint8Array(this.words.buffer), 0);
    giveBytes(packed);
    subset.scatter(new Uint8Array(stride).fill(255), new Uint8Array(this.mask.fill(0).buffer), 0);
  }

  putInto(record: Uint32Array, row: number): void {
    const { words, mask } = this;
    const { firstValueWord } = this.format;
    const from = row * mask.length;
    for (let at = 0; at < mask.length; at++) {
      record[firstValueWord + at] = (record[firstValueWord + at] & ~mask[at]) | (words[from + at] & mask[at]);
    }
  }
}
