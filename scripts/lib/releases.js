// Builds earlier commits of this project, for the benchmark to race.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { CACHE, outputOf, run, say, stop } from "./shell.js";

/** The folder that has the `pkg` of a commit. Each commit is built once, by its own scripts. */
export function builtRelease(commit) {
  const id = outputOf("git", ["rev-parse", "--verify", `${commit}^{commit}`]) ?? stop(`There is no commit ${commit}.`);
  const [folder, source] = [id, `${id}-source`].map((name) => path.join(CACHE, "releases", name));
  if (existsSync(path.join(folder, "pkg"))) return folder;
  say(`Building ${commit} into ${folder}`);
  rmSync(source, { recursive: true, force: true });
  for (const made of [folder, source]) mkdirSync(made, { recursive: true });
  run("git", ["archive", "--output", path.join(source, "source.tar"), id]);
  run("tar", ["-xf", "source.tar"], { cwd: source });
  run(process.execPath, ["scripts/build.js"], { cwd: source, env: { CARGO_TARGET_DIR: path.join(source, "target") } });
  for (const kept of ["package.json", "pkg"]) renameSync(path.join(source, kept), path.join(folder, kept));
  rmSync(source, { recursive: true });
  return folder;
}
