/** The order is that of `Code` in src/error.rs. */
export const ERROR_CODES = [
  "BAD_LAYOUT",
  "BAD_DATA",
  "OUT_OF_RANGE",
  "BAD_ACCESSOR",
  "BAD_BINDING",
  "BAD_CONTEXT",
  "BAD_PROGRAM",
  "UNKNOWN_ATTRIBUTE",
  "MISSING_ATTRIBUTE",
  "TYPE_MISMATCH",
  "DRAW_OUT_OF_RANGE",
  "DATA_LOST",
  "DELETED",
  "LIMIT",
  "NOT_READY",
] as const;

/** The kinds of failure. docs/errors.md has the fix for each. */
export type ErrorCode = (typeof ERROR_CODES)[number];

/** Every failure of the library. After one, the object is as it was and the next call works. */
export class VertexError extends Error {
  /** Always `"VertexError"`. */
  override readonly name = "VertexError" as const;
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** The attribute at fault, where there is one. */
  declare readonly attribute?: string;
  /** The row at fault, counted from 0, where there is one. */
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

/** A reader's error on its way through Rust, which may know the attribute. */
let passing: { error: VertexError; message: string } | undefined;

/** For the functions that Rust calls. */
export function fail(code: ErrorCode, message: string, attribute?: string, row?: number): never {
  passing = { error: new VertexError(code, message, attribute, row), message };
  throw passing.error;
}

/** Makes the error that Rust describes. */
export function raise(code: number, message: string, attribute: string, row: number | undefined): VertexError {
  return new VertexError(ERROR_CODES[code], message, attribute, row);
}

/** Adds the attribute to a reader's error. The caller's own exceptions stay as they are. */
export function locate(thrown: unknown, attribute: string): unknown {
  const own = passing;
  passing = undefined;
  if (!own || own.error !== thrown || own.error.attribute) return thrown;
  return new VertexError(own.error.code, own.message, attribute, own.error.row);
}
