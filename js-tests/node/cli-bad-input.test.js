// Broken and hostile input on the command line.
import { spawnSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Layout } from "vertexpack";
import { ok, same } from "../support/assert.js";
import { CLI, converted, expectRefusal, inFolder, input } from "../support/cli.js";
import {
  binaryStlOf,
  documentOf,
  glbOf,
  gltfFilesOf,
  objOf,
  plyOf,
  SQUARE,
  SQUARE_CORNERS,
  SQUARE_INDICES,
  textStlOf,
} from "../support/model-files.js";

const XYZ = "float x, float y, float z";
const square = (indices = SQUARE_INDICES) =>
  documentOf([{ name: "square", primitives: [{ POSITION: SQUARE, indices }] }]);
const withUri = (uri) => gltfFilesOf(square(), (json) => (json.buffers[0].uri = uri));

test("a cut-off file is called that", async () => {
  const whole = [
    ["in.glb", await glbOf(square())],
    ["in.gltf", (await gltfFilesOf(square()))["in.gltf"]],
    ["in.ply", plyOf("ascii", XYZ, SQUARE, [[0, 1, 2]])],
    ["in.ply", plyOf("binary_little_endian", XYZ, SQUARE, [[0, 1, 2]])],
    ["in.stl", binaryStlOf(SQUARE_CORNERS)],
    ["in.stl", textStlOf("", SQUARE_CORNERS).slice(0, -20)],
  ];
  for (const [name, contents] of whole) {
    for (const length of [10, contents.length >> 1, contents.length - 4])
      expectRefusal({ [name]: contents.slice(0, length) }, "", /cut off/);
  }
  for (const end of ["v 1 2", "f 1 2"])
    expectRefusal({ "in.obj": objOf(SQUARE, [[0, 1, 2]]) + end }, "", /line 6: .*cut off/);
  const { "in.gltf": text, "data.bin": bytes } = await gltfFilesOf(square());
  expectRefusal({ "in.gltf": text, "data.bin": bytes.subarray(0, 30) }, "", /cut off/);
});

test("a header that claims more than the file holds gets no room", async () => {
  const ply = plyOf("binary_little_endian", XYZ, SQUARE).toString("latin1").replace("vertex 4", "vertex 4000000000");
  expectRefusal({ "in.ply": Buffer.from(ply, "latin1") }, "", /claims 4000000000/);
  expectRefusal({ "in.stl": binaryStlOf(SQUARE_CORNERS).fill(255, 80, 84) }, "", /claims 4294967295 triangles/);
  expectRefusal(await gltfFilesOf(square(), (json) => (json.accessors[0].count = 1e9)), "", /claims 1000000000 values/);
  expectRefusal(
    await gltfFilesOf(square(), (json) => (json.accessors[0] = { count: 1e9, type: "VEC3", componentType: 5126 })),
    "",
    /claims/,
  );
});

test("an index past the vertices is refused", async () => {
  expectRefusal(
    { "in.glb": await glbOf(square([0, 1, 4])) },
    "",
    /"square", index 4, at place 2, is past the 4 vertices/,
  );
  expectRefusal({ "in.ply": plyOf("ascii", XYZ, SQUARE, [[0, 1, 4]]) }, "", /face 0 has the index 4/);
  for (const index of [4, -1, -6])
    expectRefusal({ "in.obj": objOf(SQUARE, [[0, 1, index]]) }, "", /past the vertices|whole numbers/);
});

test("a buffer must be in the model's folder or below", async () => {
  expectRefusal(await withUri("absent.bin"), "", /"absent.bin" is missing/);
  for (const uri of [
    "../data.bin",
    "a/../../data.bin",
    "%2e%2e/data.bin",
    "..\\data.bin",
    "/data.bin",
    "C:/data.bin",
  ]) {
    expectRefusal(await withUri(uri), "", /outside the model's folder/);
  }
  for (const uri of ["https://example.invalid/data.bin", "//example.invalid/data.bin", "file:///data.bin"]) {
    expectRefusal(await withUri(uri), "", /nothing is ever fetched/);
  }
  const { "in.gltf": text, "data.bin": bytes } = await withUri("sub/my%20data.bin");
  same(converted({ "model/in.gltf": text, "model/sub/my data.bin": bytes }).columns.position, SQUARE.flat());
  const escaped = (await withUri("part%3A1.bin"))["in.gltf"];
  same(converted({ "in.gltf": escaped, "part:1.bin": bytes }).columns.position, SQUARE.flat());
  const folder = inFolder({ "model/in.gltf": text, "other/my data.bin": bytes });
  symlinkSync(folder.at("other"), folder.at("model/sub"), "junction");
  ok(folder.run("model/in.gltf -o out.bin").stderr.includes("outside the model's folder"), "a link does not lead out");
});

test("a kind of file that is not read is called that", async () => {
  const foreign = {
    "a.fbx": "Kaydara FBX Binary  \0",
    "a.dae": "<?xml version='1.0'?>",
    "a.csv": "PK\x03\x04",
    "a.gz": gzipSync("1,2,3"),
    "a.txt": "Dear reader",
  };
  for (const [name, contents] of Object.entries(foreign))
    expectRefusal({ [name]: contents }, "", /a kind of file that vertexpack does not read/);
  const named = { "a PCD point": "# .PCD v0.7\n", "an E57 point": "ASTM-E57", "an OFF mesh": "OFF\n3 1 0\n" };
  for (const [name, contents] of Object.entries(named))
    expectRefusal({ in: contents }, "", new RegExp(`it is ${name}`));
  const splats = plyOf("ascii", "int packed_position, int packed_rotation", [[1, 2]]);
  expectRefusal({ "in.ply": splats }, "", /compressed Gaussian splat PLY/);
  expectRefusal({ "in.obj": "# nothing\n" }, "", /no vertices/);
});

test("a file past its limit is refused", () => {
  for (const [name, bytes, limit] of [
    ["in.ply", 2 ** 31, "2 GiB"],
    ["in.csv", 500 * 2 ** 20 + 1, "500 MiB"],
  ]) {
    const folder = inFolder({ [name]: "" });
    truncateSync(folder.at(name), bytes);
    ok(
      folder.run(`${name} -o out.bin`).stderr.includes(`limit of ${limit}`) &&
        folder.run("--help").stdout.includes(limit),
      limit,
    );
  }
});

test("a flag with a wrong value is bad usage", () => {
  const files = { "in.json": '[{ "id": 1 }]', "stored.json": JSON.stringify(new Layout({ id: "uint8" })) };
  for (const flags of [
    "--align 2",
    "--target metal",
    "-q -l id=uint8",
    "-l stored.json --align 1",
    "-f id=remap=even",
    "--mode quads",
    "--origin 1,2",
    "--delimiter a",
    "--precision 2",
  ])
    expectRefusal(files, flags, /See --help/, 2);
});

test("inputs that once took quadratic time are read, or refused by name", () => {
  expectRefusal({ "in.csv": `x,y\n1,2\n3,4\n${"7".repeat(200_000)}a,5\n` }, "", /line 4, column 1/);
  same(
    converted({ "in.csv": `x,y\n1,2${"\r".repeat(200_000)}3,4${" ".repeat(200_000)}` }).columns.position,
    [1, 2, 3, 4],
  );
  const kinds = Array.from({ length: 100_000 }, (_, at) => `element e${at} 1\nproperty uchar a\n`);
  const ply = `ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\n${kinds.join("")}end_header\n${"1\n".repeat(100_001)}`;
  ok(converted({ "in.ply": ply }).stdout.includes("and 99980 more"), "every element is listed");
  const spiral = Array.from({ length: 100_000 }, (_, at) => {
    const turned = Math.min(at, 99_999 - at) / 100;
    return [Math.cos, Math.sin, () => 0].map((part) => part(turned) * (turned + (at < 50_000 ? 2 : 1)));
  });
  expectRefusal(
    { "in.obj": objOf(spiral, [[...spiral.keys()]]) },
    "",
    /concave face has 100000 corners, and the limit/,
  );
});

test("JSON that is nested very deep gets a message of ours", () => {
  const deep = `${"[".repeat(100_000)}1${"]".repeat(100_000)}`;
  const files = [
    { "in.gltf": `{ "asset": { "version": "2.0" }, "nodes": [{ "matrix": ${deep} }] }` },
    { "in.json": `{ "position": [[1, 2]], "indices": ${deep} }` },
    { "in.json": `[{ "position": ${deep} }]` },
  ];
  for (const file of files) {
    const { stderr } = inFolder(file).run(`${Object.keys(file)[0]} -o out.bin -q`);
    ok(!stderr.includes("call stack"), stderr);
  }
  expectRefusal(files[0], "", /nested too deeply/);
});

test("records after the count in a header are refused, and padding is not", () => {
  const binary = plyOf("binary_little_endian", XYZ, SQUARE).toString("latin1").replace("vertex 4", "vertex 3");
  const las = Buffer.from(input("v1.1-format1.las")["v1.1-format1.las"]);
  las.writeUInt32LE(150, 107);
  for (const files of [
    input("count-too-low.ply"),
    input("count-too-low.stl"),
    { "in.ply": Buffer.from(binary, "latin1") },
    { "in.las": las },
  ])
    expectRefusal(files, "", /header counts/);
  same(converted({ "in.stl": Buffer.concat([binaryStlOf(SQUARE_CORNERS), Buffer.alloc(72)]) }).mesh.indexCount, 6);
});

test("an infinite position is refused with its line, and so is --quantize with nothing to bound", () => {
  expectRefusal(input("inf.csv"), "", /line 2: the position is infinite/);
  expectRefusal({ "in.obj": "v 0 0 0\nv 1 -inf 0\n" }, "", /row 1: the position is infinite/);
  expectRefusal(input("easting.csv"), "-q", /--quantize has no bound for Easting.*--rename Easting=x/);
  same(converted({ "in.csv": "a,b\n0.5,2\n" }, "-q --fit a=0.1").mesh.vertexCount, 1);
});

test("what would take gigabytes gets a result or a refusal under a small heap", () => {
  const empty = Array(85).fill({ count: 1e6, type: "VEC3", componentType: 5126 });
  const primitives = empty.map((_, POSITION) => ({ mode: 0, attributes: { POSITION } }));
  const rim = Array.from({ length: 100_000 }, (_, at) => [Math.cos(at / 15916), Math.sin(at / 15916), 0]);
  const cone = objOf(
    [...rim, [0, 0, 1]],
    rim.map((_, at) => [at, (at + 1) % rim.length, rim.length]),
  );
  for (const [name, contents, outcome] of [
    ["in.csv", "1,".repeat(10_000_000), /line 1 is over the limit/],
    ["in.csv", `${"1,2\n".repeat(500)}${"1,".repeat(900_000)}`, /the limit is 1024/],
    ["in.gltf", JSON.stringify({ asset: { version: "2.0" }, accessors: empty, meshes: [{ primitives }] }), /the limit/],
    ["in.obj", cone, /100001 rows, and 300000 indices/],
  ]) {
    const folder = inFolder({ [name]: contents });
    const args = ["--max-old-space-size=512", CLI, folder.at(name), "-o", folder.at("out.bin"), "--reorder"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    ok(outcome.test(stdout + stderr), stdout + stderr);
  }
});
