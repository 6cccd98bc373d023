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

/** The input can be read in several ways. Each of the `choices` is a value of `flag` that settles it. */
export class Doubt extends Problem {
  constructor(
    readonly problem: string,
    advice: string,
    readonly flag: "mode" | "delimiter" | "rename" | "fit" | "align",
    readonly choices: string[],
  ) {
    super(`${problem}. ${advice}`);
  }
}

/** For a failure of the file, told in one line. */
export function refuse(cause: string): never {
  throw new Problem(cause);
}

export const badUsage = (message: string): Problem => new Problem(`${message} See --help.`, BAD_USAGE);

const FILE_ERRORS: Record<string, string | undefined> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission denied",
  EPERM: "it may not be changed. Does another program have it open?",
  EBUSY: "another program has it open",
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

/** The subject of a message about these inputs. */
export const subjectOf = (names: string[]): string =>
  names.map((name) => (name === "-" ? "standard input" : name)).join(", ");
