// Writes several files so that a failure leaves all of them as they were.
import {
  chmodSync,
  existsSync,
  fstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import type { File, Names } from "../convert/files/files.ts";
import { about, badUsage, Problem } from "../convert/problem.ts";
import type { MeshFile } from "../index.ts";
import { indexBytesFor } from "../load/indices.ts";

/** "-" is standard input, which may be a file too. */
export function isSameFile(input: string, output: string): boolean {
  if ((input !== "-" && !existsSync(input)) || !existsSync(output)) return false;
  const options = { bigint: true } as const;
  const a = input === "-" ? fstatSync(0, options) : statSync(input, options);
  const b = statSync(output, options);
  // Some file systems, such as those of network drives, give every file the inode 0.
  if (b.ino === 0n) return input !== "-" && realpathSync.native(input) === realpathSync.native(output);
  return a.dev === b.dev && a.ino === b.ino;
}

export function checkKeepsInputs(inputs: string[], outputs: string[]): void {
  const hit = outputs.find((output) => inputs.some((input) => isSameFile(input, output)));
  if (hit) throw badUsage(`the output ${hit} would overwrite an input. Give -o another name.`);
}

/** Whether the file of indices that is there belongs to the mesh file that is there. */
export function hasOwnIndices({ indices, mesh }: Names): boolean {
  try {
    const { version, indexCount, vertexCount, compression } = JSON.parse(readFileSync(mesh, "utf8")) as MeshFile;
    const stats = statSync(indices);
    return (
      version > 0 &&
      indexCount > 0 &&
      stats.isFile() &&
      (!!compression || stats.size === indexCount * indexBytesFor(vertexCount))
    );
  } catch {
    return false;
  }
}

/** Renames, all or none. */
async function renameTogether(moves: [from: string, to: string, subject: string][]): Promise<void> {
  let done = 0;
  try {
    for (const [from, to, subject] of moves) {
      await about(subject, () => renameSync(from, to));
      done++;
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    throw error;
  }
}

/** Once all files are in place or put back, a leftover that another program holds open is no failure. */
function discard(files: string[]): void {
  for (const file of files) {
    try {
      rmSync(file, { force: true });
    } catch {
      continue;
    }
  }
}

/** Writes drafts, moves the old files and the `stale` ones aside, and moves the drafts in. */
export async function writeTogether(files: File[], stale: string[]): Promise<void> {
  // With a listener, a signal waits for the event loop, which does not run again before all files are in place.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => {});
  const draftOf = (target: string): string => `${target}.${process.pid}.new`;
  const asideOf = (target: string): string => `${target}.${process.pid}.old`;
  const targets: string[] = [];
  try {
    for (const [name, contents] of files) {
      await about(name, () => {
        const old = statSync(name, { throwIfNoEntry: false });
        if (old && !old.isFile()) throw new Problem("it exists, and is not a regular file.");
        // Through a link, it is the file behind it that changes.
        const target = old ? realpathSync(name) : name;
        targets.push(target);
        writeFileSync(draftOf(target), contents);
        if (old) chmodSync(draftOf(target), old.mode);
      });
    }
    const old = [...targets.filter((target) => existsSync(target)), ...stale];
    await renameTogether([
      ...old.map((file): [string, string, string] => [file, asideOf(file), file]),
      ...targets.map((file): [string, string, string] => [draftOf(file), file, file]),
    ]);
    discard(old.map(asideOf));
  } finally {
    discard(targets.map(draftOf));
  }
}

/** As a module imports it. */
export function pathFrom(module: string, file: string): string {
  const relative = path.relative(path.dirname(module), file);
  if (path.isAbsolute(relative))
    throw badUsage("--emit and -o must be on one drive, or the module cannot find its files.");
  const spelled = relative.replaceAll(path.sep, "/");
  return spelled.startsWith("../") ? spelled : `./${spelled}`;
}
