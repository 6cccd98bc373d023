// When WASM objects are freed. The garbage collector runs finalisers only between tasks, so a long loop would grow
// WASM memory. So the cache keeps the objects that were used lately, and frees the rest unless something holds them.

/** About a megabyte of layouts. */
const FIRST_CAPACITY = 512;

let capacity = FIRST_CAPACITY;
const ring: Cached[] = [];
/** The place in `ring` where the search for an object to evict goes on. */
let hand = 0;

/** An object was freed and is wanted again, so the program uses more objects than fit. */
export function growCache(): void {
  capacity += 2;
}

/** The JavaScript side of a WASM object that can be made again. */
export abstract class Cached {
  /** Set at each use. An object that was used since the hand last passed gets another round. */
  wasUsed = false;
  /** The cache counts as one holder. */
  private holders = 0;

  protected abstract free(): void;

  /** The cache lets go. Whatever else finds this object by its content must forget it. */
  protected forget(): void {}

  get isFreed(): boolean {
    return this.holders === 0;
  }

  /** Whoever keeps the WASM object while another may enter the cache must hold it. */
  hold(): this {
    this.holders++;
    return this;
  }

  release(): void {
    if (--this.holders === 0) this.free();
  }

  protected enterCache(): void {
    this.hold().wasUsed = true;
    if (ring.length < capacity) return void ring.push(this);
    for (; ring[hand].wasUsed; hand = (hand + 1) % ring.length) ring[hand].wasUsed = false;
    ring[hand].forget();
    ring[hand].release();
    ring[hand] = this;
    hand = (hand + 1) % ring.length;
  }
}
