// Broken and hostile input on the command line.
import { symlinkSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Layout } from "vertexpack";
import { ok, same } from "../support/assert.js";
import { converted, expectRefusal, inFolder } from "../support/cli.js";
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
  for (const flags of ["--align 2", "--target metal", "-q -l id=uint8", "-l stored.json --align 1", "-f id=remap=even"])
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

test("an output that is named as a model gets a warning", () => {
  const { status, stderr } = inFolder({ "in.obj": objOf(SQUARE, []) }).run("in.obj -o fox.glb");
  same([status, /fox\.glb holds raw rows/.test(stderr)], [0, true]);
});
