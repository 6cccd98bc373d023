// vertexpack/load.
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { fetchModel } from "vertexpack/load";
import { inRoot } from "../../scripts/lib/shell.js";
import { near, same } from "../support/assert.js";
import { converted } from "../support/cli.js";
import { objOf, SQUARE } from "../support/model-files.js";
import { boundsOf, fetchFile, openPacked, placesOf } from "../support/packed-files.js";

const load = (stem) => fetchModel(`${stem}.mesh.json`, { fetch: fetchFile });
const square = (flags) => converted({ "in.obj": objOf(SQUARE.slice(1), [[0, 1, 2]]) }, flags).folder;

test("it opens the files of every release, in buffers of whole words", async () => {
  const fixtures = [
    "mesh-v1/plain",
    "mesh-v1/compressed",
    "mesh-v2/smallest",
    "mesh-v2/scene",
    "mesh-v1/points",
    "mesh-v3/map",
  ];
  for (const stem of [...fixtures.map((name) => inRoot("js-tests", "fixtures", name)), square("").at("out")]) {
    const { layout, vertices, indices, mesh } = openPacked(stem);
    const model = await load(stem);
    assert.deepEqual(model, {
      layout: layout.toJSON(),
      vertices,
      elements: indices,
      parts: mesh.parts,
      bounds: mesh.bounds,
      origin: mesh.origin ?? [0, 0, 0],
    });
    same([model.vertices.buffer.byteLength % 4, (model.elements?.buffer.byteLength ?? 0) % 4], [0, 0]);
  }
});

// A fixture is never changed: it stands for what users stored with an earlier release.
test("stored files give their places, with an origin and under another extension too", async () => {
  const fixture = (name) => inRoot("js-tests", "fixtures", name);
  const { layout, vertices, origin } = await load(fixture("mesh-v3/map"));
  near(
    Array.from(Layout.fromJSON(layout).unpack(vertices).position.slice(0, 3), (number, axis) => number + origin[axis]),
    [432001.125, 5411002.501, 31.2],
    0.001,
  );
  near(boundsOf(placesOf(openPacked(fixture("mesh-v2/scene")))).max, [3, 3, 1], 0.001);
  const lod = await fetchModel(fixture("mesh-v1/lod.mesh.json"), { fetch: fetchFile, extension: ".lod0" });
  same(lod.vertices, (await load(fixture("mesh-v1/plain"))).vertices);
});

test("without WebAssembly it says so, and opens what is not compressed", async (context) => {
  const [plain, compressed] = ["", "--smallest"].map((flags) => square(flags).at("out"));
  // Node's own `Response` needs WebAssembly to start.
  await load(plain);
  const { WebAssembly: kept } = globalThis;
  context.after(() => (globalThis.WebAssembly = kept));
  delete globalThis.WebAssembly;
  await assert.rejects(load(compressed), { code: "NOT_READY", message: /there is no WebAssembly here/ });
  same((await load(plain)).elements, [0, 1, 2]);
});

test("a query goes to each file", async () => {
  const asked = [];
  const fetch = (url) => {
    asked.push(url.replace(/.*\/out\./, ""));
    return fetchFile(url.replace("?key=1", ""));
  };
  await fetchModel(`${square("").at("out.mesh.json")}?key=1`, { fetch });
  same(asked.sort(), ["bin?key=1", "indices.bin?key=1", "layout.json?key=1", "mesh.json?key=1"]);
});

for (const flags of ["", "--compress", "--smallest"]) {
  test(`a missing, short or foreign file is named, with the flags "${flags}"`, async () => {
    const folder = square(flags);
    for (const name of ["out.mesh.json", "out.layout.json", "out.bin", "out.indices.bin"]) {
      const whole = folder.read(name);
      const namesIt = ({ message, code }) =>
        code === "BAD_DATA" && message.startsWith(`Cannot load ${folder.at(name)}: `);
      for (const contents of [whole.subarray(0, -2), "<!doctype html>", "{}"]) {
        writeFileSync(folder.at(name), contents);
        await assert.rejects(load(folder.at("out")), namesIt, `${name}: ${contents}`);
      }
      rmSync(folder.at(name));
      await assert.rejects(load(folder.at("out")), {
        message: `Cannot load ${folder.at(name)}: the server answered 404`,
      });
      writeFileSync(folder.at(name), whole);
    }
  });
}

test("a later version, another layout and a wrong name are refused", async () => {
  const folder = square("--smallest");
  writeFileSync(folder.at("out.layout.json"), square("").read("out.layout.json"));
  await assert.rejects(load(folder.at("out")), /out\.layout\.json: its stride is 8, not 4/);
  writeFileSync(folder.at("out.mesh.json"), JSON.stringify({ version: 4, parts: [] }));
  await assert.rejects(load(folder.at("out")), /version 4.*Upgrade vertexpack/);
  await assert.rejects(fetchModel("model.bin"), /must end in mesh\.json/);
});
