/** Firefox refuses a longer draw. It is a whole number of primitives of any kind. */
const MOST_IN_RANGE = 30_000_000;

function doubled(list: Int32Array): Int32Array {
  const grown = new Int32Array(list.length * 2);
  grown.set(list);
  return grown;
}

/** The typed ranges of a bank's next draw. */
export class BankRanges {
  firsts: Int32Array = new Int32Array(16);
  counts: Int32Array = new Int32Array(16);
  length = 0;

  add(first: number, count: number): void {
    const last = this.length - 1;
    const followsLast = last >= 0 && this.firsts[last] + this.counts[last] === first;
    if (followsLast) this.counts[last] += count;
    else for (let done = 0; done < count; done += MOST_IN_RANGE) this.push(first + done, count - done);
  }

  private push(first: number, count: number): void {
    if (this.length === this.firsts.length) {
      this.firsts = doubled(this.firsts);
      this.counts = doubled(this.counts);
    }
    this.firsts[this.length] = first;
    this.counts[this.length++] = Math.min(count, MOST_IN_RANGE);
  }
}
