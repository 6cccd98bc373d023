// The way into Rust. An exception that unwound through it would leave its stack and borrows broken.
import { VertexError } from "../error.ts";
import { start } from "./start.ts";

/** Calls inside calls, through the caller's getters. Far below what overflows either stack. */
const MAX_DEPTH = 32;

let depth = 0;
let held: [unknown] | undefined;

/** Keeps what a GL call threw, as a debugging wrapper may, until Rust has returned. */
export function hold(thrown: unknown): void {
  held ??= [thrown];
}

/** Rust's own error explains more than the GL error that led to it. */
export function throwOnReturn(error: unknown): void {
  held = [error];
}

/** Whether Rust is waiting for the running code, and so may still be using any core. */
export const isNested = (): boolean => depth > 0;

export function guarded<T, A = undefined>(work: (argument: A) => T, argument?: A): T {
  start();
  if (depth === MAX_DEPTH) {
    throw new VertexError("LIMIT", `calls are nested ${MAX_DEPTH} deep. Does a getter or callback call itself?`);
  }
  const outer = held;
  held = undefined;
  depth++;
  try {
    const result = work(argument as A);
    if (held) throw held[0];
    return result;
  } finally {
    depth--;
    held = outer;
  }
}
