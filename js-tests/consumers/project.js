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

let packed;

export function tarball() {
  packed ??= JSON.parse(succeed(ROOT, "npm", ["pack", "--json", "--pack-destination", scratch]).stdout)[0];
  return { file: path.join(scratch, packed.filename), contents: packed.files.map((file) => file.path) };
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

export function project(files, source = tarball().file, env = {}) {
  const folder = folderWith({ "package.json": '{ "name": "consumer", "private": true }', ...files });
  succeed(folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source], env);
  return folder;
}
