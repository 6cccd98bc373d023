// What is done to a value before its format stores it: 10-10-10, ranges, directions and weights.
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { Layout } from "vertexpack";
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
