// What the classes share in how they begin and end.

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
export const dispose: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

/** An object of a class, made without its constructor, around parts that exist already. */
export const wrap = <T extends object>(Class: { prototype: T }, parts: Partial<T>): T =>
  Object.assign(Object.create(Class.prototype) as T, parts);
