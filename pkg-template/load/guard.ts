// The way into Rust. An exception that unwound through it would leave its stack and borrows broken.
import { VertexError } from "../error.ts";
import { start } from "./start.ts";

/** Calls inside calls, through the caller's getters. Far below what overflows either stack. */
const MAX_DEPTH = 32;

let depth = 0;
let held: [unknown] | undefined;
const unwanted: { free(): void }[] = [];

/** Keeps an exception until Rust has returned. The first is the cause of any others. */
export function throwOnReturn(thrown: unknown): void {
  held ??= [thrown];
}

/** Frees a Rust object once no call that may be using it is under way. */
export function freeOnReturn(own: { free(): void }): void {
  unwanted.push(own);
}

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
  } catch (thrown) {
    throw held ? held[0] : thrown;
  } finally {
    held = outer;
    if (--depth === 0) while (unwanted.length > 0) unwanted.pop()?.free();
  }
}
