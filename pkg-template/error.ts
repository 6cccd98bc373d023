/** The kinds of failure. docs/errors.md has the fix for each. */
export type ErrorCode =
  | "BAD_LAYOUT"
  | "BAD_DATA"
  | "OUT_OF_RANGE"
  | "BAD_ACCESSOR"
  | "BAD_BINDING"
  | "BAD_CONTEXT"
  | "BAD_PROGRAM"
  | "UNKNOWN_ATTRIBUTE"
  | "MISSING_ATTRIBUTE"
  | "TYPE_MISMATCH"
  | "DRAW_OUT_OF_RANGE"
  | "DATA_LOST"
  | "DELETED"
  | "LIMIT"
  | "NOT_READY";

/** Every failure of the library. After one, the object is as it was and the next call works. */
export class VertexError extends Error {
  /** Always `"VertexError"`. */
  override readonly name = "VertexError" as const;
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** The attribute at fault, where there is one. */
  declare readonly attribute?: string;
  /** The row at fault, or the place in a list of ranges or arrays, counted from 0. */
  declare readonly row?: number;

  /** The message gets the attribute and the row in front. */
  constructor(code: ErrorCode, message: string, attribute?: string, row?: number) {
    const place = [attribute && `attribute ${JSON.stringify(attribute)}`, row !== undefined && `row ${row}`];
    const prefix = place.filter(Boolean).join(", ");
    super(prefix ? `${prefix}: ${message}` : message);
    this.code = code;
    if (attribute) this.attribute = attribute;
    if (row !== undefined) this.row = row;
  }
}

/** The error on its way out of the current call, and its message without the place. */
let passing: { error: VertexError; message: string } | undefined;

export function fail(code: ErrorCode, message: string, attribute?: string, row?: number): never {
  passing = { error: new VertexError(code, message, attribute, row), message };
  throw passing.error;
}

export function failDeleted(what: string): never {
  return fail("DELETED", `this ${what} was deleted. Make a new one.`);
}

/** Whether this call raised it. What comes out of the caller's getters is the caller's own. */
export const isOwnError = (thrown: unknown): boolean => passing !== undefined && passing.error === thrown;

/** The error has left the library. */
export function forgetError(): void {
  passing = undefined;
}

/** Runs `work`, and adds the attribute and the row to an error of its own that lacks them. */
export function located<T>(attribute: string | undefined, work: () => T, row?: number, prefix = ""): T {
  try {
    return work();
  } catch (thrown) {
    return relocate(thrown, attribute, row, prefix);
  }
}

/** The `catch` of `located`, for the frame loop, where a closure would be an allocation. */
export function relocate(thrown: unknown, attribute: string | undefined, row?: number, prefix = ""): never {
  if (!passing || passing.error !== thrown) throw thrown;
  const { error, message } = passing;
  return fail(error.code, prefix + message, error.attribute ?? attribute, error.row ?? row);
}

/** What `work` gives, or `undefined` if the library refuses it. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (!isOwnError(thrown)) throw thrown;
    return undefined;
  }
}
