// The WGSL of a layout, run on a WebGPU device. Only Chromium has one without a GPU.
import { Layout } from "vertexpack";
import { near, ok, refused } from "../support/assert.js";
import { bitRows, everyBitFormat, expectValues, shuffledGroups } from "../support/bit-rows.js";
import { seeded } from "../support/formats.js";
import { boundsAt, skinnedMesh } from "../support/scene.js";
import { skip, test } from "../support/suite.js";
import { decodedByWebGpu } from "../support/webgpu.js";

async function newDevice() {
  const adapter = (await navigator.gpu?.requestAdapter()) ?? skip("this browser has no WebGPU adapter");
  return adapter.requestDevice();
}

test("what WGSL or WebGPU cannot take is refused", () => {
  for (const name of ["filter", "a b", "__a"])
    refused(() => new Layout({ [name]: "float32" }).wgsl(), "BAD_LAYOUT", "WGSL");
  refused(() => new Layout({ m: "mat2", m_1: "float32" }).wgsl(), "BAD_LAYOUT", "m_1");
  refused(() => new Layout({ a: "unorm32" }).wgsl(), "BAD_LAYOUT", "WebGPU");
  for (const struct of ["f32", "decode_a", "fn", ""])
    refused(() => new Layout({ a: "float32" }).wgsl({ struct }), "BAD_LAYOUT", "struct");
  ok(new Layout({ a: "float32" }).wgsl().startsWith("struct Vertex {"), "the struct has a default name");
});

test("every width of every kind decodes to what was given", async () => {
  const [device, random] = [await newDevice(), seeded(22)];
  for (const formats of shuffledGroups(everyBitFormat(random), 15, random)) {
    const sample = bitRows(formats, 12, random);
    expectValues(
      await decodedByWebGpu(device, new Layout(sample.spec, { align: "bits" }), sample.columns),
      sample,
      2 ** -22,
    );
  }
});

test("fitted layouts and matrices decode within their bounds", async () => {
  const [device, mesh] = [await newDevice(), skinnedMesh(200)];
  const data = { ...mesh, v: mesh.position.map((value, row) => [value, mesh.normal[row]]) };
  for (const align of [4, 1, "bits"]) {
    for (const bounds of [0.02, 0.001].map((error) => ({ ...boundsAt(error), v: { error, remap: true } }))) {
      const read = await decodedByWebGpu(device, Layout.fit(data, bounds, { align, target: "webgpu" }), data);
      for (const [name, { error = 0 }] of Object.entries(bounds)) near(read[name], data[name], error + 2 ** -17, name);
    }
  }
});
