// Values and columns as other libraries hold them.
import { test } from "node:test";
import * as arrow from "apache-arrow";
import { mat4, vec3 } from "gl-matrix";
import * as three from "three";
import * as three187 from "three-0.187";
import { Layout, packIndices } from "vertexpack";
import { reactive, readonly, ref } from "vue";
import { near, ok, refused, same } from "../support/assert.js";
import { readBack } from "../support/round-trip.js";
import { takeWarnings } from "../support/warnings.js";

test("matrices and lists of other libraries are their numbers, in rows and in columns", () => {
  const numbers = [...Array(16).keys()];
  const cell = arrow.vectorFromArray([numbers], new arrow.FixedSizeList(16, new arrow.Field("", new arrow.Float32())));
  const forms = [
    new three.Matrix4().fromArray(numbers),
    mat4.fromValues(...numbers),
    cell.get(0),
    { toArray: () => numbers },
    { a: 0, b: 1, toFloat32Array: () => Float32Array.from(numbers) },
    { ...numbers, length: 16 },
  ];
  for (const v of forms) {
    for (const data of [[{ v }], { v: [v] }]) {
      same(readBack("mat4", data), numbers);
      same(Layout.fit(data).attributes[0].columns, 4);
    }
  }
  same(readBack("float32x3", [{ v: vec3.fromValues(1, 2, 3) }]), [1, 2, 3]);
  same(readBack("float32x2", [{ v: { x: 1, y: 2, toArray: () => [9, 9] } }]), [1, 2], "x and y come first");
  refused(() => readBack("mat4", [{ v: new three.Matrix3() }]), "BAD_DATA", "9 numbers");
});

test("colours and booleans", () => {
  const bytes = (format, v) => new Layout({ v: format }).pack([{ v }]);
  same(bytes("unorm8x4", "#f80"), [255, 136, 0, 255]);
  same(bytes("unorm8x4", "#F804"), [255, 136, 0, 68]);
  same(bytes("unorm8x3", "#0a141e"), [10, 20, 30, 0]);
  same(bytes("unorm8x4", "#0a141e28"), [10, 20, 30, 40]);
  same(bytes("unorm8x4", { red: 1, green: 0.2, blue: 0, alpha: 0.4 }), [255, 51, 0, 102]);
  same(bytes({ format: "unorm8x4", default: "#102030" }, undefined), [16, 32, 48, 255]);
  same(bytes("uint8x2", [true, false]), [1, 0, 0, 0]);
  same(readBack("uint8", { v: [true, false] }), [1, 0]);
  same(readBack("uint8x2", { v: [true, false, false, true] }), [1, 0, 0, 1]);
  for (const text of ["red", "f80", "#ff", "#12345", "#ggg", "#fff\n"])
    refused(() => bytes("unorm8x4", text), "BAD_DATA", "string");
  refused(() => bytes("unorm8x3", "#ffff"), "BAD_DATA", "4 numbers");
  refused(() => packIndices([true]), "BAD_DATA", "true");
});

test("fit takes booleans and colour strings in", () => {
  const rows = [
    { id: 1, on: true, tint: "#f80" },
    { id: 2, on: false, tint: "#0008" },
  ];
  const columns = { id: [1, 2], on: [true, false], tint: ["#f80", "#0008"] };
  for (const data of [rows, columns]) {
    const layout = Layout.fit(data);
    same(layout.attributes[2].format, "unorm8x4");
    const { on, tint } = layout.unpack(layout.pack(data));
    near([...on, ...tint], [1, 0, 1, 8 / 15, 0, 1, 0, 0, 0, 8 / 15], 1e-7);
  }
});

test("every kind of three.js attribute reads as three.js reads it", () => {
  const floats = new three.InterleavedBuffer(Float32Array.of(9, 0.5, -1, 9, 0.25, 1), 3);
  const shorts = new three.InterleavedBuffer(Int16Array.of(7, 100, -32767, 7, 7, 32767, 5, 7), 4);
  const attributes = [
    new three.Float32BufferAttribute([0.5, 1, 2, 3], 2),
    new three.BufferAttribute(Float64Array.of(0.5, 1, 2, 3), 2),
    new three.Uint8BufferAttribute([0, 1, 1, 0], 2),
    new three.Uint8BufferAttribute([0, 51, 255, 7], 2, true),
    new three.Int16BufferAttribute([-32767, 5, 6, 7], 2, true),
    new three.Float16BufferAttribute([0.5, 1, 2, -3], 2),
    new three187.Float16BufferAttribute([0.5, 1, 2, -3].map(three187.DataUtils.toHalfFloat), 2),
    new three.InstancedBufferAttribute(Float32Array.of(1, 2, 3, 4), 2),
    new three.InterleavedBufferAttribute(floats, 2, 1),
    new three.InterleavedBufferAttribute(shorts, 2, 1, true),
    new three.InterleavedBufferAttribute(shorts, 2, 1),
  ];
  // three.js says so where it falls back to a Float32Array.
  ok(
    takeWarnings().every((line) => line.startsWith("THREE.")),
    "only three.js warns",
  );
  for (const v of attributes) {
    const expected = [0, 1].flatMap((row) => [v.getX(row), v.getY(row)]);
    near(readBack("float32x2", { v }), expected, 1e-7);
    const fitted = Layout.fit({ v });
    near(fitted.unpack(fitted.pack({ v })).v, expected, 1e-7);
  }
  same(readBack("unorm8x2", { v: attributes[2] }), [0, 1, 1, 0], "whole numbers are values, not codes");
  refused(() => readBack("float32x3", { v: attributes[0] }), "BAD_DATA", "2 numbers");
  const { attributes: sphere, index } = new three.SphereGeometry();
  same(Layout.fit(sphere).stride, 28);
  same(packIndices(index), index.array);
});

test("fit refuses an object that is not rows or columns", () => {
  const geometry = new three.PlaneGeometry();
  for (const data of [
    arrow.tableFromArrays({ x: Float32Array.of(1) }),
    geometry,
    new three.BoxGeometry(),
    geometry.toNonIndexed(),
    geometry.attributes.uv,
  ])
    refused(() => Layout.fit(data), "BAD_DATA", "neither rows nor columns");
});

test("a layout and its data work through Vue", () => {
  const spec = { v: { format: "unorm8x2", range: { min: [0, 0], max: [2, 2] } } };
  for (const wrap of [(value) => ref(value).value, reactive, readonly]) {
    const { layout } = wrap({ layout: new Layout(wrap(spec)) });
    same(layout.pack(wrap([{ v: [0, 2] }])), [0, 255, 0, 0]);
    same(Layout.fromJSON(wrap(layout.toJSON())).attributes, layout.attributes);
    same(layout.weld(wrap({ v: [0, 2, 0, 2] }), wrap([1])).elements, [0]);
  }
  same(takeWarnings(), []);
});

test("a typed array that may be codes or values is refused, and each advised spelling works", () => {
  const ranged = { format: "unorm16", range: { min: 0, max: 4000 } };
  const v = Uint16Array.of(4000, 2000);
  for (const data of [{ v }, [{ v: v.subarray(0, 1) }]])
    refused(() => readBack(ranged, data), "BAD_DATA", '{ data, format: "uint16" }');
  for (const values of [{ data: v, format: "uint16" }, Float64Array.from(v)])
    near(readBack(ranged, { v: values }), [4000, 2000], 0.04);
});

test("advice fits the mistake", () => {
  const { message } = refused(
    () => readBack("unorm8x3", [{ v: [200, 100, 50] }]),
    "OUT_OF_RANGE",
    "divide by 255",
    "Uint8Array",
  );
  ok(!message.includes("clamp"), message);
  for (const v of [{ format: "uint8x2", columns: 2 }, "uint10-10-10-2"]) {
    const error = refused(() => new Layout({ v }).toWebGPU(), "BAD_LAYOUT");
    ok(!error.message.includes("integer: true"), error.message);
  }
});
