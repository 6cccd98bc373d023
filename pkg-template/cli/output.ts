// Writes several files so that a failure leaves all of them as they were.
import {
  chmodSync,
  existsSync,
  fstatSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { stemOf, type File, type Names } from "../convert/files.ts";
import { isModuleName } from "../convert/module/write.ts";
import { about, badUsage, Problem } from "../convert/problem.ts";
import { kindByName } from "../readers/kinds.ts";

/** "-" is standard input, which may be a file too. */
export function isSameFile(input: string, output: string): boolean {
  if ((input !== "-" && !existsSync(input)) || !existsSync(output)) return false;
  const options = { bigint: true } as const;
  const a = input === "-" ? fstatSync(0, options) : statSync(input, options);
  const b = statSync(output, options);
  return a.dev === b.dev && a.ino === b.ino;
}

export function checkKeepsInputs(inputs: string[], outputs: string[]): void {
  const hit = outputs.find((output) => inputs.some((input) => isSameFile(input, output)));
  if (hit) throw badUsage(`the output ${hit} would overwrite an input. Give -o another name.`);
}

const writtenAt = (file: string): number => {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() ? stats.mtimeMs : -Infinity;
};

/**
 * Another output with the same stem, as m.lod0 is to m.lod1, if the layout file now there is its own. A run writes
 * its output first, so that is the last one written before the layout file.
 */
export function rivalOutput({ vertices, layout }: Names, others: string[]): string | undefined {
  if (writtenAt(layout) === -Infinity) return undefined;
  const folder = path.dirname(vertices);
  const mayBeOutput = (file: string): boolean =>
    !kindByName(file) && !isModuleName(file) && !others.some((other) => isSameFile(other, file));
  return readdirSync(folder)
    .filter((name) => stemOf(name) === stemOf(path.basename(vertices)))
    .map((name) => path.join(folder, name))
    .filter(
      (file) => writtenAt(file) > writtenAt(vertices) && writtenAt(file) <= writtenAt(layout) && mayBeOutput(file),
    )
    .sort((a, b) => writtenAt(b) - writtenAt(a))[0];
}

/** Those that an earlier run left, and that this one neither writes nor reads. */
export const staleFiles = ({ indices, mesh }: Names, kept: string[]): string[] =>
  [indices, mesh].filter((file) => writtenAt(file) > -Infinity && !kept.some((item) => isSameFile(item, file)));

export async function writeTogether(files: File[], stale: string[]): Promise<void> {
  // With a listener, a signal waits for the event loop, which does not run again before all files are in place.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => {});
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
    for (const file of stale) await about(file, () => rmSync(file));
  } finally {
    for (const [draft] of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** As a module imports it. */
export function pathFrom(module: string, file: string): string {
  const relative = path.relative(path.dirname(module), file).replaceAll(path.sep, "/");
  return relative.startsWith("../") ? relative : `./${relative}`;
}
