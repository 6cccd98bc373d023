import { VertexError } from "../index.ts";

export const BAD_INPUT = 1;
export const BAD_USAGE = 2;

/** A failure that is told in one line. */
export class Problem extends Error {
  readonly status: number;

  constructor(message: string, status = BAD_INPUT) {
    super(message);
    this.status = status;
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

/** Runs `work`, and puts `subject` in front of whatever goes wrong. */
export async function about<T>(subject: string, work: () => T | Promise<T>, status = BAD_INPUT): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code = "", message } = error as Error & { code?: string };
    const reason = error instanceof VertexError ? `${message} [${code}]` : (FILE_ERRORS[code] ?? message);
    throw new Problem(`${subject}: ${reason}`, status);
  }
}

/** Names and excerpts come from files, and must not drive the terminal or break the line. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]+/gu, " ");
