// Rows that are pushed one at a time, against `pack` of the same values.
import { test } from "node:test";
import { Layout, RowWriter } from "vertexpack";
import * as packing from "vertexpack/pack";
import { ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";

/** Each with its width, and a value from a share between 0 and 1. */
const ATTRIBUTES = [
  ["float32x3", 3, (share) => share * 1e6],
  ["float16x2", 2, (share) => share * 100],
  ["unorm8x4", 4, (share) => share],
  ["uint32", 1, (share) => 2 ** 32 - 1 - Math.floor(share * 9)],
  ["sint32x2", 2, (share) => -(2 ** 31) + Math.floor(share * 9)],
  ["mat4", 16, (share) => share - 0.5],
  [{ format: "unorm16x2", range: { min: 5_411_000, max: 5_411_001 } }, 2, (share) => 5_411_000 + share],
  [{ format: "snorm8x2", encoding: "octahedral" }, 3, (share) => share + 0.1],
  [{ format: "unorm8x4", sumToOne: true }, 4, (share) => share + 0.1],
  ["snorm10-10-10", 3, (share) => share],
];

test("any layout gives the bytes of pack, at any count and again after take", () => {
  const random = seeded(30);
  for (let round = 0; round < 150; round++) {
    const chosen = ATTRIBUTES.filter(() => random() < 0.35).sort(() => random() - 0.5);
    if (chosen.length === 0) continue;
    const spec = Object.fromEntries(chosen.map(([format], at) => [`a${at}`, format]));
    const layout = new Layout(spec, { align: [4, 1, "bits"][round % 3] });
    const writer = new RowWriter(layout);
    for (const count of [Math.floor(random() ** 3 * 3000), 0, 3]) {
      const rows = Array.from({ length: count }, () =>
        chosen.map(([, width, valueOf]) => Array.from({ length: width }, () => valueOf(random()))),
      );
      for (const row of rows) writer.push(...row.flat());
      same(writer.count, count);
      const packed = layout.pack(rows.map((row) => Object.fromEntries(row.map((value, at) => [`a${at}`, value]))));
      ok(Buffer.from(packed).equals(writer.take()), `round ${round}, ${count} rows`);
      same(writer.count, 0);
    }
  }
});

test("a wrong count or a value that is no number is refused at once, and adds nothing", () => {
  for (const [format, width] of Object.entries({ float32x2: 2, mat4: 16 })) {
    const writer = new RowWriter({ id: "uint8", value: format });
    const row = Array(width + 1).fill(1);
    writer.push(...row);
    for (const bad of [[], row.slice(1), [...row, 1], [...row, undefined], [...row.slice(1), "1", 1]]) {
      refused(() => writer.push(...bad), "BAD_DATA", `${width} of value`);
    }
    for (const junk of ["1", undefined, null, true, 1n, [1], { valueOf: () => 1 }]) {
      const { attribute, row: at } = refused(() => writer.push(...row.with(-1, junk)), "BAD_DATA");
      same([attribute, at], ["value", 1]);
    }
    same(writer.take(), writer.layout.pack([{ id: 1, value: row.slice(1) }]));
  }
});

test("a bad value throws at take, with its attribute and row, and the next frame works", () => {
  const writer = new RowWriter({ x: "float32", id: "uint8" });
  for (const badRow of [2, 7000, 9999]) {
    for (let row = 0; row < 10_000; row++) writer.push(row, row >= badRow ? 256 : 1);
    const { attribute, row } = refused(() => writer.take(), "OUT_OF_RANGE");
    same([attribute, row, writer.count], ["id", badRow, 0]);
    same(writer.push(0, 9).take(), [0, 0, 0, 0, 9, 0, 0, 0]);
  }
});

test("what take gave lasts until the next take, and may be transferred", () => {
  const writer = new packing.RowWriter({ id: "uint32" });
  const fill = (id) => Array.from({ length: 9000 }, () => writer.push(id));
  for (let id = 1; id < 5; id++) {
    fill(id);
    const bytes = writer.take();
    fill(99);
    writer.clear();
    same([bytes.length, new Set(new Uint32Array(bytes.buffer, 0, 9000)).size, bytes[0]], [36_000, 1, id]);
    structuredClone(bytes, { transfer: [bytes.buffer] });
  }
  same(writer.take(), []);
  ok(writer.layout instanceof packing.Layout, "its layout is of its own entry");
});

test("push takes an attribute's own values, whatever its from", () => {
  const spec = { a: { format: "uint8x2", from: ["x", "y"] }, b: { format: "uint8", from: () => 9 } };
  same(new RowWriter(spec).push(1, 2, 3).take(), [1, 2, 0, 0, 3, 0, 0, 0]);
});
