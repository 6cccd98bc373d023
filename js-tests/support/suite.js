// The page's side of a browser suite. Each test gets a new context, and must leave it without a GL
// error and must take every warning that it caused.
import "./memory.js";
import { same } from "./assert.js";
import { createContext } from "./gl.js";
import { takeWarnings } from "./warnings.js";

const tests = new Map();

export const test = (name, body) => tests.set(name, body);

class Skip extends Error {}

/** Ends the test. The cause must be one that the browser shows without the library. */
export function skip(cause) {
  throw new Skip(cause);
}

export { takeWarnings };

globalThis.suite = {
  names: () => [...tests.keys()],
  /** Resolves to `{ failure }` or `{ skipped }` with a text, or to `{}`. */
  async run(name) {
    const gl = createContext();
    try {
      await tests.get(name)(gl);
      same(gl.getError(), gl.NO_ERROR, "the GL error flag");
      same(takeWarnings(), [], "warnings");
      return {};
    } catch (error) {
      return error instanceof Skip ? { skipped: error.message } : { failure: `${error}\n${error?.stack}` };
    } finally {
      takeWarnings();
      gl.getExtension("WEBGL_lose_context")?.loseContext();
    }
  },
};

/** Where an engine lacks the symbol, compilers of `using` look for this one. */
export const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** For what WebKitGTK lacks. Every other browser must have it. */
export const isWebKit = navigator.vendor.startsWith("Apple");
