// The keys of a bound, and the data that would mislead `fit`.
import { test } from "node:test";
import { Layout } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { directions } from "../support/directions.js";
import { takeWarnings, warnedOnce } from "../support/warnings.js";

const direction = { error: 0.001, direction: true };

test("directions are judged as unit vectors", () => {
  for (const length of [1e-4, 0.1, 50]) {
    const n = [
      [0, 0, 2],
      [3, -4, 0],
    ].map((value) => value.map((part) => part * length));
    const layout = Layout.fit({ n }, { n: direction });
    near(layout.unpack(layout.pack({ n })).n, [0, 0, 1, 0.6, -0.8, 0], 0.001);
  }
  refused(() => Layout.fit({ n: [[0, 0, 2e-4]] }, { n: { ...direction, format: "snorm8x3" } }), "OUT_OF_RANGE");
  same(Layout.fit({ n: [[0, 0, 2]] }, { n: { ...direction, format: "float16x3" } }).stride, 8);
});

test("one odd row is named with its cause, and takes no part under clamp", () => {
  const good = directions(6000);
  const bound = { error: 1e-4, direction: true };
  for (const [odd, cause] of [
    [[0, NaN, 1], "NaN"],
    [[Infinity, 0, 0], "infinity"],
    [[0, 0, 0], "zero"],
  ]) {
    const n = good.toSpliced(5000, 0, odd);
    const pinned = { direction: true, format: "snorm16x2" };
    same(refused(() => Layout.fit({ n }, { n: pinned }), "OUT_OF_RANGE", cause, "clamp: true").row, 5000);
    ok(Layout.fit({ n }, { n: bound }).stride > 4, "without clamp the row is kept as it is");
    warnedOnce("row 5000", cause, "clamp: true");
    const clamped = Layout.fit({ n }, { n: { ...bound, clamp: true } });
    same(
      [clamped.attributes, clamped.pack({ n }).byteLength],
      [Layout.fit({ n: good }, { n: bound }).attributes, n.length * 4],
    );
  }
  const v = [10, NaN, 20, -Infinity];
  const remapped = { format: "unorm8", remap: true };
  same(refused(() => Layout.fit({ v }, { v: remapped }), "OUT_OF_RANGE", "NaN", "clamp: true").row, 1);
  same(Layout.fit({ v }, { v: { ...remapped, clamp: true } }).toJSON().attributes[0].range, { min: [10], max: [20] });
  same(takeWarnings(), []);
});

test("whole numbers that the shader's float cannot hold", () => {
  const t = [1700000001, 1700000050];
  refused(() => Layout.fit({ t }, { t: 0.5 }), "OUT_OF_RANGE", "integer: true", "remap: true");
  same(new Layout({ t: { format: "uint32", integer: false } }).measure({ t }).t, 50);
  same(Layout.fit({ t }, { t: { error: 0.5, integer: true } }).measure({ t }).t, 0);
  refused(() => Layout.fit({ t }), "OUT_OF_RANGE", '"t"', "integer: true");
});

test("a column that cannot be read is named", () => {
  const p = [1, 2];
  Object.entries({ a: new ArrayBuffer(8), b: new Set(p), c: { array: p }, d: [{ u: 0, v: 1 }], e: [1n, 2n] }).forEach(
    ([key, column]) => {
      same(refused(() => Layout.fit({ p, [key]: column }), "BAD_DATA", "no form").attribute, key);
    },
  );
  same(Layout.fit({ p, label: ["x", "y"], title: "mesh" }).attributes.length, 1);
});

test("a size shows the row count to the other columns", () => {
  const [p, n] = [new Float32Array(12).fill(0.1), new Float32Array(8).fill(0.1)];
  same(
    Layout.fit({ n, p }, { p: { size: 3 } }).attributes.map(({ format }) => format),
    ["float32x2", "float32x3"],
  );
});

test("a relative error, and a uniform remap", () => {
  const p = directions(500).map(([x, y, z]) => [x * 700 + 0.1, y * 3 + 1e4 / 3, z * 0]);
  const layout = Layout.fit({ p }, { p: { error: 1e-4, relative: true, remap: "uniform" } });
  const [{ format, scale }] = layout.attributes;
  same([format, new Set(scale).size], ["unorm16x3", 1]);
  near(scale[0], 1400, 1e-6);
  same(Layout.fit({ p }, { p: { error: 1e-3, relative: true, remap: true } }).stride, 4);
  refused(() => Layout.fit({ p }, { p: { relative: true } }), "BAD_LAYOUT", "error");
  refused(() => Layout.fit({ p }, { p: { remap: "even" } }), "BAD_LAYOUT", '"uniform"');
});

const formatsOf = (layout) => layout.attributes.map(({ format }) => format);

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

test("the keys of a bound beside its error", () => {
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
