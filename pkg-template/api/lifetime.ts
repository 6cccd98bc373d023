// What the classes share in how they begin and end.

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
const dispose: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

/** What owns GL objects. */
export abstract class Deletable {
  /** Deletes the GL objects. */
  abstract delete(): void;

  /** The same as `delete`, for `using`. */
  [dispose](): void {
    this.delete();
  }
}

/** Gives an object its inner part. It is read-only, so that Valtio and its kin do not wrap it, and the context with it. */
export const attach = <T extends object>(object: T, key: keyof T, part: unknown): T =>
  Object.defineProperty(object, key, { value: part });
