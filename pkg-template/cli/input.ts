// Reads files and standard input, within the limits.
import { closeSync, createReadStream, openSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { Problem } from "../convert/problem.ts";
import { kindOf, type Kind } from "../convert/read/kinds.ts";
import { START_BYTES } from "../convert/read/text.ts";

/** JSON is parsed whole, and parsed rows take several times the room of their text. */
export const MAX_JSON_MIB = 128;
/** Node reads no more at once. */
export const MAX_BINARY_GIB = 2;

function checkSize(bytes: number, isJson: boolean): void {
  if (bytes >= MAX_BINARY_GIB * 2 ** 30 && !isJson)
    throw new Problem(`it is over the limit of ${MAX_BINARY_GIB} GiB. Split it.`);
  if (bytes <= MAX_JSON_MIB * 2 ** 20 || !isJson) return;
  throw new Problem(`it is over the limit of ${MAX_JSON_MIB} MiB. Split it, or call packInto from a script.`);
}

type Sniff = (start: Uint8Array, size: number) => Kind;

interface Contents {
  kind: Kind;
  bytes: Buffer;
}

/** A file that will be refused is not read. */
function readRegular(file: string, size: number, sniff: Sniff): Contents {
  const descriptor = openSync(file, "r");
  const start = Buffer.alloc(Math.min(size, START_BYTES));
  try {
    readSync(descriptor, start, 0, start.length, 0);
    const kind = sniff(start, size);
    checkSize(size, kind === "json");
    return { kind, bytes: readFileSync(descriptor) };
  } finally {
    closeSync(descriptor);
  }
}

async function readStream(stream: AsyncIterable<Buffer>, sniff: Sniff): Promise<Contents> {
  const chunks: Buffer[] = [];
  let size = 0;
  let isModel = false;
  // Only what starts as a model or a table may go on past the limit for JSON.
  const startsAsModel = (): boolean => {
    try {
      return sniff(Buffer.concat(chunks, START_BYTES), size) !== "json";
    } catch {
      return false;
    }
  };
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_JSON_MIB * 2 ** 20) isModel ||= startsAsModel();
    checkSize(size, !isModel);
  }
  const bytes = Buffer.concat(chunks);
  return { kind: sniff(bytes, size), bytes };
}

/** "-" is standard input. */
export async function readInput(
  file: string,
  sniff: Sniff = (start, size) => kindOf(file, start, size),
): Promise<Contents> {
  if (file === "-") return readStream(process.stdin, sniff);
  const stats = statSync(file);
  return stats.isFile() ? readRegular(file, stats.size, sniff) : readStream(createReadStream(file), sniff);
}

/** Where a file that a model names really is. A link may not lead out of the model's folder either. */
export function findBeside(model: string, name: string): string {
  if (model === "-") throw new Problem(`it needs the file "${name}", so give it by its path.`);
  const folder = realpathSync(path.dirname(model));
  const stats = statSync(path.join(folder, name), { throwIfNoEntry: false });
  if (!stats) throw new Problem(`the buffer "${name}" is missing from the model's folder.`);
  const file = realpathSync(path.join(folder, name));
  if (!file.startsWith(path.join(folder, path.sep)))
    throw new Problem(`the buffer "${name}" is outside the model's folder.`);
  if (!stats.isFile()) throw new Problem(`the buffer "${name}" is not a regular file.`);
  checkSize(stats.size, false);
  return file;
}
