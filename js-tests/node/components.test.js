// A key for each component, and doubles as a source.
import { test } from "node:test";
import { InterleavedBuffer, InterleavedBufferAttribute } from "three";
import { Layout } from "vertexpack";
import { near, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { readBack } from "../support/round-trip.js";

const from = ["x", "y", "z"];

test("keys in rows and in columns of every form give the bytes of plain values", () => {
  const random = seeded(3);
  const values = Array.from({ length: 9000 }, () => from.map(() => Math.round(random() * 100) + 1));
  const forms = [
    (list) => list,
    (list) => Float32Array.from(list),
    (list) => Float64Array.from(list),
    (list) => Int32Array.from(list),
    (list) => ({ data: Uint8Array.from(list), format: "uint8" }),
    (list) => ({ data: Float64Array.from(list.flatMap((own) => [0, own])), format: "float64", offset: 8, stride: 16 }),
    (list) =>
      new InterleavedBufferAttribute(
        new InterleavedBuffer(Float32Array.from(list.flatMap((own) => [own, 0])), 2),
        1,
        0,
      ),
  ];
  const range = { min: 0, max: 200 };
  for (const attribute of [
    { format: "float32x3" },
    { format: "unorm16x3", range },
    { format: "uint10-10-10-2" },
    { format: "snorm8x2", encoding: "octahedral" },
    { format: "sint16x4", default: [0, 0, 0, 5] },
  ]) {
    const expected = new Uint8Array(new Layout({ v: attribute }).pack({ v: values })).join();
    const layout = Layout.fromJSON(JSON.stringify(new Layout({ v: { ...attribute, from } })));
    const columnsIn = (formOf) =>
      Object.fromEntries(from.map((key, at) => [key, formOf(at)(values.map((value) => value[at]))]));
    const all = forms.flatMap((form, first) => [
      columnsIn(() => form),
      columnsIn((at) => forms[(first + at) % forms.length]),
    ]);
    for (const data of [values.map(([x, y, z]) => ({ x, y, z })), ...all]) {
      same(new Uint8Array(layout.pack(data)).join() === expected, true, attribute.format);
    }
    same([layout.toJSON().version, layout.toJSON().attributes[0].from], [3, from]);
  }
});

test("a column of the format's own type holds codes, and a default fills what is missing", () => {
  const attribute = { format: "unorm8x4", from: ["r", "g", "b", "a"], default: 1 };
  const [r, g] = [Uint8Array.of(51), Uint8Array.of(0)];
  near(readBack(attribute, { r, g, b: r, a: g }), [0.2, 0, 0.2, 0], 1e-7);
  near(readBack(attribute, { r, g, b: [0.4] }), [0.2, 0, 0.4, 1], 1e-7);
  same(readBack(attribute, [{ r: 0, g: null, b: false }]), [0, 1, 0, 1]);
});

test("a fault names its key", () => {
  const attribute = { format: "float32x3", from };
  same(
    refused(
      () =>
        readBack(attribute, [
          { x: 1, y: 2, z: 3 },
          { x: 1, y: "2", z: 3 },
        ]),
      "BAD_DATA",
      '"y"',
    ).row,
    1,
  );
  refused(() => readBack(attribute, { x: [1], y: [1] }), "BAD_DATA", '"z" is missing');
  refused(() => readBack(attribute, { x: [1], y: [1, 2], z: [1] }), "BAD_DATA", '"y" has 2 rows');
  refused(() => readBack(attribute, { x: [1], y: [[1, 2]], z: [1] }), "BAD_DATA", '"y" is an array');
  refused(() => readBack(attribute, { x: [1], y: { data: [1, 2], size: 2 }, z: [1] }), "BAD_DATA", '"y" has 2 numbers');
  for (const keys of [[], ["x"], [...from, "w"], [1, 2, 3]])
    refused(() => readBack({ ...attribute, from: keys }, []), "BAD_LAYOUT");
});

test("strided doubles at any alignment keep their digits, and no layout stores them", () => {
  const view = new DataView(new ArrayBuffer(2 * 21));
  [0.001, 0.002, 0.003, 0].forEach((part, at) => view.setFloat64(1 + (at >> 1) * 21 + (at & 1) * 8, 5e6 + part, true));
  const v = { data: view, format: "float64x2", offset: 1, stride: 21 };
  const layout = new Layout({ v: { format: "unorm8x2", range: { min: 5e6, max: 5e6 + 0.255 } } }, { align: 1 });
  same(layout.pack({ v }), [1, 2, 3, 0]);
  refused(() => new Layout({ v: "float64x2" }), "BAD_LAYOUT");
});

test("in a bound, the keys of from are no attributes of their own unless a bound names them", () => {
  const columns = { id: [1, 2], x: [1, 2], y: Float64Array.of(3, 4), z: [5, 6], t: [0.5, 1] };
  const rows = [0, 1].map((row) => Object.fromEntries(Object.entries(columns).map(([key, list]) => [key, list[row]])));
  for (const data of [columns, rows]) {
    const layout = Layout.fit(data, {
      p: { from },
      z: 0,
      time: { from: "t" },
      n: { from: ["nx", "ny"], optional: true },
    });
    same(layout.unpack(layout.pack(data)), { id: [1, 2], p: [1, 3, 5, 2, 4, 6], z: [5, 6], time: [0.5, 1] });
  }
  refused(() => Layout.fit(columns, { p: { from: ["x", "w"] } }), "BAD_DATA", '"w"');
});
