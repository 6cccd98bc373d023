// What the classes share in how they begin and end.

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
export const dispose: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

/** Gives an object its inner part. It is read-only, so that Valtio and its kin do not wrap it, and the context with it. */
export const attach = <T extends object>(object: T, key: keyof T, part: unknown): T =>
  Object.defineProperty(object, key, { value: part });
