// Small projects outside the checkout, with the packed tarball installed in them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { ROOT } from "../../scripts/lib/shell.js";

const scratch = mkdtempSync(path.join(os.tmpdir(), "vertexpack-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Expects success, and returns all that it printed. */
export function succeed(cwd, command, args, env = {}) {
  // A Node process that inherits this setting reports to the test runner instead of printing.
  const options = { cwd, encoding: "utf8", env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...env } };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`);
  return { stdout, stderr };
}

/** `npm` is a program and its first arguments. npm 11 prints a list of packages, and npm 12 an object. */
export function packWith([program, ...first]) {
  const { stdout } = succeed(ROOT, program, [...first, "pack", "--json", "--pack-destination", scratch]);
  const [{ filename, files }] = Object.values(JSON.parse(stdout));
  return { file: path.join(scratch, filename), contents: files.map((file) => file.path) };
}

let packed;

export function tarball() {
  packed ??= packWith(["npm"]);
  return packed;
}

/** A new folder with these files, by path. */
export function folderWith(files) {
  const folder = mkdtempSync(path.join(scratch, "project-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

export const MANIFEST = { "package.json": '{ "name": "consumer", "private": true }' };

export const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];

export function project(files) {
  const folder = folderWith({ ...MANIFEST, ...files });
  succeed(folder, "npm", [...INSTALL, tarball().file]);
  return folder;
}
