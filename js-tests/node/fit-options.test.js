// The options of `fit`, and `fitAll`.
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Layout } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { attempt } from "../support/round-trip.js";
import { boundsAt, skinnedMesh } from "../support/scene.js";

const mesh = skinnedMesh(6000);
const ERRORS = [0.2, 0.01, 0.003, 1e-4, 2e-6];

function expectWithin(layout, bounds) {
  const read = layout.unpack(layout.pack(mesh));
  for (const [name, { error = 0 }] of Object.entries(bounds))
    near(read[name], mesh[name], error + (name === "position" ? 4e-6 : 1e-7), name);
}

test("in a bit row the bound holds, and one bit fewer in any plain component breaks it", () => {
  for (const bounds of ERRORS.map(boundsAt)) {
    const layout = Layout.fit(mesh, bounds, { align: "bits" });
    expectWithin(layout, bounds);
    ok(layout.stride < Layout.fit(mesh, bounds).stride, "it is smaller");
    layout.toJSON().attributes.forEach(({ name, format, range, encoding, sumToOne }, index) => {
      const { bits } = layout.attributes[index];
      if (encoding || sumToOne || format.startsWith("float")) return;
      bits.forEach((width, at) => {
        const fewer = { format: format.match(/\D+/)[0] + bits.with(at, width - 1).join("-"), range };
        const error = attempt(() => new Layout({ [name]: fewer }, { align: "bits" }).measure(mesh)[name]) ?? Infinity;
        ok(error > (bounds[name].error ?? 0), `${fewer.format} is not enough`);
      });
    });
    same(layout.attributes[0].bits[2], 0, "a constant costs nothing");
    const { weights } = layout.unpack(layout.pack(mesh));
    near(
      mesh.weights.map((_, row) => weights.subarray(row * 4, row * 4 + 4).reduce((sum, own) => sum + own)),
      Array(6000).fill(1),
      3e-7,
    );
  }
});

test("without bounds a bit row loses nothing, and whole numbers are never taken for codes", () => {
  const data = { id: [0, 5, 2], step: [-1, 0, 0], zero: [0, 0, 0], half: [0.5, -1.25, 3], fine: [0.1, 0.2, 7.3] };
  const layout = Layout.fit(data, undefined, { align: "bits" });
  same(
    layout.attributes.map(({ format }) => format),
    ["uint3", "sint1", "uint0", "float16", "float32"],
  );
  const v = Uint16Array.from({ length: 5000 }, (_, at) => 1000 + ((at * 7) % 60_000));
  const remapped = Layout.fit({ v }, { v: { error: 0.3, remap: true } }, { align: "bits" });
  near(remapped.unpack(remapped.pack({ v })).v, v, 0.31);
  same(Layout.fit(data, { id: { format: "uint7" } }, { align: "bits" }).attributes[0].bits, [7]);
});

test("align: 1 leaves no padding between attributes", () => {
  const data = { a: [[1, 2, 3]], b: [0.1], c: [[300, 1, 2]], d: [1] };
  const layout = Layout.fit(data, undefined, { align: 1 });
  same([layout.attributes.map(({ offset }) => offset), layout.stride], [[10, 0, 4, 13], 16]);
  same(Layout.fit({ a: data.a }, undefined, { align: 1 }).stride, 3);
});

test("for WebGPU, whatever is chosen has a description", () => {
  for (const align of [4, 1, "bits"]) {
    for (const bounds of ERRORS.map(boundsAt)) {
      const data = { ...mesh, level: mesh.joints.map(([first]) => [first, 1, 2]), flag: mesh.joints.map(() => 1) };
      const layout = Layout.fit(data, bounds, { align, target: "webgpu" });
      ok(
        layout.toWebGPU().attributes.every(({ format }) => !format.startsWith("snorm10")),
        "every device reads it",
      );
      near(layout.unpack(layout.pack(data)).position, mesh.position, bounds.position.error + 4e-6);
    }
  }
  refused(
    () => Layout.fit(mesh, { normal: { format: "snorm10-10-10" } }, { target: "webgpu" }),
    "BAD_LAYOUT",
    "WebGPU",
  );
});

test("a coarse range has the largest step, and compresses", () => {
  const { position } = mesh;
  for (const bound of [{ remap: true }, { remap: "uniform" }, { remap: true, format: "snorm16x3" }]) {
    const bounds = { position: { error: 0.01, ...bound } };
    const [fine, coarse] = [false, true].map((own) => Layout.fit({ position }, bounds, { coarse: own }));
    const error = coarse.measure({ position }).position;
    ok(error <= 0.01 && error > 0.0095, `${error}`);
    ok(
      new Uint16Array(coarse.pack({ position })).every((code) => code < 2048),
      "the high bits are zero",
    );
    const [before, after] = [fine, coarse].map((layout) => gzipSync(layout.pack({ position })).length);
    ok(after < before * 0.85, `${after} against ${before}`);
  }
});

test("among formats of one size, coarse takes the one that compresses", () => {
  const data = { uv: mesh.position.map((_, at) => [(at * 0.618) % 1, (at * 0.414) % 1]), normal: mesh.normal };
  const bounds = { uv: { error: 1e-4, remap: true }, normal: { error: 0.016, direction: true } };
  const chosen = (coarse) =>
    Layout.fit(data, bounds, { coarse }).attributes.map(({ format, scale }) => [format, !!scale]);
  same(chosen(false), [
    ["unorm16x2", false],
    ["snorm8x3", false],
  ]);
  same(chosen(true), [
    ["unorm16x2", true],
    ["snorm8x2", false],
  ]);
});

test("fitAll gives one grid, so that shared vertices stay together", () => {
  const parts = [mesh.position.slice(0, 3500), mesh.position.slice(3000).concat([[90, 0, 0]])];
  const meshes = [{ position: parts[0] }, [], parts[1].map((position) => ({ position }))];
  for (const align of [4, "bits"]) {
    const bounds = { position: { error: 1e-4, relative: true, remap: true } };
    const layout = Layout.fitAll(meshes, bounds, { align });
    same(layout.toJSON(), Layout.fit({ position: parts.flat() }, bounds, { align }).toJSON());
  }
});

test("fitAll needs a default for what some meshes lack, and says which mesh is at fault", () => {
  const meshes = [{ p: [1, 2] }, { p: [3], tint: [[0.5, 1]] }];
  refused(() => Layout.fitAll(meshes), "BAD_DATA", '"tint"', "mesh 0", "default");
  const layout = Layout.fitAll(meshes, { tint: { default: [0, 300] } });
  same(layout.unpack(layout.pack(meshes[0])).tint, [0, 300, 0, 300]);
  refused(() => Layout.fitAll([{ p: [[1, 2, 3]] }, { p: [[1, 2]] }]), "BAD_DATA", "mesh 1", "fewer");
  same(refused(() => Layout.fitAll([{ p: [1] }, { p: [1, "2"] }]), "BAD_DATA", "mesh 1").row, 1);
  same(
    refused(() => Layout.fitAll([{ p: [1] }, { p: [1, NaN] }], { p: { format: "uint8" } }), "OUT_OF_RANGE", "mesh 1")
      .row,
    1,
  );
  refused(() => Layout.fitAll([{ p: [1] }, 7]), "BAD_DATA", "mesh 1");
  refused(() => Layout.fitAll({ p: [1] }), "BAD_DATA", "array of meshes");
  refused(() => Layout.fitAll([]), "BAD_DATA", "nothing to fit");
  for (const options of [{ aling: 1 }, { align: 2 }, { target: "metal" }, "bits"])
    refused(() => Layout.fit(meshes[0], {}, options), "BAD_LAYOUT");
});
