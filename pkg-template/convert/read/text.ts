// Bytes as text: UTF-8, or UTF-16 with its mark. Numbers are ASCII, so a code page can only misspell a name.
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-browser.js";
import { refuse } from "../problem.ts";

/** A JavaScript string holds a little more. */
export const MAX_TEXT_MIB = 500;

/** Enough to tell what a file is. */
export const START_BYTES = 8192;

export const startOf = (bytes: Uint8Array): string => legacyHookDecode(bytes.subarray(0, START_BYTES));

/** Any number of carriage returns may stand before a line feed. */
const withLineFeeds = (text: string): string =>
  text.replaceAll("\r\n", "\n").replace(/\r+\n?/g, (end) => (end.endsWith("\n") ? "\n" : "\n".repeat(end.length)));

/** With every line ending in a plain line feed. */
export function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_MIB * 2 ** 20) refuse(`it is over the limit of ${MAX_TEXT_MIB} MiB for text. Split it.`);
  const text = legacyHookDecode(bytes);
  if (text.includes("\0")) refuse("it is not text, or is UTF-16 without its byte-order mark. Save it as UTF-8.");
  // Old DOS programs end a file with Ctrl-Z.
  return withLineFeeds(text.endsWith("\x1a") ? text.slice(0, -1) : text);
}

/** For the parsers of src/parsers, which read UTF-8. */
export const withoutUtf16 = (bytes: Uint8Array): Uint8Array =>
  getBOMEncoding(bytes)?.startsWith("utf-16") ? new TextEncoder().encode(textOf(bytes)) : bytes;
