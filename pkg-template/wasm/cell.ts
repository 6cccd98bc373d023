// The garbage collector frees WASM objects only between tasks, so a long loop would grow WASM memory.

interface Freeable {
  free(): void;
}

/** More than a frame uses, and about a megabyte of layouts. */
const MAX_LOADED = 512;

/** A ring of the cells that were loaded last. */
const loaded = new Array<{ unload(): void } | undefined>(MAX_LOADED);
let oldest = 0;

/** Holds a WASM object that can be made again, and so may be freed to make room for newer ones. */
export class Cell<T extends Freeable> {
  private object: T | undefined = undefined;
  private remake: (() => T) | undefined = undefined;

  /** `recipeOf` gives a function that makes an equal object. */
  constructor(
    object: T,
    private readonly recipeOf: (object: T) => () => T,
  ) {
    this.load(object);
  }

  /** Ask again after the caller's code has run, or another cell has been loaded. */
  get(): T {
    return this.object ?? this.load(this.remake!());
  }

  private load(object: T): T {
    loaded[oldest]?.unload();
    loaded[oldest] = this;
    oldest = (oldest + 1) % MAX_LOADED;
    return (this.object = object);
  }

  unload(): void {
    this.remake ??= this.recipeOf(this.object!);
    this.object!.free();
    this.object = undefined;
  }
}
