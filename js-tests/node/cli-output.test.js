// What a run does to the files that are there already.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { ok, same } from "../support/assert.js";
import { CLI, converted, expectRefusal, inFolder } from "../support/cli.js";
import { documentOf, gltfFilesOf, objOf, SQUARE, SQUARE_INDICES } from "../support/model-files.js";
import { openPacked } from "../support/packed-files.js";

const FILES = { "m.obj": objOf(SQUARE, [[0, 1, 2, 3]]), "m.png": "", "rows.json": '[{ "id": 1 }]' };

test("indices from an earlier run are removed, and a file that no mesh file accounts for is not", () => {
  const folder = inFolder(FILES);
  folder.run("m.obj -o out.bin");
  const { stdout, stderr } = folder.run("rows.json -o out.bin");
  ok(stdout.includes("Removed out.indices.bin") && stderr === "", stdout + stderr);
  same(folder.list(), ["m.obj", "m.png", "out.bin", "out.layout.json", "out.mesh.json", "rows.json"]);
  writeFileSync(folder.at("out.indices.bin"), "mine");
  folder.run("rows.json -o out.bin");
  same(`${folder.read("out.indices.bin")}`, "mine");
});

test("an output that does not end in .bin is refused before any work", () => {
  const folder = inFolder({ "keep.glb": "a model" });
  const { status, stderr } = folder.run("absent.obj -o keep.glb");
  same([status, stderr.includes("ends in .bin"), `${folder.read("keep.glb")}`], [2, true, "a model"]);
});

/** Runs the command line with Node's own modules changed by `patch`. */
function runPatched(folder, patch, line) {
  const script = inFolder({
    "patch.cjs": `const fs = require("node:fs"); ${patch}; require("node:module").syncBuiltinESMExports();`,
  });
  return spawnSync(process.execPath, ["--require", script.at("patch.cjs"), CLI, ...line.split(" ")], {
    cwd: folder.at(""),
    encoding: "utf8",
  });
}

test("whichever rename fails, the old set is whole", () => {
  const folder = inFolder(FILES);
  folder.run("m.obj -o out.bin");
  const contents = () => folder.list().map((name) => [name, folder.read(name)]);
  const before = contents();
  // Four files go aside, and three come in.
  for (let failing = 1; failing <= 7; failing++) {
    const patch = `const real = fs.renameSync; let count = 0;
      fs.renameSync = (...args) => { if (++count === ${failing}) throw Object.assign(new Error(), { code: "EBUSY" }); real(...args); }`;
    const { status, stderr } = runPatched(folder, patch, "rows.json -o out.bin");
    same([status, /out\.\S+: another program has it open/.test(stderr), contents()], [1, true, before], stderr);
  }
});

test("where every inode is 0, only one path is one file", () => {
  const patch = `const real = fs.statSync;
    fs.statSync = (file, options) => options?.bigint ? Object.assign(real(file, options), { ino: 0n }) : real(file, options)`;
  const folder = inFolder({ ...FILES, "out.bin": FILES["m.obj"] });
  same(
    ["out.bin -o ./out.bin", "m.obj -o out.bin"].map((line) => runPatched(folder, patch, line).status),
    [2, 0],
  );
});

test("--emit to another drive is refused", () => {
  const patch = `const path = require("node:path"), { relative, isAbsolute } = path.win32; Object.assign(path, { relative, isAbsolute })`;
  const { status, stderr } = runPatched(inFolder(FILES), patch, "m.obj -o C:/m.bin --emit D:/src/m.js");
  same([status, stderr.includes("on one drive")], [2, true], stderr);
});

test("Ctrl-C while the files are written leaves all the new ones, and no draft", () => {
  for (const step of ["writeFileSync", "renameSync"]) {
    const folder = inFolder(FILES);
    folder.run("rows.json -o out.bin");
    runPatched(
      folder,
      `const real = fs.${step}; fs.${step} = (...args) => (real(...args), process.kill(process.pid, "SIGINT"))`,
      "m.obj -o out.bin",
    );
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
  expectRefusal({ "out.mesh.json": rows }, "", overwrites, 2);
  const { "in.gltf": text, "data.bin": bytes } = await withUri("out.indices.bin");
  expectRefusal({ "in.gltf": text, "out.indices.bin": bytes }, "", overwrites, 2);
  const stored = JSON.stringify(new Layout({ id: "uint8" }));
  const { folder, columns } = converted({ "in.json": rows, "out.layout.json": stored }, "--layout out.layout.json");
  same([`${folder.read("out.layout.json")}`, columns.id], [stored, [1]]);
});
