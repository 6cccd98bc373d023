// What the command line prints to a terminal.
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { ok, same } from "../support/assert.js";
import { CLI, converted, inFolder } from "../support/cli.js";

test("names from a file are printed as text", () => {
  const name = "a\x1b[2J\x9b\u202eb";
  const table = converted({ "in.csv": `x,y,${name},${name}2\n1,2,3,text\n` });
  const flat = inFolder({ "in.json": JSON.stringify({ [name]: [1, 2] }) }).run("in.json -o out.bin");
  for (const text of [table.stdout, flat.stderr])
    ok(text.includes("[2J") && !/[\p{Cc}\u202e]/u.test(text.replaceAll("\n", "")), text);
});

test("progress shows on a terminal, and none in a pipe", () => {
  const folder = inFolder({ "in.csv": "1,2,3\n".repeat(10_000), "terminal.cjs": "process.stderr.isTTY = true;" });
  const args = ["--require", folder.at("terminal.cjs"), CLI, folder.at("in.csv"), "-o", folder.at("out.bin")];
  const { stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  ok(/\rReading, 40%.*\rPacking.*\r +\r$/s.test(stderr), JSON.stringify(stderr));
  same(folder.run("in.csv -o out.bin").stderr, "");
});
