// The bytes of a buffer that have changed and are yet to be uploaded.

/** Spans that are no further apart become one. Sending this many bytes more costs less than another call. */
const GAP = 2048;

export class Spans {
  count = 0;
  /** The start and the end of each span, in order. */
  bounds = new Int32Array(8);

  add(start: number, end: number): void {
    const first = this.firstEndingFrom(start - GAP);
    let after = first;
    while (after < this.count && this.bounds[after * 2] - GAP <= end) after++;
    if (after > first) {
      start = Math.min(start, this.bounds[first * 2]);
      end = Math.max(end, this.bounds[after * 2 - 1]);
    } else if (this.count * 2 === this.bounds.length) this.grow();
    if (after !== first + 1) this.bounds.copyWithin(first * 2 + 2, after * 2, this.count * 2);
    this.bounds[first * 2] = start;
    this.bounds[first * 2 + 1] = end;
    this.count += first + 1 - after;
  }

  private firstEndingFrom(position: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bounds[middle * 2 + 1] < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private grow(): void {
    const grown = new Int32Array(this.bounds.length * 2);
    grown.set(this.bounds);
    this.bounds = grown;
  }
}
