// --smallest: a bit row that is stored in whole bytes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Layout } from "vertexpack";
import { fetchModel } from "vertexpack/load";
import { inRoot } from "../../scripts/lib/shell.js";
import { same } from "../support/assert.js";
import { converted, expectRefusal } from "../support/cli.js";
import { documentOf, glbOf, litBunnyGlb, objOf, SQUARE } from "../support/model-files.js";
import { MODELS, modelsAreMissing } from "../support/models.js";
import { cornersOf, fetchFile, openPacked, triangleSet } from "../support/packed-files.js";

const rowSet = ({ vertices, layout: { stride } }) =>
  Array.from({ length: vertices.length / stride }, (_, row) =>
    vertices.subarray(row * stride, (row + 1) * stride).join(),
  );

async function expectSameRows(spec, columns) {
  const files = { "in.json": JSON.stringify(columns), "spec.json": JSON.stringify(spec) };
  const packed = converted(files, "--smallest --mode points -l spec.json");
  const layout = new Layout(spec, { align: "bits" });
  const wanted = rowSet({ layout, vertices: new Uint8Array(layout.pack(columns)) });
  same([...new Set(rowSet(packed))].sort(), [...new Set(wanted)].sort());
  same((await fetchModel(packed.folder.at("out.mesh.json"), { fetch: fetchFile })).vertices, packed.vertices);
  return packed;
}

test("every kind and width of component comes back as the same bits", () => {
  const widths = { unorm: [0, 24], snorm: [2, 24], uint: [0, 32], sint: [0, 32] };
  const valueOf = {
    unorm: (share) => share,
    snorm: (share) => share * 2 - 1,
    uint: (share, bits) => Math.round(share * (2 ** bits - 1)),
    sint: (share, bits) => bits && Math.round(share * (2 ** bits - 1)) - 2 ** (bits - 1),
    float: (share) => (share - 0.5) * 1000,
  };
  const component = fc.oneof(
    ...Object.entries(widths).map(([kind, [min, max]]) => fc.tuple(fc.constant(kind), fc.integer({ min, max }))),
    fc.tuple(fc.constant("float"), fc.constantFrom(16, 32)),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(component, { minLength: 20, maxLength: 40 }), async (components) => {
      const entries = (entry) =>
        Object.fromEntries(components.map(([kind, bits], at) => [`a${at}`, entry(kind, bits)]));
      const valuesOf = (kind, bits) => [0, 1, 0.37, 0.61].map((share) => (bits ? valueOf[kind](share, bits) : 0));
      await expectSameRows(
        entries((kind, bits) => kind + bits),
        entries(valuesOf),
      );
    }),
    { seed: 32, numRuns: 8 },
  );
});

test("the widest row takes several streams, and a row of no bits takes none", async () => {
  const names = Array.from({ length: 29 }, (_, at) => `a${at}`);
  const wide = await expectSameRows(
    Object.fromEntries(names.map((name) => [name, "uint17x4"])),
    Object.fromEntries(names.map((name, at) => [name, [0, 1, 2, 3].map((row) => [at, 131071, row, 70000 + row])])),
  );
  same([wide.layout.stride, wide.mesh.streams.length], [248, 2]);
  same((await expectSameRows({ none: "uint0" }, { none: [0, 0, 0, 0] })).mesh.streams, []);
});

test("it draws the triangles of the bit row, and so does --compress --align bits in version 1", async () => {
  const files = { "in.glb": await litBunnyGlb() };
  const [plain, smallest, compressed] = ["-q --align bits", "--smallest", "-q --align bits --compress"].map((flags) =>
    converted(files, flags),
  );
  same([smallest.mesh.version, smallest.mesh.compression], [2, "meshopt-bytes"]);
  same([compressed.mesh.version, compressed.mesh.compression], [1, "meshopt"]);
  for (const packed of [smallest, compressed]) {
    same([packed.layout.stride, packed.mesh.indexCount], [plain.layout.stride, plain.mesh.indexCount]);
    const corners = (own) => cornersOf(own, own.mesh.parts[0]).flat();
    const sum = (own) => corners(own).reduce((total, number) => total + number) / corners(own).length;
    assert.ok(Math.abs(sum(packed) - sum(plain)) < 1e-4);
  }
  same(triangleSet(smallest, smallest.mesh.parts[0]), triangleSet(compressed, compressed.mesh.parts[0]));
});

test("points get no indices, and each part keeps its own", async () => {
  const clouds = [SQUARE, SQUARE.slice(1).map(([x, y, z]) => [x, y, z + 1])];
  const primitives = clouds.map((POSITION) => ({ mode: 0, POSITION }));
  const packed = converted({ "in.glb": await glbOf(documentOf([{ primitives }])) }, "--smallest");
  same([packed.indices, packed.mesh.indexCount], [undefined, 0]);
  const rounded = (points) => points.map((point) => point.map((number) => Math.round(number * 100)).join()).sort();
  same(
    packed.mesh.parts.map((part) => rounded(cornersOf(packed, part))),
    clouds.map(rounded),
  );
});

test("another alignment is bad usage", () => {
  expectRefusal({ "in.obj": objOf(SQUARE, [[0, 1, 2]]) }, "--smallest --align 4", /--smallest/, 2);
});

// A fixture is never changed: it stands for what users stored with an earlier release.
test("the stored mesh files of version 2 open whole", () => {
  const stored = openPacked(inRoot("js-tests", "fixtures", "mesh-v2", "smallest"));
  const source = readFileSync(inRoot("js-tests", "fixtures", "mesh-v1", "source.obj"));
  const today = converted({ "in.obj": source }, "-q --align bits --compress");
  same([stored.mesh.version, stored.mesh.parts], [2, today.mesh.parts]);
  for (const part of stored.mesh.parts) same(triangleSet(stored, part), triangleSet(today, part));
});

for (const name of ["Fox.gltf", "Lantern.gltf", "CesiumMilkTruck.gltf", "pirate.obj"]) {
  test(
    `${name} has the stride of its bit row, and about the download of --compress`,
    { skip: modelsAreMissing },
    () => {
      const [bits, smallest, compressed] = ["-q --align bits", "--smallest", "-q --compress"].map((flags) =>
        converted({}, flags, { path: path.join(MODELS, name) }),
      );
      const download = ({ folder }) => gzipSync(Buffer.concat(["out.bin", "out.indices.bin"].map(folder.read))).length;
      same(smallest.layout.stride, bits.layout.stride);
      assert.ok(download(smallest) <= download(compressed) * 1.07);
    },
  );
}
