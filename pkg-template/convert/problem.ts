import { VertexError } from "../index.ts";

export const BAD_INPUT = 1;
export const BAD_USAGE = 2;

/** A failure that is told in one line. */
export class Problem extends Error {
  readonly status: number;

  constructor(message: string, status = BAD_INPUT, cause?: unknown) {
    super(message, { cause });
    this.status = status;
  }
}

/** A table has a cell with no number in the attribute `key`. `place` says where, with no word of flags. */
export class BlankCell extends Problem {
  constructor(
    readonly key: string,
    readonly place: string,
    advice: string,
  ) {
    super(`${place}. ${advice}`);
  }
}

export const badUsage = (message: string): Problem => new Problem(`${message} See --help.`, BAD_USAGE);

const FILE_ERRORS: Record<string, string | undefined> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

function reasonOf(error: Error & { code?: string }): string {
  const { code = "", message } = error;
  if (error instanceof VertexError) return `${message} [${code}]`;
  if (/call stack size|too much recursion/.test(message)) return "its JSON is nested too deeply to be read.";
  return FILE_ERRORS[code] ?? message;
}

/** Runs `work`, and puts `subject` in front of whatever goes wrong. */
export async function about<T>(subject: string, work: () => T | Promise<T>, status = BAD_INPUT): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new Problem(`${subject}: ${reasonOf(error as Error)}`, status, error);
  }
}
