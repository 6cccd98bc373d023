// Parses JSON and JSON Lines, and says where and why a text is neither.
import { printParseErrorCode, visit } from "jsonc-parser/lib/esm/main.js";
import { refuse } from "../../problem.ts";

function causeAt(before: string, rest: string): string | undefined {
  const word = /^-?(NaN|Infinity)\b/.exec(rest)?.[1];
  if (word) return `JSON has no ${word}. Write null and give a default; in Python, allow_nan=False finds these.`;
  if (/^(\/[/*]|#)/.test(rest)) return "JSON has no comments. Remove this one.";
  const isTrailing = /^[\]}]/.test(rest) ? before.endsWith(",") : /^,\s*$/.test(rest);
  if (isTrailing) return "JSON allows no trailing comma. Remove it.";
  return rest.startsWith("'") ? "JSON strings have double quotes, not single ones." : undefined;
}

/** Engines give no place for an unexpected token, so a text that is no JSON is read again to find it. */
function refuseText(text: string, prefix = "", firstLine = 1, endsFile = true): never {
  const onError = (code: number, offset: number, length: number): never => {
    const rest = text.slice(offset);
    // A trailing comma shows only at the bracket after it, which may be on a later line.
    const before = /^([\]}]|$)/.test(rest) ? text.slice(0, offset).trimEnd() : text.slice(0, offset);
    const isAtEnd = endsFile && rest.slice(length).trim() === "" && !/^[\]}]/.test(rest);
    const fault = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const other = isAtEnd ? "it ends early. Is the file cut off?" : `${fault}, at ${rest.slice(0, 20).split("\n")[0]}`;
    const line = firstLine + before.split("\n").length - 1;
    return refuse(`${prefix}line ${line}: it is not JSON: ${causeAt(before, rest) ?? other}`);
  };
  visit(text, { onError }, { disallowComments: true });
  return refuse("it is not JSON.");
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() === "" ? refuse("it is empty.") : refuseText(text);
  }
}

function parseLines(text: string): unknown[] {
  const rows = new Array<unknown>();
  text.split("\n").forEach((whole, index, lines) => {
    // Files joined with `cat` have a byte-order mark at each seam, which `trim` removes.
    const line = whole.trim();
    try {
      if (line !== "") rows.push(JSON.parse(line));
    } catch {
      refuseText(line, `row ${rows.length}, `, index + 1, index === lines.length - 1);
    }
  });
  return rows;
}

/** Rows or columns. A lone object is columns, unless the file's name says that it is a line. */
export function parseData(text: string, file: string): unknown {
  const start = text.trimStart();
  const isListOfRows = /^\[\s*(\{|\[|\/|\]\s*$)/.test(start);
  if (/\.(jsonl|ndjson)$/i.test(file) && !isListOfRows) return parseLines(text);
  try {
    return JSON.parse(text);
  } catch {
    return /^(\{.*\}|\[[^[{\n]*\]),?[ \t]*\n\s*\S/.test(start) ? parseLines(text) : parseJson(text);
  }
}
