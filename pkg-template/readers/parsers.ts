// Starts the WASM of src/parsers.
import type { ParsedColumn } from "vertexpack:parsers";
import bytes from "vertexpack:parsers/binary";
import { attach, IMPORTS } from "vertexpack:parsers/link";
import { refuse, type Columns } from "./model.ts";

/** Each file gets an instance of its own, whose memory goes with the next. */
export async function withParsers<T>(work: () => T): Promise<T> {
  const memory = attach((await WebAssembly.instantiate(bytes, IMPORTS)).instance.exports);
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof WebAssembly.RuntimeError)
      refuse("it is broken, or needs more than the parser's 4 GiB of memory.");
    throw typeof thrown === "string" ? new Error(thrown) : thrown;
  } finally {
    // The glue keeps its views of a memory until they are detached, and would use them for the next instance.
    memory.grow(0);
  }
}

export const columnsOf = (parsed: ParsedColumn[]): Columns =>
  new Map(parsed.map(({ name, data, size }) => [name, { data, size }]));
