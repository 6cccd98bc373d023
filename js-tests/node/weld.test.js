// `weld`.
import { wasmBytes } from "../support/memory.js";
import { test } from "node:test";
import fc from "fast-check";
import { Layout } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";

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

test("weld takes -0 for 0, and keeps the bytes that came first", () => {
  for (const format of ["float32x2", "float16x2", "mat2"]) {
    const layout = new Layout({ id: "uint8", v: format }, { align: 1 });
    const rows = [
      [-0, 1],
      [0, 1],
      [1, -0],
      [1, 0],
      [0, -1],
    ].map((v) => ({ id: 128, v: format === "mat2" ? [...v, ...v] : v }));
    const { vertices, elements } = layout.weld(rows);
    same([elements, vertices], [[0, 0, 1, 1, 2], layout.pack([rows[0], rows[2], rows[4]])]);
  }
  same(new Layout({ v: "float32" }).weld({ v: Float32Array.of(0, -0) }).elements, [0, 0]);
});
