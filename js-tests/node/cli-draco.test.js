// glTF files that Draco's own encoder has compressed.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { dracoGlbOf, dracoPointsGltf } from "../support/draco.js";
import { documentOf, SQUARE, SQUARE_CORNERS, SQUARE_INDICES } from "../support/model-files.js";
import { cornersOf } from "../support/packed-files.js";

test("a quad of 2 by 1 has its UVs", () => {
  const packed = converted(input("draco.glb"));
  const [positions, uvs] = ["position", "uv"].map((name) => cornersOf(packed, packed.mesh.parts[0], name));
  near(
    positions,
    uvs.map(([u, v]) => [u * 2, v, 0]),
    1e-3,
  );
  same([positions.length, packed.mesh.vertexCount], [6, 4]);
});

test("several primitives keep their attributes, integers and matrices", async () => {
  const skinned = { POSITION: SQUARE, indices: SQUARE_INDICES, JOINTS_0: SQUARE.map(([x, y]) => [x * 200, y, 0, 0]) };
  const moved = { POSITION: SQUARE.map((corner) => corner.map((number) => number + 5)), indices: [0, 1, 2] };
  const document = documentOf([{ primitives: [skinned] }, { places: [[1, 2, 3]], primitives: [moved] }]);
  const packed = converted({ "in.glb": await dracoGlbOf(document) });
  const [first, second] = packed.mesh.parts;
  const sorted = (corners) => corners.map((corner) => corner.map((number) => Math.round(number * 100) / 100)).sort();
  same(sorted(cornersOf(packed, first)), sorted(SQUARE_CORNERS));
  near(
    cornersOf(packed, first, "joints"),
    cornersOf(packed, first).map(([x, y]) => [x * 200, y, 0, 0]),
    0.05,
  );
  same([sorted(cornersOf(packed, second)), second.matrices[0].slice(12, 15)], [moved.POSITION.slice(0, 3), [1, 2, 3]]);
  ok(!packed.stdout.includes("Not packed"), packed.stdout);
});

test("points are read, however many their accessor claims", () => {
  const json = dracoPointsGltf(SQUARE);
  json.accessors[0].count = 3;
  const { columns, mesh } = converted({ "in.gltf": JSON.stringify(json) });
  same([columns.position, mesh.parts[0].mode, mesh.indexCount], [SQUARE.flat(), 0, 0]);
});

test("data that is damaged, or is not what its accessors claim, is named", () => {
  for (const [change, message] of [
    [(json) => (json.bufferViews[0].byteLength -= 9), /Draco data in bufferViews\[0\] cannot be read/],
    [(json) => (json.accessors[0].type = "VEC2"), /has no POSITION of the type/],
    [
      (json) => (json.meshes[0].primitives[0].extensions.KHR_draco_mesh_compression.attributes.POSITION = 7),
      /has no POSITION/,
    ],
  ]) {
    const json = dracoPointsGltf(SQUARE);
    change(json);
    expectRefusal({ "in.gltf": JSON.stringify(json) }, "", message);
  }
});
