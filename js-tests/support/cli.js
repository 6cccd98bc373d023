// Runs the command line in folders of its own, and reads back what it wrote.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { inRoot } from "../../scripts/lib/shell.js";
import { ok, same } from "./assert.js";
import { openPacked } from "./packed-files.js";

export const CLI = inRoot("pkg", "cli.js");

const home = mkdtempSync(path.join(os.tmpdir(), "vertexpack-cli-"));
after(() => rmSync(home, { recursive: true }));

export function inFolder(files = {}) {
  const cwd = mkdtempSync(path.join(home, "case-"));
  const at = (name) => path.join(cwd, name);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(at(name)), { recursive: true });
    writeFileSync(at(name), contents);
  }
  return {
    at,
    list: () => readdirSync(cwd).sort(),
    read: (name) => readFileSync(at(name)),
    open: (stem) => openPacked(at(stem)),
    run: (line, piped) =>
      spawnSync(process.execPath, [CLI, ...(Array.isArray(line) ? line : line.split(" "))], {
        cwd,
        input: piped,
        encoding: "utf8",
      }),
  };
}

/** The first of the files is the input, unless there is a `path`. */
export function converted(files, flags = "", { path: given = Object.keys(files)[0], warns = false } = {}) {
  const folder = inFolder(files);
  const { status, stdout, stderr } = folder.run(`${given} -o out.bin ${flags}`.trim(), given === "-" ? files["-"] : "");
  same([status, warns ? "" : stderr], [0, ""], stderr);
  return { stdout, stderr, folder, ...openPacked(folder.at("out")) };
}

/** Expects one line with the cause, and the old output as it was. */
export function expectRefusal(files, flags, message, wantedStatus = 1) {
  const folder = inFolder({ ...files, "out.bin": "old" });
  const before = folder.list();
  const { status, stdout, stderr } = folder.run(`${Object.keys(files)[0]} -o out.bin ${flags}`.trim());
  ok(message.test(stderr) && /^\P{Cc}+\n$/u.test(stderr), `${stderr} is one line like ${message}`);
  same([status, stdout, `${folder.read("out.bin")}`, folder.list()], [wantedStatus, "", "old", before]);
}

/** One of the small files that stand for what real tools write. */
export const input = (name) => ({ [name]: readFileSync(inRoot("js-tests", "fixtures", "inputs", name)) });
