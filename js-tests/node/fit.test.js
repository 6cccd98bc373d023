import { test } from "node:test";
import bunny from "bunny";
import fc from "fast-check";
import { Layout } from "vertexpack";
import { BufferAttribute, BufferGeometry } from "three";
import { near, ok, refused, same } from "../support/assert.js";
import { facts, FORMATS, samples, seeded } from "../support/formats.js";

/** `unpack` rounds to float32, and a range is judged in float64. This finds each code, and decodes it again. */
function exactly(read, format, scale, bias) {
  const { components } = facts(format);
  return Array.from(read, (value, index) => {
    const at = index % components.length;
    const { code, halfStep } = components[at];
    return scale[at] ? code((value - bias[at]) / scale[at]) * 2 * halfStep() * scale[at] + bias[at] : bias[at];
  });
}

/** From `unpack`, so that `measure` is not its own judge. Infinity if the data is out of range. */
function errorOf(attribute, values) {
  const layout = new Layout({ v: attribute });
  let read;
  try {
    read = layout.unpack(layout.pack({ v: values })).v;
  } catch (error) {
    same(error.code, "OUT_OF_RANGE");
    return Infinity;
  }
  const [{ scale, bias }, width] = [layout.attributes[0], read.length / values.length];
  if (scale) read = exactly(read, attribute.format, scale, bias);
  const error = Math.max(
    ...values.flatMap((value, row) => value.map((number, at) => Math.abs(read[row * width + at] - number))),
  );
  near(layout.measure({ v: values }).v, error, scale ? 1e-9 : 0, "measure");
  return error;
}

function allowedAttributes(values, { remap, integer }) {
  const size = values[0].length;
  return FORMATS.flatMap((format) => {
    const { size: own, isPacked, kind } = facts(format);
    if (!(own === size || (isPacked && size === 3)) || (integer && (isPacked || !kind.endsWith("int")))) return [];
    const [min, max] = [Math.min, Math.max].map((end) =>
      values[0].map((_, at) => end(...values.map((value) => value[at]))),
    );
    return remap && kind.endsWith("norm") ? [{ format }, { format, range: { min, max } }] : [{ format }];
  });
}

test("fit stays within the bound, and no smaller format would have", () => {
  const bounds = fc.record({
    error: fc.constantFrom(0.6, 0.1, 0.005, 0.001, 1e-4),
    remap: fc.boolean(),
    integer: fc.boolean(),
  });
  const shaped = fc.constantFrom(...FORMATS.filter((format) => !format.includes("32")));
  const strides = new Set();
  const property = fc.property(
    shaped,
    bounds,
    fc.integer({ min: 1, max: 30 }),
    fc.nat(),
    (like, given, count, seed) => {
      const values = samples(like, count + 2, seeded(seed)).slice(2);
      const bound = { ...given, integer: given.integer && like.includes("int") };
      const layout = Layout.fit({ v: values }, { v: bound });
      const [{ format, range }] = layout.toJSON().attributes;
      ok(errorOf({ format, range }, values) <= bound.error, `${format} is within the bound`);
      same(/ [ui]\w+ v;/.test(layout.glsl()), bound.integer, layout.glsl());
      for (const other of allowedAttributes(values, bound)) {
        if (new Layout({ v: other }).stride < layout.stride)
          ok(errorOf(other, values) > bound.error, `${other.format} is not enough`);
      }
      strides.add(layout.stride);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 400 });
  same(
    [...strides].sort((a, b) => a - b),
    [4, 8, 12, 16],
  );
});

test("without a bound, nothing that float32 keeps is lost and integers stay exact", () => {
  const rows = [
    { small: [1, 255], big: 16777217, halves: [0.5, -2.25, 8], fine: [0.1, 0.2], label: "a" },
    { small: [0, 7], big: 4294967295, halves: [0, 1, 2], fine: [0.3, 0.4], label: "b" },
  ];
  const layout = Layout.fit(rows, { big: { integer: true } });
  same(
    layout.attributes.map(({ format }) => format),
    ["uint8x2", "uint32", "float16x3", "float32x2"],
  );
  same(layout.unpack(layout.pack(rows)).big, [16777217, 4294967295]);
  near(layout.unpack(layout.pack(rows)).fine, [0.1, 0.2, 0.3, 0.4].map(Math.fround), 0);
});

test("fit explains what it cannot do", () => {
  refused(() => Layout.fit({ v: [0.1] }, { w: 1 }), "BAD_DATA", '"w"', "not in the data");
  refused(() => Layout.fit({ v: [1e9 + 0.3] }, { v: 0.01 }), "OUT_OF_RANGE", "larger error");
  refused(() => Layout.fit({ v: [0.5] }, { v: { integer: true } }), "OUT_OF_RANGE", "whole numbers");
  refused(() => Layout.fit({ v: [0.5] }, { v: -1 }), "BAD_LAYOUT");
  refused(() => Layout.fit([]), "BAD_DATA", "nothing to fit");
  same(refused(() => Layout.fit([{ a: 1 }, { a: 1, late: 2 }]), "BAD_DATA", '"late"').row, 0);
});

test("the bunny with normals goes from 24 bytes a vertex to 12", () => {
  const geometry = new BufferGeometry().setIndex(bunny.cells.flat());
  geometry
    .setAttribute("position", new BufferAttribute(new Float32Array(bunny.positions.flat()), 3))
    .computeVertexNormals();
  const data = { position: bunny.positions, normal: geometry.attributes.normal.array };
  const along = (axis) => bunny.positions.map((position) => position[axis]);
  const extent = Math.max(...[0, 1, 2].map((axis) => Math.max(...along(axis)) - Math.min(...along(axis))));
  const layout = Layout.fit(data, { position: { error: extent / 10000, remap: true }, normal: 0.005 });
  same([Layout.fit(data).stride, layout.stride], [24, 12]);
  const { position, normal } = layout.unpack(layout.pack(data));
  near(position, data.position, extent / 10000);
  near(normal, data.normal, 0.005);
});

test("a bad first value is reported, never taken for a key that is not numeric", () => {
  const id = [1, 2];
  for (const bad of ["n/a", null]) {
    const columns = [
      [
        [bad, 2],
        [3, 4],
      ],
      [bad, [3, 4]],
      [
        [bad, bad],
        [3, 4],
      ],
      [bad, 4],
      [
        [
          [bad, 2],
          [3, 4],
        ],
        [
          [5, 6],
          [7, 8],
        ],
      ],
    ];
    const forms = columns.flatMap((at) => [{ id, at }, at.map((value) => ({ id: 1, at: value }))]);
    for (const data of [...forms, [{ id: 1, at: [bad, 2] }]]) {
      const { attribute, row } = refused(() => Layout.fit(data), "BAD_DATA");
      same([attribute, row], ["at", 0], JSON.stringify(data));
    }
  }
  same(Layout.fit({ id, label: ["a", "b"] }).attributes.length, 1);
});

test("a colour string serves as the default of a four-wide colour", () => {
  const rows = [{ color: [1, 0, 0, 0.2] }, {}];
  const layout = Layout.fit(rows, { color: { error: 0.002, default: "#00f" } });
  same(layout.pack(rows), [255, 0, 0, 51, 0, 0, 255, 255]);
});

test("for WebGPU, more than 16 attributes are refused with the advice to use a bit row", () => {
  const rows = (count) => [Object.fromEntries(Array.from({ length: count }, (_, at) => [`a${at}`, at]))];
  same(Layout.fit(rows(16), {}, { target: "webgpu" }).toWebGPU().attributes.length, 16);
  refused(() => Layout.fit(rows(17), {}, { target: "webgpu" }), "BAD_LAYOUT", "17", 'align: "bits"');
  same(Layout.fit(rows(17), {}, { target: "webgpu", align: "bits" }).toWebGPU().attributes.length, 1);
});

test("a column that is there but undefined is called that", () => {
  refused(() => Layout.fit({ a: undefined }, { a: 0.1 }), "BAD_DATA", 'the column "a" is undefined');
  refused(() => new Layout({ a: "uint8" }).pack({ a: null }), "BAD_DATA", 'the column "a" is null');
});
