// What `VertexArray` and `VertexBuffer` share in how they end.
import { VertexError } from "./error.ts";
import { freeOnReturn, guarded } from "./load/guard.ts";

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
export const dispose: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

export function failDeleted(what: string): never {
  throw new VertexError("DELETED", `this ${what} was deleted. Make a new one.`);
}

export function deleteCore(wrapper: { core: { delete(): void; free(): void } | undefined }): void {
  const own = wrapper.core;
  if (!own) return;
  guarded(() => {
    wrapper.core = undefined;
    freeOnReturn(own);
    own.delete();
  });
}
