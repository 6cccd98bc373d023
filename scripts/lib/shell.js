// Running other programs and telling the user about it.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const inRoot = (...parts) => path.join(ROOT, ...parts);

/** For what takes minutes to build, and serves every checkout. */
export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "vertexpack");

// Progress goes to standard error, which leaves `npm pack --json` readable.
export const say = (message) => console.error(`[vertexpack] ${message}`);

export function stop(message, status = 1) {
  say(message);
  process.exit(status);
}

function spawn(command, args, { env, ...options }) {
  // npm is a batch file on Windows, and those need a shell.
  const shell = process.platform === "win32" && command === "npm";
  return spawnSync(command, args, { cwd: ROOT, env: { ...process.env, ...env }, shell, ...options });
}

/** Runs a command in view of the user and says whether it worked. */
export function attempt(command, args, options = {}) {
  return spawn(command, args, { stdio: ["ignore", 2, 2], ...options }).status === 0;
}

/** Runs a command in view of the user and ends the script if it fails. */
export function run(command, args, options) {
  if (!attempt(command, args, options)) stop(`Failed: ${command} ${args.join(" ")}`);
}

/** What a command prints, or undefined if it is missing or fails. */
export function outputOf(command, args, options = {}) {
  const result = spawn(command, args, { encoding: "utf8", ...options });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The full path of the first of these programs that is on PATH. */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name + suffix))).find(existsSync);
}

export const pathWith = (...folders) => [...folders, process.env.PATH].join(path.delimiter);

const PACKAGE_OF_TOOL = { tsc: "typescript", attw: "@arethetypeswrong/cli" };

/** `[program, arguments]` for a tool that an npm dependency brings. Windows cannot start the files in `.bin`. */
export function npmTool(name, ...args) {
  const folder = inRoot("node_modules", PACKAGE_OF_TOOL[name] ?? name);
  const { bin } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  const script = path.join(folder, bin[name] ?? bin);
  // Outside Windows, esbuild's install script puts its native program in the place of its script.
  return readFileSync(script, "latin1").startsWith("#!") ? [process.execPath, [script, ...args]] : [script, args];
}
