// What a run does to the files that are there already.
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { ok, same } from "../support/assert.js";
import { CLI, converted, expectRefusal, inFolder } from "../support/cli.js";
import { documentOf, gltfFilesOf, objOf, SQUARE, SQUARE_INDICES } from "../support/model-files.js";
import { openPacked } from "../support/packed-files.js";

const FILES = { "m.obj": objOf(SQUARE, [[0, 1, 2, 3]]), "m.png": "", "rows.json": '[{ "id": 1 }]' };

test("indices and a mesh file from an earlier run are removed, unless they are read", () => {
  const folder = inFolder(FILES);
  folder.run("m.obj -o out.bin");
  const { stdout, stderr } = folder.run("rows.json -o out.bin");
  ok(stdout.includes("Removed out.indices.bin and out.mesh.json") && stderr === "", stdout + stderr);
  same(folder.list(), ["m.obj", "m.png", "out.bin", "out.layout.json", "rows.json"]);
  ok(converted({ "out.mesh.json": FILES["rows.json"] }).folder.list().includes("out.mesh.json"), "an input stays");
});

test("replacing the files of another output with the same stem gets a warning", () => {
  const folder = inFolder(FILES);
  const warnings = ["lod0", "lod0", "lod1", "lod1", "lod0"].map((ending) => folder.run(`m.obj -o m.${ending}`).stderr);
  same(
    warnings.map((line) => /replaced .*m\.layout\.json, which went with (\S+)\./.exec(line)?.[1] ?? line),
    ["", "", "m.lod0", "", "m.lod1"],
  );
});

test("Ctrl-C while the files are written leaves all the new ones, and no draft", () => {
  for (const step of ["writeFileSync", "renameSync"]) {
    const interrupt = `const fs = require("node:fs"), real = fs.${step};
      fs.${step} = (...args) => (real(...args), process.kill(process.pid, "SIGINT"));
      require("node:module").syncBuiltinESMExports();`;
    const folder = inFolder({ ...FILES, "interrupt.cjs": interrupt });
    folder.run("rows.json -o out.bin");
    spawnSync(process.execPath, [
      "--require",
      folder.at("interrupt.cjs"),
      CLI,
      folder.at("m.obj"),
      "-o",
      folder.at("out.bin"),
    ]);
    same(openPacked(folder.at("out")).columns.position, SQUARE.flat());
    same(
      folder.list().filter((name) => name.startsWith("out")),
      ["out.bin", "out.indices.bin", "out.layout.json", "out.mesh.json"],
    );
  }
});

test("the bytes saved by a matrix in a bit row add up", () => {
  const layout = JSON.stringify({ turn: { format: "unorm8x2", columns: 2 } });
  const { stdout } = converted({ "in.json": '[{ "turn": [0, 1, 1, 0] }]', "l.json": layout }, "-l l.json --align bits");
  ok(/^turn .* 12\n1 row of 4 bytes: 4 bytes, against 16/m.test(stdout), stdout);
});
const square = (indices = SQUARE_INDICES) =>
  documentOf([{ name: "square", primitives: [{ POSITION: SQUARE, indices }] }]);
const withUri = (uri) => gltfFilesOf(square(), (json) => (json.buffers[0].uri = uri));

test("no output overwrites an input", async () => {
  const rows = '[{ "id": 1 }]';
  const overwrites = /would overwrite an input/;
  expectRefusal({ "in.json": rows, "out.layout.json": '{ "id": 1 }' }, "--fit out.layout.json", overwrites, 2);
  expectRefusal({ "in.json": rows, "out.layout.json": '{ "id": "uint8" }' }, "--layout out.layout.json", overwrites, 2);
  expectRefusal({ "out.mesh.json": rows }, "--compress", overwrites, 2);
  const { "in.gltf": text, "data.bin": bytes } = await withUri("out.indices.bin");
  expectRefusal({ "in.gltf": text, "out.indices.bin": bytes }, "", overwrites, 2);
  const stored = JSON.stringify(new Layout({ id: "uint8" }));
  const { folder, columns } = converted({ "in.json": rows, "out.layout.json": stored }, "--layout out.layout.json");
  same([`${folder.read("out.layout.json")}`, columns.id], [stored, [1]]);
});
