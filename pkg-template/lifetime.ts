// What `VertexArray` and `VertexBuffer` share in how they end.
import { VertexError } from "./error.ts";
import { isNested } from "./load/guard.ts";

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
export const dispose: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

export function failDeleted(what: string): never {
  throw new VertexError("DELETED", `this ${what} was deleted. Make a new one.`);
}

/** Inside another call Rust may be using the core, so that one is left to the garbage collector. */
export function free(own: { free(): void }): void {
  if (!isNested()) own.free();
}
