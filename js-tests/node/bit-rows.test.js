import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { Layout } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { bitRows, everyBitFormat, expectValues, shuffledGroups } from "../support/bit-rows.js";
import { seeded } from "../support/formats.js";

const BITS = { align: "bits" };
const hex = (bytes) => Buffer.from(bytes).toString("hex");

test("every width of every kind has the bytes of the oracle, and unpacks", () => {
  const random = seeded(11);
  for (const [size, count] of [
    [1, 3],
    [4, 37],
    [12, 700],
  ]) {
    for (const formats of shuffledGroups(everyBitFormat(random), size, random)) {
      const sample = bitRows(formats, count, random);
      const layout = Layout.fromJSON(JSON.stringify(new Layout(sample.spec, BITS)));
      const rows = sample.columns.a0.map((_, row) =>
        Object.fromEntries(Object.keys(sample.spec).map((name) => [name, sample.columns[name][row]])),
      );
      const flat = Object.fromEntries(
        Object.entries(sample.columns).map(([name, values]) => [name, Float64Array.from(values.flat())]),
      );
      for (const data of [sample.columns, rows, flat])
        ok(hex(layout.pack(data)) === hex(sample.bytes), `${Object.values(sample.spec)}`);
      expectValues(layout.unpack(Uint8Array.from(sample.bytes)), sample, 2 ** -23);
    }
  }
});

test("inputs, bit offsets and the stored form", () => {
  const layout = new Layout({ position: "unorm14-13-11", none: "uint0", m: { format: "sint20x3", columns: 2 } }, BITS);
  same(
    layout.attributes.map(({ bitOffset, bits }) => [bitOffset, bits]),
    [
      [0, [14, 13, 11]],
      [38, [0]],
      [38, Array(6).fill(20)],
    ],
  );
  const word = { type: 0x1405, normalized: false, columns: 1 };
  same(layout.inputs, [
    { name: "position_words0", format: "uint32x4", offset: 0, size: 4, ...word },
    { name: "position_words1", format: "uint32", offset: 16, size: 1, ...word },
  ]);
  same(layout.toWebGPU({ firstLocation: 2 }).attributes[1], { format: "uint32", offset: 16, shaderLocation: 3 });
  same([layout.stride, layout.toJSON().version, layout.toJSON().align], [20, 3, "bits"]);
  same(
    [{ a: "uint0" }, { a: "unorm10-10-10", b: "uint2" }].map((spec) => new Layout(spec, BITS).stride),
    [4, 4],
  );
  const plain = new Layout({ a: "uint8" });
  same(plain.inputs, plain.attributes);
});

test("the options work as in any layout", () => {
  const spec = {
    color: { format: "unorm5-6-5-1", default: "#f00" },
    codes: "unorm8x2",
    height: { format: "unorm9", range: { min: 100, max: 611 }, clamp: true, from: "h" },
    m: "mat2",
    weights: { format: "unorm3x2", columns: 2, sumToOne: true },
  };
  const layout = new Layout(spec, { ...BITS, stride: 32 });
  const data = { codes: Uint8Array.of(51, 255), h: [700], m: [0.1, 2, 3, 4], weights: [3, 3, 3, 0] };
  const read = layout.unpack(layout.pack(data));
  near(
    Object.values(read).map((own) => [...own]),
    [1, 0, 0, 1, 0.2, 1, 611, 0.1, 2, 3, 4, 3 / 7, 2 / 7, 2 / 7, 0],
    1e-7,
  );
  near(Object.values(layout.measure(data)), [0, 0, 89, 0, 3 / 7 - 1 / 3], 1e-7);
});

test("only and weld", () => {
  const random = seeded(12);
  for (const formats of shuffledGroups(everyBitFormat(random), 5, random).filter(({ length }) => length === 5)) {
    const [old, { spec, columns }] = [1, 2].map(() => bitRows(formats, 90, random));
    const [layout, target] = [new Layout(spec, BITS), Uint8Array.from(old.bytes)];
    const { a1, a2, a4 } = columns;
    layout.packInto(target, { a1, a2, a4 }, 0, { only: ["a4", "a1", "a2"] });
    ok(hex(target) === hex(layout.pack({ ...old.columns, a1, a2, a4 })), `${Object.values(spec)}`);
  }
  const layout = new Layout({ a: "unorm3", b: "float16" }, BITS);
  same(layout.weld({ a: [0, 0.01, 1, 0], b: [0, -0, 0, 1] }).elements, [0, 0, 1, 2]);
});

test("a worker packs the same bytes", async () => {
  const [layout, data] = [new Layout({ a: "sint5-30" }, BITS), { a: [-16, 2 ** 28] }];
  const code = `const { parentPort, workerData: [json, data] } = require("node:worker_threads");
    parentPort.postMessage(require("vertexpack/pack").Layout.fromJSON(json).pack(data));`;
  const worker = new Worker(code, { eval: true, workerData: [layout.toJSON(), data] });
  same(await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject)), layout.pack(data));
});

test("what cannot be is refused", () => {
  const many = (count, format) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`a${at}`, format]));
  refused(() => new Layout({ a: "unorm14x3" }), "BAD_LAYOUT", 'align: "bits"');
  refused(() => new Layout(many(64, "uint32"), BITS), "LIMIT", "2048 bits");
  refused(() => new Layout(many(256, "uint1"), BITS), "LIMIT", "attributes");
  same(new Layout(many(63, "uint32"), BITS).inputs.length, 16);
  same(new Layout(many(255, "uint0x4"), BITS).pack([many(255, [0, 0, 0, 0])]).byteLength, 4);
  for (const a of ["unorm25", "snorm1", { format: "uint1", offset: 0 }, { format: "unorm4-5", sumToOne: true }]) {
    refused(() => new Layout({ a }, BITS), "BAD_LAYOUT", '"a"');
  }
  refused(() => new Layout({ a: "uint1" }, { align: "bit" }), "BAD_LAYOUT", '"bits"');
  for (const [a, value] of [
    ["uint3", 8],
    ["sint3", -5],
    ["uint0", 1],
    ["unorm20", 1.01],
    ["uint3", 0.5],
  ]) {
    same(refused(() => new Layout({ a }, BITS).pack({ a: [0, 0, 0, 0, 0, value] }), "OUT_OF_RANGE", a).row, 5);
  }
});
