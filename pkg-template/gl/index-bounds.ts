// How many vertices any range of indices needs, in time that grows with the log of its length.
import type { Typed } from "../args/typed.ts";

/** Indices under one leaf. The ends of a range are scanned, so this bounds that work. */
const BLOCK = 16;

export class IndexBounds {
  /** For each index, the vertices that it needs: itself plus 1, or 0 for a restart. */
  private readonly needs: Uint32Array;
  /** A binary tree of maxima. Node n has the children 2n and 2n + 1, and the second half are blocks. */
  private readonly tree: Uint32Array;
  private readonly leaves: number;

  constructor(indices: Typed, restart: number) {
    this.leaves = 2 ** Math.ceil(Math.log2(indices.length / BLOCK + 1));
    this.needs = new Uint32Array(this.leaves * BLOCK);
    this.tree = new Uint32Array(this.leaves * 2);
    this.write(0, indices, restart);
  }

  /** Takes note of new indices. Returns false if the tree has no room for them, and must be built again. */
  write(first: number, indices: Typed, restart: number): boolean {
    const { needs, tree, leaves } = this;
    if (first + indices.length > needs.length) return false;
    for (let at = 0; at < indices.length; at++) needs[first + at] = indices[at] === restart ? 0 : indices[at] + 1;
    let low = Math.floor(first / BLOCK);
    let high = Math.ceil((first + indices.length) / BLOCK) - 1;
    for (let block = low; block <= high; block++) tree[leaves + block] = this.scan(block * BLOCK, (block + 1) * BLOCK);
    low += leaves;
    high += leaves;
    while (low > 1) {
      low >>= 1;
      high >>= 1;
      for (let node = low; node <= high; node++) tree[node] = Math.max(tree[2 * node], tree[2 * node + 1]);
    }
    return true;
  }

  private scan(first: number, end: number): number {
    let needed = 0;
    for (let at = first; at < end; at++) needed = Math.max(needed, this.needs[at]);
    return needed;
  }

  placeOf(needed: number, first: number): number {
    return this.needs.indexOf(needed, first);
  }

  needed(first: number, end: number): number {
    let low = Math.ceil(first / BLOCK);
    let high = Math.floor(end / BLOCK);
    if (low >= high) return this.scan(first, end);
    let needed = Math.max(this.scan(first, low * BLOCK), this.scan(high * BLOCK, end));
    low += this.leaves;
    high += this.leaves;
    while (low < high) {
      if (low & 1) needed = Math.max(needed, this.tree[low++]);
      if (high & 1) needed = Math.max(needed, this.tree[--high]);
      low >>= 1;
      high >>= 1;
    }
    return needed;
  }
}
