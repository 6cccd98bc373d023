// Three numbers in a word, directions, ranges in float64, weights, weld, and the newer keys of fit.
import { wasmBytes } from "../support/memory.js";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { Layout } from "vertexpack";
import * as packing from "vertexpack/pack";
import { near, ok, refused, same } from "../support/assert.js";
import { angleBetween, directions } from "../support/directions.js";

const formatsOf = (layout) => layout.attributes.map(({ format }) => format);

test("10-10-10 is three wide, with w stored as 1", () => {
  const layout = new Layout({ s: { format: "snorm10-10-10", range: { min: -2, max: 2 } }, u: "unorm10-10-10" });
  const bytes = layout.pack([{ s: [2, 0, -2], u: [1, 0, 0] }]);
  same(new Uint32Array(bytes), [511 + 513 * 2 ** 20 + 2 ** 30, 1023 + 3 * 2 ** 30]);
  same(layout.unpack(bytes), { s: [2, 0, -2], u: [1, 0, 0] });
  same([layout.attributes[0].size, layout.attributes[0].scale], [4, [2, 2, 2]]);
  ok(/in highp vec3 s;[^]*in highp vec3 u;/.test(layout.glsl()), layout.glsl());
  refused(() => layout.pack([{ s: [0, 0, 0, 1], u: [0, 0, 0] }]), "BAD_DATA", "4 numbers");
});

test("what fit picks never changes the width", () => {
  const position = [
    [-0.5, -0.5, 0],
    [0.5, -0.5, 0],
    [0, 0.5, 0],
  ];
  const layout = Layout.fit({ position }, { position: 0.001 });
  same(formatsOf(layout), ["snorm10-10-10"]);
  near(layout.unpack(layout.pack({ position })).position, position, 0.001);
  const whole = [[1000, 3, 4]];
  const exact = Layout.fit({ whole });
  same(exact.unpack(exact.pack({ whole })).whole, whole[0]);
});

test("a range is applied in float64", () => {
  const layout = new Layout({ v: { format: "unorm16", range: { min: 5400000, max: 5400010 } } }, { align: 1 });
  const values = [0, 0.1, 0.2, 0.3].map((above) => 5400000 + above);
  for (const repeats of [1, 1000]) {
    const v = Array(repeats).fill(values).flat();
    for (const data of [{ v }, { v: Float64Array.from(v) }, v.map((own) => ({ v: own }))]) {
      same(new Uint16Array(layout.pack(data)).slice(-4), [0, 655, 1311, 1966]);
      near(layout.measure(data).v, 0.1 - 6550 / 65535, 1e-8);
    }
  }
  same(formatsOf(Layout.fit({ v: values }, { v: { error: 0.001, remap: true } })), ["unorm8"]);
});

test("the octahedral errors in the manual are tight", () => {
  const manual = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
  const rows = [...manual.matchAll(/^\| `(snorm\S+)` \| a (direction|tangent) \|.* ([\d.]+)° \|$/gm)];
  same(rows.length, 5);
  const given = directions(200_000);
  for (const [, format, kind, stated] of rows) {
    const layout = new Layout({ v: { format, encoding: "octahedral" } });
    const width = kind === "tangent" ? 4 : 3;
    const v = given.map((direction, row) => (width === 4 ? [...direction, row % 2 ? 1 : -1] : direction));
    const read = layout.unpack(layout.pack({ v })).v;
    let largest = 0;
    v.forEach((value, row) => {
      largest = Math.max(largest, angleBetween(value, read.subarray(row * width, row * width + 3)));
      if (width === 4 && read[row * 4 + 3] !== value[3]) same(read[row * 4 + 3], value[3]);
    });
    ok(largest <= stated && largest > stated * 0.95, `${format}: ${largest}° is just under ${stated}°`);
  }
});

test("a direction of any length but zero is normalised", () => {
  const layout = new Layout({ v: { format: "snorm16x2", encoding: "octahedral" } });
  for (const length of [1e-30, 1e-200, 5, 1e30, 1e200]) {
    const data = { v: [[0, 0.6 * length, -0.8 * length]] };
    near(layout.unpack(layout.pack(data)).v, [0, 0.6, -0.8], 1e-4);
    ok(layout.measure(data).v < 1e-4, "measure speaks of unit vectors");
  }
  for (const bad of [
    [0, -0, 0],
    [NaN, 1, 0],
    [0, Infinity, 1],
  ]) {
    const v = Array(9000).fill([0, 0, 1]).with(7000, bad);
    same(refused(() => layout.pack({ v }), "OUT_OF_RANGE", "direction").row, 7000);
  }
  for (const format of ["unorm8x2", "snorm8x4", "float16x2"])
    refused(() => new Layout({ v: { format, encoding: "octahedral" } }), "BAD_LAYOUT", "snorm");
});

test("the weights of all columns sum to one together", () => {
  const layout = new Layout({ w: { format: "unorm8x4", columns: 2, sumToOne: true } });
  const property = fc.property(fc.array(fc.nat(9), { minLength: 7, maxLength: 7 }), (rest) => {
    const w = [1, ...rest];
    const [codes, total] = [new Uint8Array(layout.pack([{ w }])), w.reduce((sum, own) => sum + own)];
    same(
      codes.reduce((sum, code) => sum + code),
      255,
    );
    near(
      codes,
      w.map((own) => (own / total) * 255),
      1,
    );
  });
  fc.assert(property, { seed: 5 });
});

test("the newer keys of a bound", () => {
  const normal = directions(50);
  const fitted = (data, bound) => Layout.fit({ v: data }, { v: bound }).toJSON().attributes[0];
  same(fitted(normal, { error: 1e-4, direction: true }), {
    name: "v",
    format: "snorm16x2",
    offset: 0,
    encoding: "octahedral",
  });
  same(fitted(normal, { error: 1e-4 }).encoding, undefined);
  same(fitted(Float32Array.of(1, 2, 3, 4, 5, 6), { size: 3 }).format, "uint8x3");
  same(
    fitted(
      [
        [2, 5],
        [4, 9],
      ],
      { format: "unorm8x2", remap: true },
    ).range,
    { min: [2, 5], max: [4, 9] },
  );
  same(fitted([[1, 1, 1, 0]], { error: 0.01, sumToOne: true }).sumToOne, true);
  same(fitted([[1, 0, 0], null], { default: [0, 0, 0, 1] }).default, [0, 0, 0, 1]);
  same(formatsOf(Layout.fit({ a: [1] }, { b: { error: 1, optional: true } })), ["uint8"]);
  refused(() => fitted([[2, 5]], { format: "unorm8x2" }), "OUT_OF_RANGE", "remap");
  refused(() => fitted([[0.3]], { format: "unorm8", error: 1e-6 }), "OUT_OF_RANGE", "within");
  refused(() => fitted([[2, 5]], { direction: true }), "BAD_LAYOUT", "3 or 4");
});

test("weld keeps the distinct packed rows in order, and its indices give the data back", () => {
  const layouts = [new Layout({ a: "uint8", b: "float32" }), new Layout({ a: "uint8", b: "uint8x2" }, { align: 1 })];
  const lists = fc.oneof(fc.array(fc.nat(5)), fc.constant(Array.from({ length: 30000 }, (_, at) => (at * 7) % 2011)));
  const property = fc.property(fc.nat(1), lists, (which, ids) => {
    const layout = layouts[which];
    const rowOf = (id) => ({ a: id & 255, b: which ? [id >> 8, 1] : id >> 8 });
    const distinct = [...new Set(ids)];
    const { vertices, elements } = layout.weld(ids.map(rowOf));
    same(vertices, layout.pack(distinct.map(rowOf)));
    ok(elements.length === ids.length && ids.every((id, at) => distinct[elements[at]] === id), "the indices are right");
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
  same(new Layout({ v: "unorm8" }).weld({ v: [0.4, 0.4001, 1] }).elements, [0, 0, 1], "equal once packed");
});

test("weld remaps given indices, and keeps restarts in any width", () => {
  const layout = new Layout({ v: "uint32" });
  for (const indices of [[2, -1, 1, 0], Uint8Array.of(2, 255, 1, 0), Uint32Array.of(2, -1, 1, 0)])
    same(layout.weld({ v: [7, 8, 7] }, indices).elements, [0, 65535, 1, 0]);
  const many = Uint32Array.from({ length: 65536 }, (_, at) => at);
  same(layout.weld({ v: many }, [65535, -1]).elements, [65535, 2 ** 32 - 1]);
  same(refused(() => layout.weld({ v: [7] }, [0, 1]), "OUT_OF_RANGE", "past").row, 1);
});

test("weld copes with a million equal rows and a million on a grid, in flat WASM memory", () => {
  const layout = new Layout({ v: "float32x3" });
  const [v, before] = [new Float32Array(3e6), wasmBytes()];
  same(layout.weld({ v }).vertices.byteLength, 12);
  for (let row = 0; row < 1e6; row++) v.set([row % 100, Math.floor(row / 100) % 100, Math.floor(row / 1e4)], row * 3);
  same([layout.weld({ v }).elements.at(-1), wasmBytes()], [999_999, before]);
});

test("only a layout that uses something new is stored as version 2", () => {
  const versionOf = (v) => new Layout({ v }).toJSON().version;
  same(["snorm10-10-10-2", { format: "unorm8x4", sumToOne: true }].map(versionOf), [1, 1]);
  const newer = [
    "unorm10-10-10",
    { format: "snorm8x2", encoding: "octahedral" },
    { format: "unorm8x4", columns: 2, sumToOne: true },
  ];
  same(newer.map(versionOf), [2, 2, 2]);
});

test("the packing entry agrees with the main one, and says so when given a layout of it", () => {
  const [data, bounds] = [{ v: directions(40) }, { v: { error: 1e-3, direction: true } }];
  const [main, small] = [Layout, packing.Layout].map((Class) => Class.fit(data, bounds));
  same(
    [small.toJSON(), small.weld(data), small.glsl({ decode: "constants" })],
    [main.toJSON(), main.weld(data), main.glsl({ decode: "constants" })],
  );
  refused(() => new Layout(small), "BAD_LAYOUT", "another entry");
});
