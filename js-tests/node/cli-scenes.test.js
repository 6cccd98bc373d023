// --quantize holds for every part, node and input, and the mesh file says where they are.
import { test } from "node:test";
import fc from "fast-check";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { documentOf, glbOf, objOf, SQUARE, SQUARE_CORNERS } from "../support/model-files.js";
import { boundsOf, cornersOf, placed } from "../support/packed-files.js";

const POSITION_SHARE = 3.06e-5;
const extentOf = ({ min, max }) => Math.max(...max.map((end, axis) => end - min[axis]));
const worldCorners = (packed, part) =>
  part.matrices.flatMap((own) => cornersOf(packed, part).map((corner) => placed(own, corner)));

const between = (min, max) => fc.integer({ min: 0, max: 9973 }).map((step) => min + (step / 9973) * (max - min));
const triple = (number) => fc.tuple(number, number, number);
const scale = between(-2, 2).map((power) => 10 ** power);
const MESH = fc.tuple(scale, fc.array(triple(between(-1, 1)), { minLength: 12, maxLength: 12 }));
const NODE = fc.record({
  parent: fc.nat(),
  mesh: fc.nat(),
  size: scale,
  stretch: triple(between(-2, 2)),
  turn: triple(between(-1, 1)),
  move: triple(between(-3, 3)),
});

function sceneOf(meshes, nodes) {
  const document = documentOf(
    meshes.map(([size, points]) => ({
      places: [],
      primitives: [{ POSITION: points.map((own) => own.map((number) => number * size)) }],
    })),
  );
  const holders = document.getRoot().listScenes();
  for (const { parent, mesh, size, stretch, turn, move } of nodes) {
    const node = document.createNode().setMesh(document.getRoot().listMeshes()[mesh % meshes.length]);
    node.setScale(stretch.map((own) => own * size)).setTranslation(move);
    node.setRotation([...turn, 0.5].map((own) => own / Math.hypot(...turn, 0.5)));
    holders[parent % holders.length].addChild(node);
    holders.push(node);
  }
  return document;
}

test("every corner of a random scene is within the bound of where glTF-Transform puts it", async () => {
  const flags = fc.constantFrom("-q", "-q --align bits", "-q --align 1 --weld");
  const [meshes, nodes] = [
    fc.array(MESH, { minLength: 1, maxLength: 3 }),
    fc.array(NODE, { minLength: 1, maxLength: 6 }),
  ];
  const property = fc.asyncProperty(meshes, nodes, flags, async (ownMeshes, ownNodes, ownFlags) => {
    const document = sceneOf(ownMeshes, ownNodes);
    const packed = converted({ "in.glb": await glbOf(document) }, `${ownFlags} --origin 0,0,0`);
    const wanted = document
      .getRoot()
      .listMeshes()
      .map(() => []);
    document
      .getRoot()
      .listScenes()[0]
      .traverse((node) => {
        const positions = node.getMesh().listPrimitives()[0].getAttribute("POSITION");
        const corners = Array.from({ length: 12 }, (_, row) =>
          placed(node.getWorldMatrix(), positions.getElement(row, [])),
        );
        wanted[document.getRoot().listMeshes().indexOf(node.getMesh())].push(...corners);
      });
    const [got, extent] = [
      packed.mesh.parts.flatMap((part) => worldCorners(packed, part)),
      extentOf(boundsOf(wanted.flat())),
    ];
    near(got, wanted.flat(), POSITION_SHARE * extent * 1.01);
    near(Object.values(packed.mesh.bounds), Object.values(boundsOf(got)), extent * 1e-9);
    for (const part of packed.mesh.parts) same(part.bounds, boundsOf(cornersOf(packed, part)));
  });
  await fc.assert(property, { seed: 23, numRuns: 40, endOnFailure: true });
});

test("a node's scale and a tiled floor cost bits, and the report says so", () => {
  for (const [name, key, bound, line] of [
    ["node-scales.gltf", "position", 0.0001, "A node's scale"],
    ["tiled-and-atlas.gltf", "uv", 0.000123, "The smallest part"],
  ]) {
    const [exact, packed] = ["", "-q --align bits"].map((flags) => converted(input(name), flags));
    near(...[packed, exact].map((own) => cornersOf(own, own.mesh.parts[1], key)), bound);
    ok(new RegExp(`${line}.* cost bits: ${key}`).test(packed.stdout), packed.stdout);
  }
});

test("weights sum to exactly one, beside a part with no skin and over two sets", async () => {
  const sums = (...sets) =>
    Array.from({ length: sets[0].length / 4 }, (_, row) =>
      sets
        .flatMap((set) => [...set.subarray(row * 4, row * 4 + 4)])
        .reduce((sum, own) => sum + Math.round(own * 255), 0),
    );
  same(sums(converted(input("skin-and-prop.gltf"), "-q").columns.weights), Array(6).fill(255));
  const [first, second] = [
    [0.3, 0.1, 0.1, 0.1],
    [0.1, 0.1, 0.1, 0.1],
  ];
  const primitives = [
    { POSITION: SQUARE_CORNERS, WEIGHTS_0: Array(6).fill(first), WEIGHTS_1: Array(6).fill(second) },
    { POSITION: SQUARE_CORNERS },
  ];
  const rows = JSON.stringify(Array(12).fill({ weights: first, weights1: second }));
  for (const files of [{ "in.glb": await glbOf(documentOf([{ primitives }])) }, { "in.json": rows }]) {
    const { columns, stdout } = converted(files, "-q --align bits");
    same(sums(columns.weights, columns.weights1), Array(12).fill(255));
    near(columns.weights1.subarray(0, 4), second, 1 / 255);
    ok(/^weights1 .* 0\.002 /m.test(stdout), stdout);
  }
});

test("bounds are absent without a position, and have a z for a flat one", () => {
  const { mesh } = converted({ "in.csv": "a,b\n1,2\n" });
  same([mesh.bounds, mesh.parts[0].bounds], [undefined, undefined]);
  same(converted({ "in.csv": "x,y\n1,2\n3,-4\n" }).mesh.bounds, { min: [1, -4, 0], max: [3, 2, 0] });
});

test("several inputs share a layout, and each keeps the bound that it would have alone", async () => {
  const sized = (size) => SQUARE.map((corner) => corner.map((own, axis) => (own + Math.sin(own + axis)) * size));
  const files = {
    "a.glb": await glbOf(documentOf([{ primitives: [{ POSITION: sized(100), indices: [0, 1, 2, 0, 2, 3] }] }])),
    "b.obj": objOf(sized(1), [[0, 1, 2, 3]]),
    "c.json": JSON.stringify({ position: sized(3), indices: [0, 1, 2, 0, 2, 3], id: [1, 2, 3, 4] }),
  };
  for (const flags of ["-q --align bits", `--fit position=${POSITION_SHARE}:relative:remap --align bits`]) {
    const packed = converted(files, flags, { path: "a.glb b.obj c.json" });
    same(
      packed.mesh.parts.map(({ file }) => file),
      Object.keys(files),
    );
    [100, 1, 3].forEach((size, at) => {
      const corners = [0, 1, 2, 0, 2, 3].map((row) => sized(size)[row]);
      near(cornersOf(packed, packed.mesh.parts[at]), corners, POSITION_SHARE * extentOf(boundsOf(corners)) * 1.2);
    });
    same(cornersOf(packed, packed.mesh.parts[2], "id").flat(), [1, 2, 3, 1, 3, 4]);
  }
  expectRefusal({ "a.obj": files["b.obj"], "bad.obj": "v 1 2\n" }, "bad.obj", /^vertexpack: bad\.obj: line 1/);
});
