// Reads JSON and JSON Lines, in the encodings that editors and shells write.
import { createReadStream, fstatSync, statSync } from "node:fs";
import { Problem } from "./problem.ts";

/** The input is parsed whole, and parsed rows take several times the room of their text. */
export const MAX_INPUT_MIB = 128;

function checkSize(bytes: number): void {
  if (bytes <= MAX_INPUT_MIB * 2 ** 20) return;
  throw new Problem(`it is over the limit of ${MAX_INPUT_MIB} MiB. Split it, or call packInto from a script.`);
}

/** "-" is standard input. */
async function readBytes(file: string): Promise<Buffer> {
  checkSize((file === "-" ? fstatSync(0) : statSync(file)).size);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
    checkSize((size += (chunk as Buffer).length));
    chunks.push(chunk as Buffer);
  }
  return Buffer.concat(chunks);
}

/** JSON starts with an ASCII character, so a zero byte shows UTF-16 even without a mark. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

export async function readText(file: string): Promise<string> {
  const bytes = await readBytes(file);
  let text: string | undefined;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Reported below.
  }
  if (text === undefined || text.includes("\0")) throw new Problem("it is not UTF-8 or UTF-16 text. Save it as UTF-8.");
  if (text.trim() === "") throw new Problem("it is empty.");
  return text;
}

const LINE_END = /\r\n?|\n/;

function notJson(error: unknown, text: string, firstLine = 1): string {
  const { message } = error as Error;
  const position = /position (\d+)/.exec(message)?.[1];
  const isOneLine = !LINE_END.test(text);
  const line = firstLine + text.slice(0, Number(position ?? 0)).split(LINE_END).length - 1;
  return `${position || isOneLine ? `line ${line}: ` : ""}it is not JSON: ${message}`;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem(notJson(error, text));
  }
}

function parseLines(text: string): unknown[] {
  const rows: unknown[] = [];
  text.split(LINE_END).forEach((line, index) => {
    try {
      // Files joined with `cat` have a byte-order mark at each seam, which `trim` removes.
      if (line.trim() !== "") rows.push(JSON.parse(line.trim()));
    } catch (error) {
      throw new Problem(`row ${rows.length}, ${notJson(error, line, index + 1)}`);
    }
  });
  return rows;
}

/** Rows or columns. A lone object is columns, unless the file's name says that it is a line. */
export function parseData(text: string, file: string): object {
  const startsWithLines = /^\{.*\}[ \t]*[\r\n]\s*\S/.test(text.trimStart());
  if (/\.(jsonl|ndjson)$/i.test(file)) return parseLines(text);
  try {
    return parseJson(text) as object;
  } catch (error) {
    if (startsWithLines) return parseLines(text);
    throw error;
  }
}
