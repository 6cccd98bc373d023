import { RowNumbers } from "../pack/row-numbers.ts";
import { packerOf } from "../pack/spec.ts";
import type { LayoutLike, LayoutSpec } from "../types/spec.ts";
import { guarded } from "../wasm/calls.ts";
import { layoutOf, type Layout } from "./layout.ts";
import { attach } from "./lifetime.ts";

/** Gathers rows that are made one at a time, and packs them all at once. It needs no GL. */
export class RowWriter<const S extends LayoutSpec = LayoutSpec> {
  /** @internal */
  declare readonly rows: RowNumbers;

  /** Takes any layout or spec. */
  constructor(layout: LayoutLike<S>) {
    guarded(() => attach<RowWriter<S>>(this, "rows", new RowNumbers(packerOf(layout))));
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.RowWriter";
  }

  /** How its rows are packed. */
  get layout(): Layout<S> {
    return layoutOf(this.rows.packer);
  }

  /** How many rows wait for `take`. */
  get count(): number {
    return this.rows.count;
  }

  /** Adds one row: the values of all attributes in declaration order, flat. */
  push(...numbers: number[]): this;
  // An engine inlines a short function with named parameters, and then boxes no number. A loop is six times slower.
  // prettier-ignore
  push(
    a?: unknown, b?: unknown, c?: unknown, d?: unknown, e?: unknown, f?: unknown,
    g?: unknown, h?: unknown, i?: unknown, j?: unknown, k?: unknown, l?: unknown,
  ): this {
    const { rows } = this;
    const { numbers, length, width } = rows;
    let end = length;
    if (typeof a === "number") numbers[end++] = a;
    if (typeof b === "number") numbers[end++] = b;
    if (typeof c === "number") numbers[end++] = c;
    if (typeof d === "number") numbers[end++] = d;
    if (typeof e === "number") numbers[end++] = e;
    if (typeof f === "number") numbers[end++] = f;
    if (typeof g === "number") numbers[end++] = g;
    if (typeof h === "number") numbers[end++] = h;
    if (typeof i === "number") numbers[end++] = i;
    if (typeof j === "number") numbers[end++] = j;
    if (typeof k === "number") numbers[end++] = k;
    if (typeof l === "number") numbers[end++] = l;
    if (arguments.length === width && end === length + width) rows.endRow();
    // eslint-disable-next-line prefer-rest-params, prefer-spread -- a wider row or a bad one, with no list made for it
    else rows.add.apply(rows, arguments as unknown as unknown[]);
    return this;
  }

  /** The packed rows, which the next `take` may overwrite. The writer is then empty, even if a value is refused. */
  take(): Uint8Array {
    return guarded(() => this.rows.take());
  }

  /** Forgets the rows. */
  clear(): this {
    this.rows.clear();
    return this;
  }
}
