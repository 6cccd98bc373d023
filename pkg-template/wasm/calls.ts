// The way into the library, and the way from there into Rust.
import type { Failure } from "vertexpack:core";
import { fail, forgetError } from "../error.ts";
import { start } from "./start.ts";

/** Calls inside calls, through the caller's getters. Far below what overflows the stack. */
const MAX_DEPTH = 32;

let depth = 0;

/** Starts a public call, which may run the caller's code. `leave` must follow, whatever happens. */
export function enter(): void {
  start();
  if (depth === MAX_DEPTH) fail("LIMIT", `calls are nested ${MAX_DEPTH} deep. Does a getter or callback call itself?`);
  depth++;
}

export function leave(): void {
  depth--;
  forgetError();
}

/** `enter` and `leave` around `work`. Calls of the frame loop write them out, since a closure is an allocation. */
export function guarded<T>(work: () => T): T {
  enter();
  try {
    return work();
  } finally {
    leave();
  }
}

let held: [unknown] | undefined;

/** Keeps an exception until Rust has returned. Unwinding through Rust would break its stack. */
export function hold(thrown: unknown): void {
  held ??= [thrown];
}

export const isHolding = (): boolean => held !== undefined;

export function throwHeld(): void {
  if (!held) return;
  const [thrown] = held;
  held = undefined;
  throw thrown;
}

/** Throws the failure that an export returned, if any. Rust counts rows from `firstRow`. */
export function raise(failure: Failure | undefined, firstRow = 0): void {
  if (!failure) return;
  const { code, message, attribute, row } = failure;
  fail(code, message, attribute, row === null ? undefined : firstRow + row);
}

/** Calls an export that may throw a failure, or use GL. */
export function rust<T>(call: () => T, firstRow = 0): T {
  let result: T;
  try {
    result = call();
  } catch (thrown) {
    throwHeld();
    if (!(thrown instanceof Error)) raise(thrown as Failure, firstRow);
    throw thrown;
  }
  throwHeld();
  return result;
}
