// The way into the library, and the way from there into Rust.
import type { Failure } from "vertexpack:core";
import { fail, forgetError } from "../error.ts";
import { start } from "./start.ts";

/** Calls inside calls, through the caller's getters. Far below what overflows the stack. */
const MAX_DEPTH = 32;

let depth = 0;

/** Runs one public call, which may run the caller's code. */
export function guarded<T>(work: () => T): T {
  start();
  if (depth === MAX_DEPTH) fail("LIMIT", `calls are nested ${MAX_DEPTH} deep. Does a getter or callback call itself?`);
  depth++;
  try {
    return work();
  } finally {
    depth--;
    forgetError();
  }
}

let held: [unknown] | undefined;

/** Keeps an exception until Rust has returned. Unwinding through Rust would break its stack. */
export function hold(thrown: unknown): void {
  held ??= [thrown];
}

export function throwHeld(): void {
  if (!held) return;
  const [thrown] = held;
  held = undefined;
  throw thrown;
}

/** Calls an export that may fail or use GL. Rust counts rows from `firstRow`. */
export function rust<T>(call: () => T, firstRow = 0): T {
  let result: T;
  try {
    result = call();
  } catch (thrown) {
    throwHeld();
    if (thrown instanceof Error) throw thrown;
    const { code, message, attribute, row } = thrown as Failure;
    return fail(code, message, attribute, row === null ? undefined : firstRow + row);
  }
  throwHeld();
  return result;
}
