// A buffer of indices, which knows how many vertices they need.
import { fail } from "../error.ts";
import { fillList, indicesOf, keepList, newList, restartOf, type IndexList } from "../pack/indices.ts";
import { checkBufferSize } from "../args/limits.ts";
import { bytesPerElement, UNSIGNED_SHORT, viewAs, type Typed } from "../args/typed.ts";
import type { StorageProps } from "../types/props.ts";
import type { Context } from "./context.ts";
import { IndexBounds } from "./index-bounds.ts";
import { Storage } from "./storage.ts";

export class IndexStorage extends Storage {
  /** An upper bound on the largest index, plus one. */
  neededAtMost = 0;
  /** Exact bounds, made when `neededAtMost` is too coarse to pass a draw. */
  private bounds: IndexBounds | undefined = undefined;
  /** The answer of `hasRestart`, until the next edit. */
  private isRestarted: boolean | undefined = undefined;

  constructor(
    context: Context,
    props: StorageProps,
    public type = UNSIGNED_SHORT,
  ) {
    super(context, props, true);
  }

  /** Bytes an index. */
  get unit(): number {
    return bytesPerElement(this.type);
  }

  get count(): number {
    return Math.floor(this.length / this.unit);
  }

  /** The buffer must be new, since this sets the capacity and moves no bytes. */
  reserve(count: number): void {
    this.capacity = this.reserved = checkBufferSize(count * this.unit);
  }

  override borrow(handle: WebGLBuffer): this {
    this.neededAtMost = Infinity;
    return super.borrow(handle);
  }

  override measure(): void {
    super.measure();
    this.setNeeded(Infinity);
    this.bounds = undefined;
  }

  /** Sets the upper bound. If it rises, a draw that was safe may no longer be. */
  private setNeeded(needed: number): void {
    if (needed > this.neededAtMost) this.touch();
    this.neededAtMost = needed;
    this.isRestarted = undefined;
  }

  hasRestart(): boolean {
    return (this.isRestarted ??= (this.indices() as Uint32Array).includes(restartOf(this.type)));
  }

  /** Replaces the contents, with room for `least` indices. */
  private setTyped({ bytes, type }: IndexList, least = 0): void {
    const unit = bytesPerElement(type);
    const reserved = checkBufferSize((this.reserved / this.unit) * unit);
    this.set(bytes, Math.max(reserved, checkBufferSize(least * unit)));
    if (type !== this.type) this.touch();
    this.type = type;
    this.reserved = reserved;
  }

  setIndices(list: IndexList): void {
    const { needed } = list;
    this.setTyped(list);
    this.setNeeded(needed);
    this.bounds = undefined;
  }

  /** `first` is at most the count. The buffer widens if the list has a wider type. */
  writeIndices(first: number, fresh: IndexList): void {
    const { type, needed } = fresh;
    // Only the plain case is done with the list at once.
    const list = type === this.type && !this.bounds ? fresh : keepList(fresh);
    const boundsHold = this.bounds?.write(first, indicesOf(list), restartOf(type));
    const { bounds } = this;
    // If the write fails, the bounds no longer tell the truth.
    this.bounds = undefined;
    if (type > this.type && this.isGone()) this.widenLost(type);
    if (type > this.type) this.widen(first, list);
    else {
      // A getter among the indices may have widened the buffer.
      const converted = type === this.type ? list : fillList(newList(list.count, this.type, 0), indicesOf(list));
      this.write(first * this.unit, converted.bytes);
    }
    this.setNeeded(Math.max(this.neededAtMost, needed));
    if (boundsHold) this.bounds = bounds;
  }

  private widen(first: number, list: IndexList): void {
    const all = newList(Math.max(this.count, first + list.count), list.type, 0);
    if (first > 0 || list.count < this.count) fillList(all, this.indices());
    indicesOf(all).set(indicesOf(list), first);
    this.setTyped(all, Math.floor(this.capacity / this.unit));
  }

  /** Widens a buffer whose contents went with the context, so that there is nothing to convert. */
  private widenLost(type: number): void {
    const factor = bytesPerElement(type) / this.unit;
    this.capacity = checkBufferSize(this.capacity * factor);
    this.length *= factor;
    this.reserved *= factor;
    this.type = type;
  }

  updateIndices(first: number, list: IndexList): void {
    if (first + list.count > this.count) {
      const problem = `an update of ${list.count} indices at ${first} runs past the buffer's ${this.count}`;
      fail("BAD_DATA", `${problem}. Use append or set to grow it.`);
    }
    this.writeIndices(first, list);
  }

  resizeIndices(count: number): void {
    const length = checkBufferSize(count * this.unit);
    if (count > this.count) return this.writeIndices(this.count, newList(count - this.count, this.type, 1));
    this.resize(length);
    if (count > 0) return;
    this.neededAtMost = 0;
    this.bounds = undefined;
  }

  private indices(): Typed {
    return viewAs(this.contents().subarray(0, this.count * this.unit), this.type);
  }

  /** The place, from `first` on, of an index that needs `needed` vertices. `verticesFor` must have found that. */
  placeOf(needed: number, first: number): number {
    return Math.max(this.bounds?.placeOf(needed, first) ?? 0, 0);
  }

  /** How many vertices a range needs, or else any number that is no less and still within `available`. */
  verticesFor(first: number, end: number, available: number): number {
    if (this.neededAtMost <= available) return this.neededAtMost;
    if (!this.bounds) {
      this.bounds = new IndexBounds(this.indices(), restartOf(this.type));
      this.neededAtMost = this.bounds.needed(0, this.count);
    }
    const needed = this.bounds.needed(first, end);
    if (first === 0 && end === this.count) this.neededAtMost = needed;
    return needed;
  }
}
