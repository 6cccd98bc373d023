// Parses JSON and JSON Lines, and says where and why a text is neither.
import { refuse } from "./model.ts";

const LINE_END = /\r\n?|\n/;

/** Whether it is JSON as far as it goes. */
function isGoodStart(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return /^Unexpected end/.test(message) || Number(/ at position (\d+)( \(.*\))?$/.exec(message)?.[1]) >= text.length;
  }
}

/** V8 gives no position for an unexpected token, so this looks for the longest good start. */
function faultIn(text: string): number {
  let good = 0;
  let bad = text.length + 1;
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (isGoodStart(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

function causeAt(before: string, rest: string): string | undefined {
  const word = /^(NaN|Infinity)\b/.exec(rest)?.[0];
  if (word) return `JSON has no ${word}. Write null and give a default; in Python, allow_nan=False finds these.`;
  if (/^(\/[/*]|#)/.test(rest)) return "JSON has no comments. Remove this one.";
  const isTrailing = /^[\]}]/.test(rest) ? before.trimEnd().endsWith(",") : /^,\s*$/.test(rest);
  if (isTrailing) return "JSON allows no trailing comma. Remove it.";
  return rest.startsWith("'") ? "JSON strings have double quotes, not single ones." : undefined;
}

function explain(error: unknown, text: string, firstLine = 1, endsFile = true): string {
  const fault = faultIn(text);
  const before = text.slice(0, fault);
  const rest = text.slice(fault);
  // A trailing comma shows only at the bracket after it, which may be on a later line.
  const upTo = /^([\]}]|$)/.test(rest) ? before.trimEnd() : before;
  const line = firstLine + upTo.split(LINE_END).length - 1;
  const cause = endsFile && rest === "" ? "it ends early. Is the file cut off?" : causeAt(before, rest);
  return `line ${line}: it is not JSON: ${cause ?? (error as Error).message}`;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return refuse(explain(error, text));
  }
}

function parseLines(text: string): unknown[] {
  const rows = new Array<unknown>();
  const lines = text.split(LINE_END);
  lines.forEach((whole, index) => {
    // Files joined with `cat` have a byte-order mark at each seam, which `trim` removes.
    const line = whole.trim();
    try {
      if (line !== "") rows.push(JSON.parse(line));
    } catch (error) {
      refuse(`row ${rows.length}, ${explain(error, line, index + 1, index === lines.length - 1)}`);
    }
  });
  return rows;
}

/** Rows or columns. A lone object is columns, unless the file's name says that it is a line. */
export function parseData(text: string, file: string): object {
  const start = text.trimStart();
  const isListOfRows = /^\[\s*(\{|\/|\]\s*$)/.test(start);
  if (/\.(jsonl|ndjson)$/i.test(file) && !isListOfRows) return parseLines(text);
  try {
    return JSON.parse(text) as object;
  } catch (error) {
    if (/^\{.*\},?[ \t]*[\r\n]\s*\S/.test(start)) return parseLines(text);
    return refuse(explain(error, text));
  }
}
