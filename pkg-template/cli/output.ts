// Writes several files so that a failure leaves all of them as they were.
import { chmodSync, existsSync, fstatSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { about, badUsage, Problem } from "./problem.ts";

export const fileBeside = (output: string, ending: string): string =>
  `${output.slice(0, output.length - path.extname(output).length)}.${ending}`;

/** "-" is standard input, which may be a file too. */
export function isSameFile(input: string, output: string): boolean {
  if ((input !== "-" && !existsSync(input)) || !existsSync(output)) return false;
  const options = { bigint: true } as const;
  const [a, b] = [input === "-" ? fstatSync(0, options) : statSync(input, options), statSync(output, options)];
  return a.dev === b.dev && a.ino === b.ino;
}

export function checkKeepsInputs(inputs: string[], outputs: string[]): void {
  const hit = outputs.find((output) => inputs.some((input) => isSameFile(input, output)));
  if (hit) throw badUsage(`the output ${hit} would overwrite an input. Give -o another name.`);
}

export async function writeTogether(files: [name: string, contents: string | Uint8Array][]): Promise<void> {
  const drafts: [draft: string, target: string][] = [];
  try {
    for (const [name, contents] of files) {
      await about(name, () => {
        const old = statSync(name, { throwIfNoEntry: false });
        if (old && !old.isFile()) throw new Problem("it exists, and is not a regular file.");
        // Through a link, it is the file behind it that changes.
        const target = old ? realpathSync(name) : name;
        const draft = `${target}.${process.pid}.tmp`;
        drafts.push([draft, target]);
        writeFileSync(draft, contents);
        if (old) chmodSync(draft, old.mode);
      });
    }
    for (const [draft, target] of drafts) await about(target, () => renameSync(draft, target));
  } finally {
    for (const [draft] of drafts) if (existsSync(draft)) rmSync(draft);
  }
}
