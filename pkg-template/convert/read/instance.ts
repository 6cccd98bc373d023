// Runs one of the readers' WASM binaries.
import { refuse } from "../problem.ts";

interface Link {
  IMPORTS: WebAssembly.Imports;
  attach(exports: WebAssembly.Exports): WebAssembly.Memory;
}

/** Each file gets an instance of its own, whose memory goes with the next. `whyItTraps` is the message for a trap. */
export async function withInstance<T>(binary: BufferSource, link: Link, whyItTraps: string, work: () => T): Promise<T> {
  const memory = link.attach((await WebAssembly.instantiate(binary, link.IMPORTS)).instance.exports);
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof WebAssembly.RuntimeError) refuse(whyItTraps);
    throw typeof thrown === "string" ? new Error(thrown) : thrown;
  } finally {
    // The glue keeps its views of a memory until they are detached, and would use them for the next instance.
    memory.grow(0);
  }
}
