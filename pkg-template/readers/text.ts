// Text, in the encodings that editors, spreadsheets and shells write.
import { refuse } from "./model.ts";

/** A JavaScript string holds a little more. */
export const MAX_TEXT_MIB = 500;

/** Our formats start with an ASCII character, so a zero byte shows UTF-16 even without a mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Enough to tell what a file is. */
export const START_BYTES = 8192;

export const startOf = (bytes: Uint8Array): string =>
  new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, START_BYTES));

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    // Numbers are the same in every code page, so a wrong guess can only misspell a name.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Any number of carriage returns may stand before a line feed. */
const withLineFeeds = (text: string): string =>
  text.replaceAll("\r\n", "\n").replace(/\r+\n?/g, (end) => (end.endsWith("\n") ? "\n" : "\n".repeat(end.length)));

/** With every line ending in a plain line feed. */
export function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_MIB * 2 ** 20) refuse(`it is over the limit of ${MAX_TEXT_MIB} MiB for text. Split it.`);
  const text = decode(bytes);
  if (text.includes("\0")) refuse("it is not text. Is its extension wrong?");
  // Old DOS programs end a file with Ctrl-Z.
  return withLineFeeds(text.endsWith("\x1a") ? text.slice(0, -1) : text);
}
