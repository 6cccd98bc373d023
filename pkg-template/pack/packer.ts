// A layout in Rust, together with what reads data for it.
import type { LayoutCore } from "vertexpack:core";
import { newField, type Compute, type Field } from "../data/field.ts";
import type { Source } from "../data/source.ts";
import type { Reader } from "../data/table.ts";

export class Packer implements Reader {
  readonly stride: number;
  readonly chunkRows: number;
  readonly fields: Field[];
  rowSources: Source[] | undefined = undefined;
  /** The `Layout` that the caller knows it by. */
  owner: object | undefined = undefined;

  /** `computes` has the `from` function of each attribute that has one. */
  constructor(
    readonly core: LayoutCore,
    computes: (Compute | undefined)[] = [],
  ) {
    this.stride = core.stride();
    this.chunkRows = core.chunkRows();
    this.fields = core.fields().map((facts, index) => newField(facts, computes[index]));
  }

  /** Whether both have the same `from` functions, which Rust does not see. */
  computesLike({ fields }: Packer): boolean {
    return this.fields.every(
      ({ from, isComputed }, at) => !(isComputed || fields[at].isComputed) || from === fields[at].from,
    );
  }
}

const MAX_REMEMBERED = 32;

/** The latest first. */
const remembered: Packer[] = [];

/** For a layout that the library made up. Equal ones share a packer, and so what it has learnt of the data. */
export function sharedPacker(core: LayoutCore): Packer {
  const index = remembered.findIndex((known) => known.core.equals(core));
  if (index >= 0) core.free();
  if (index !== 0) remembered.unshift(index > 0 ? remembered.splice(index, 1)[0] : new Packer(core));
  if (remembered.length > MAX_REMEMBERED) remembered.pop();
  return remembered[0];
}
