// The row reader, whose loops are specialised and shared between layouts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { seeded } from "../support/formats.js";

/** Enough to earn a loop, and more than a chunk where a row has eight numbers or more. */
const COUNT = 2100;

const FORMATS = { float32: 1, float32x2: 2, float32x3: 3, float32x4: 4, mat2x3: 6, mat3: 9 };

test("any mix of widths, forms and computed attributes reads right, in more layouts than there are loops", () => {
  const random = seeded(11);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let round = 0; round < 30; round++) {
    const formats = Array.from({ length: 1 + (round % 7) }, () => pick(Object.keys(FORMATS)));
    const attribute = (format, at) => [`a${at}`, { format, from: pick([`k${at}`, `k${at}`, (row) => row[`k${at}`]]) }];
    const layout = new Layout(Object.fromEntries(formats.map(attribute)));
    const numbers = [];
    const value = (format, at) => {
      const list = Array.from({ length: FORMATS[format] }, () => numbers.push(numbers.length + 1));
      return [`k${at}`, pick([list, Float32Array.from(list), list.length === 1 ? list[0] : list])];
    };
    const rows = Array.from({ length: COUNT }, () => Object.fromEntries(formats.map(value)));
    assert.deepEqual(new Float32Array(layout.pack(rows)), Float32Array.from(numbers), formats.join());
  }
});

test("layouts that differ only in the default of w each fill in their own", () => {
  const rows = Array.from({ length: COUNT }, (_, at) => ({ color: at % 2 ? [1, 2, 3] : [4, 5, 6, 7] }));
  for (const w of [1, 0, 0.5]) {
    const layout = new Layout({ color: { format: "float32x4", default: [0, 0, 0, w] } });
    assert.deepEqual([...new Float32Array(layout.pack(rows)).slice(-8)], [4, 5, 6, 7, 1, 2, 3, w]);
  }
  assert.throws(() => new Layout({ color: "float32x4" }).pack(rows), { code: "BAD_DATA", row: 1 });
});

test("a getter that packs other rows, or fails to, leaves the rows read so far alone", () => {
  const layout = new Layout({ id: "uint16", nested: "uint16" });
  const others = Array.from({ length: COUNT }, () => ({ id: 9, nested: 9 }));
  const rows = Array.from({ length: COUNT }, (_, id) => ({
    id,
    get nested() {
      if (id % 700 === 0) assert.throws(() => layout.pack([...others, {}]), { row: COUNT });
      return id % 500 === 0 ? layout.pack(others).byteLength / 8 : COUNT;
    },
  }));
  const { id, nested } = layout.unpack(layout.pack(rows));
  assert.deepEqual([[...id], new Set(nested)], [[...rows.keys()], new Set([COUNT])]);
});
