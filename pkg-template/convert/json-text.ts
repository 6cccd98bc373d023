// The text of a JSON file, which may be in a code page as long as no packed key suffers.
import { encodingOf } from "../readers/text.ts";
import { Problem } from "./problem.ts";
import { keysIn, type Geometry } from "./geometry.ts";

export const NOT_UNICODE = "it is not UTF-8 or UTF-16 text. Save it as UTF-8.";

/** What stands for a byte that is not Unicode. */
const UNREADABLE = "\uFFFD";

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** `isLegacy` is for a file in some code page, whose bytes over 127 are then `UNREADABLE`. */
export function jsonTextOf(bytes: Uint8Array): { text: string; isLegacy: boolean } {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) throw new Problem(NOT_UNICODE);
  if (text.trim() === "") throw new Problem("it is empty.");
  return { text, isLegacy: text.includes(UNREADABLE) && !(encoding === "utf-8" && isUtf8(bytes)) };
}

/** A file in some code page serves, unless a key that cannot be read may be one that is packed. */
export function checkLegible({ data, isLegacy }: Geometry, wanted: string[]): void {
  const garbled = isLegacy && keysIn(data).find((key) => key.includes(UNREADABLE));
  if (garbled && wanted.some((key) => /[^\0-\x7f]/.test(key))) {
    throw new Problem(`the key "${garbled}" cannot be read: ${NOT_UNICODE}`);
  }
}
