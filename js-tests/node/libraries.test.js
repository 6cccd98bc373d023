// Values and columns that look like one thing and are another, from the libraries that make them.
import { test } from "node:test";
import * as cesium from "@cesium/engine";
import { parseSync } from "@loaders.gl/core";
import { PLYLoader } from "@loaders.gl/ply";
import * as arrow from "apache-arrow";
import * as playcanvas from "playcanvas";
import * as three from "three";
import { Layout, packIndices } from "vertexpack";
import { Vector } from "../../node_modules/p5/dist/math/p5.Vector.js";
import { near, refused, same } from "../support/assert.js";
import { readBack } from "../support/round-trip.js";
import { takeWarnings } from "../support/warnings.js";

globalThis.navigator ??= { userAgent: "" };
const pixi = await import("pixi.js");

/** Enough rows for the fast readers to take over from the one that knows every form. */
function readEveryWay(attribute, v) {
  const layout = new Layout({ v: attribute });
  const read = (data) => [...layout.unpack(layout.pack(data)).v];
  const first = read([{ v }]);
  for (const data of [{ v: [v] }, [{ v }], Array(5000).fill({ v })]) same(read(data).slice(-first.length), first);
  return first;
}

test("a p5 vector has as many numbers as it was given", () => {
  same(readEveryWay("float32x3", new Vector(1, 2, 3)), [1, 2, 3]);
  same(readEveryWay("float32x2", new Vector(1, 2)), [1, 2]);
  same(readEveryWay({ format: "float32x4", default: [0, 0, 0, 1] }, new Vector(1, 2, 3)), [1, 2, 3, 1]);
  same(Layout.fit([{ v: new Vector(0.1, 2, 3) }]).attributes[0].format, "float32x3");
  refused(() => readEveryWay("float32x4", new Vector(1, 2, 3)), "BAD_DATA", "has 3 numbers");
});

test("a PixiJS matrix moves a point as PixiJS does", () => {
  const matrix = new pixi.Matrix().rotate(0.5).scale(2, 3).translate(10, 20);
  const moved = new three.Vector3(1, 1, 1).applyMatrix3(new three.Matrix3().fromArray(readEveryWay("mat3", matrix)));
  const { x, y } = matrix.apply({ x: 1, y: 1 });
  near(moved.toArray(), [x, y, 1], 1e-5);
});

test("a rectangle is four numbers, and an alpha may be called alpha or opacity", () => {
  for (const Rectangle of [pixi.Rectangle, cesium.BoundingRectangle]) {
    const v = new Rectangle(1, 2, 30, 40);
    same(readEveryWay("float32x4", v), [1, 2, 30, 40]);
    same(Layout.fit([{ v }]).attributes[0].format, "uint8x4");
    refused(() => readEveryWay("float32x2", v), "BAD_DATA", "has 4 numbers");
  }
  for (const key of ["alpha", "opacity"]) {
    same(readEveryWay({ format: "float32x4", default: 1 }, { r: 1, g: 0, b: 0, [key]: 0.5 }), [1, 0, 0, 0.5]);
  }
});

test("an Arrow cell is its values, not its storage", () => {
  const cell = (type, values) =>
    arrow.vectorFromArray([values], new arrow.FixedSizeList(2, new arrow.Field("", type, true))).get(0);
  same(readEveryWay("float32x2", cell(new arrow.Float16(), [1, 0.5])), [1, 0.5]);
  same(readEveryWay("unorm8x2", cell(new arrow.Uint8(), [255, 0])), [1, 0], "its bytes are still codes");
  refused(
    () => readBack({ format: "float32x2", default: 7 }, [{ v: cell(new arrow.Float32(), [1, null]) }]),
    "BAD_DATA",
    "null",
  );
});

test("a PlayCanvas matrix is its data", () => {
  same(readEveryWay("mat4", new playcanvas.Mat4().setTranslate(1, 2, 3)).slice(12), [1, 2, 3, 1]);
});

test("an interleaved three.js attribute survives structuredClone", () => {
  const v = new three.InterleavedBufferAttribute(
    new three.InterleavedBuffer(Float32Array.of(9, 1, 2, 9, 3, 4), 3),
    2,
    1,
  );
  same(readBack("float32x2", structuredClone({ v })), [1, 2, 3, 4]);
});

test("the attributes and indices of loaders.gl", () => {
  const properties = ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue"];
  const header = ["ply", "format ascii 1.0", "element vertex 3", ...properties.map((own) => `property ${own}`)];
  const faces = ["element face 1", "property list uchar int vertex_indices", "end_header"];
  const text = [...header, ...faces, "0 0 0 255 0 0", "1 0 0 0 255 0", "0 2 0 0 0 51", "3 2 1 0", ""].join("\n");
  const { attributes, indices } = parseSync(new TextEncoder().encode(text).buffer, PLYLoader);
  const layout = Layout.fit(attributes);
  const { POSITION, COLOR_0 } = layout.unpack(layout.pack(attributes));
  near([...POSITION, ...COLOR_0], [0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0.2], 1e-7);
  same(packIndices(indices), [2, 1, 0]);
  const value = Int16Array.of(9, 1, 2, 9, 3, 4);
  same(readBack("float32x2", { v: { value, size: 2, byteOffset: 2, byteStride: 6 } }), [1, 2, 3, 4]);
  refused(() => readBack("float32x2", { v: { value, size: 2, byteOffset: 1 } }), "BAD_DATA", "byteOffset");
  refused(() => readBack("float32x4", { v: { value, size: 4 } }), "BAD_DATA", "6 numbers");
});

test("the attributes of Cesium keep their doubles", () => {
  const [minimum, maximum] = [0, 1].map((side) => new cesium.Cartesian3(6_378_137.001 + side, side, side));
  const { attributes } = cesium.BoxGeometry.createGeometry(new cesium.BoxGeometry({ minimum, maximum }));
  const layout = Layout.fit(attributes, { position: { error: 1e-6, remap: true } });
  same(
    [layout.attributes.map(({ name }) => name), layout.attributes[0].bias],
    [
      ["position", "normal", "st"],
      [6_378_137.001, 0, 0],
    ],
  );
  same(
    readBack("float32x2", { v: { values: Uint8Array.of(0, 255), componentsPerAttribute: 2, normalize: true } }),
    [0, 1],
  );
  same(takeWarnings(), []);
});

test("an array whose type suggests the other meaning of format is refused", () => {
  for (const halves of [Uint16Array.of(0x3800, 0x3c00), Int16Array.of(0x3800, 0x3c00)]) {
    for (const data of [{ v: halves }, [{ v: halves }]])
      refused(() => readBack("float16x2", data), "BAD_DATA", 'format: "float16x2"');
    same(Layout.fit({ v: halves }, { v: 8 }).attributes[0].format.includes("float16"), false);
  }
  refused(
    () => readBack("unorm8x4", { v: { data: Float32Array.of(0), format: "unorm8x4" } }),
    "BAD_DATA",
    "Float32Array",
  );
  same(readBack("float16x2", { v: { data: Uint16Array.of(0x3800, 0x3c00), format: "float16x2" } }), [0.5, 1]);
  same(readBack("float32x2", { v: { data: Float32Array.of(1, 2), format: "float32x2" } }), [1, 2]);
});
