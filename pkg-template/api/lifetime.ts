// What the classes share in how they begin and end.
import type { Storage } from "../gl/storage.ts";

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

/** The public object for a buffer that the library made. It is made when it is first asked for. */
export function lend<T extends { storage: Storage }>(Class: { prototype: object }, storage?: T["storage"]): T | null {
  if (!storage || storage.isBorrowed) return null;
  return (storage.owner ??= attach(Object.create(Class.prototype) as T, "storage", storage)) as T;
}
