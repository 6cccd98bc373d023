// A layout in Rust, together with what reads data for it.
import { LayoutCore, type RowSpec } from "vertexpack:core";
import { Recent } from "../args/recent.ts";
import { Reusable } from "../args/reusable.ts";
import { newField, type Compute, type Field } from "../data/field.ts";
import { Table } from "../data/table.ts";
import { Cached, growCache } from "../wasm/cache.ts";
import { rust } from "../wasm/calls.ts";

export const rowSpec = (stride?: number, align?: number | "bits"): RowSpec =>
  align === "bits" ? { stride, isBitRow: true } : { stride, align };

export const alignOf = (core: LayoutCore): number | "bits" => (core.isBitRow() ? "bits" : core.align());

function recipeOf(core: LayoutCore): () => LayoutCore {
  const fields = core.fields();
  const specs = core.storedAttributes().map(({ from, ...stored }, index) => ({
    ...stored,
    ...(Array.isArray(from) ? { fromEach: from } : { from }),
    offset: core.isBitRow() ? undefined : stored.offset,
    widthFrom: fields[index].widthFrom,
    mayBeFitted: true,
  }));
  const row = { ...rowSpec(core.stride(), alignOf(core)), leftOut: core.leftOut() };
  return () => rust(() => new LayoutCore(specs, row));
}

export class Packer extends Cached {
  readonly stride: number;
  readonly chunkRows: number;
  readonly fields: Field[];
  /** The `Layout` that the caller knows it by. */
  owner: object | undefined = undefined;
  private loaded: LayoutCore | undefined;
  private readonly tables = new Reusable(() => new Table(this.fields));

  /** `computes` has the `from` function of each attribute that has one. `remake` is for a layout that no spec gives. */
  constructor(
    core: LayoutCore,
    computes: (Compute | undefined)[] = [],
    private remake?: () => LayoutCore,
  ) {
    super();
    this.stride = core.stride();
    this.chunkRows = core.chunkRows();
    this.fields = core.fields().map((facts, index) => newField(facts, computes[index]));
    this.loaded = core;
    this.enterCache();
  }

  /** Ask again after the caller's code has run, or anything has entered the cache. */
  get core(): LayoutCore {
    this.wasUsed = true;
    return this.loaded ?? this.reload();
  }

  private reload(): LayoutCore {
    const core = (this.loaded = this.remake!());
    growCache();
    this.enterCache();
    return core;
  }

  protected override free(): void {
    this.remake ??= recipeOf(this.loaded!);
    this.loaded!.free();
    this.loaded = undefined;
  }

  /** A table that is yet to be opened. */
  takeTable(): Table {
    return this.tables.take();
  }

  giveTable(table: Table): void {
    table.close();
    this.tables.give(table);
  }

  /** Whether both have the same `from` functions, which Rust does not see. They must have the same attributes. */
  computesLike(other: Packer): boolean {
    for (let index = 0; this !== other && index < this.fields.length; index++) {
      const ours = this.fields[index];
      const its = other.fields[index];
      if ((ours.isComputed || its.isComputed) && ours.from !== its.from) return false;
    }
    return true;
  }
}

const byFingerprint = /* @__PURE__ */ new Recent<number, Packer>(128);

/** For a layout that the library made up. Equal ones share a packer, and so what it has learnt of the data. */
export function sharedPacker(core: LayoutCore): Packer {
  const fingerprint = core.fingerprint();
  const known = byFingerprint.get(fingerprint);
  if (!known?.core.equals(core)) return byFingerprint.remember(fingerprint, new Packer(core));
  core.free();
  return known;
}
