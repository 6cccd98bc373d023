// Usual mistakes with an array: each is drawn rightly, or refused with its cause.
import { Layout, MeshPool, RowWriter, VertexArray, VertexBuffer } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { halves, painter, probe, recorded, RED, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

const counting = (length) => Array.from({ length }, (_, at) => at + 1);

/** The columns as `vertices` and as `attributes`, each before the program and after it. */
const everyWay = (gl, program, columns) =>
  [{ vertices: columns }, { attributes: columns }].flatMap((props) => [
    () => new VertexArray(gl, { program, ...props }),
    () => new VertexArray(gl, props).setProgram(program),
  ]);

test("a flat column for four components takes its width from the row count", (gl) => {
  for (const type of ["vec4", "ivec4", "uvec4"]) {
    const { program, seen } = probe(gl, `in ${type} a; in vec4 b;`);
    for (const [columns, lastA] of [
      [{ a: counting(9), b: counting(12) }, [7, 8, 9, 1]],
      [{ a: counting(12), b: { data: counting(12), size: 2 } }, [11, 12, 0, 1]],
      [{ a: Float32Array.from(counting(12)), b: Array(3).fill("#fff") }, [9, 10, 11, 12]],
      [{ a: counting(6), b: counting(12) }, [5, 6, 0, 1]],
    ]) {
      for (const make of everyWay(gl, program, columns)) same(seen(make()).a.at(-1), lastA, type);
    }
    for (const make of everyWay(gl, program, { a: counting(12), b: counting(12) }))
      refused(make, "BAD_DATA", "{ data, size }");
    for (const make of everyWay(gl, program, { a: counting(10), b: Array(3).fill(RED) }))
      same(refused(make, "BAD_DATA", "3 rows").attribute, "a");
    const beside = { vertices: { b: Array(4).fill(RED) }, attributes: { a: counting(12) } };
    for (const own of [program, null])
      same(seen(new VertexArray(gl, { program: own, ...beside }).setProgram(program)).a[3], [10, 11, 12, 1]);
  }
  const { program, seen } = probe(gl, "in vec4 a; in vec2 b;");
  for (const make of everyWay(gl, program, { a: counting(12), b: counting(8) }))
    same(seen(make()).a[3], [10, 11, 12, 1]);
});

test("bytes for a float input must say whether they are normalised", (gl) => {
  const { program, seen } = probe(gl, "in vec3 c;");
  const bytes = [255, 0, 51, 0, 0, 0];
  for (const make of everyWay(gl, program, { c: Uint8Array.from(bytes) }))
    refused(make, "BAD_DATA", "unorm8x3", "uint8x3");
  for (const make of everyWay(gl, program, { c: { data: Int8Array.from(bytes), size: 3 } }))
    refused(make, "BAD_DATA", "snorm8", "sint8");
  refused(() => new VertexArray(gl, { program, vertices: [{ c: Uint8Array.of(1, 2, 3) }] }), "BAD_DATA", "unorm8");
  for (const make of everyWay(gl, program, { c: Uint8ClampedArray.from(bytes) }))
    near(seen(make()).c[0], [1, 0, 0.2], 1e-6);
  const raw = new VertexBuffer(gl, { data: Uint8Array.from(bytes) });
  same(seen(new VertexArray(gl, { program, attributes: { c: [raw, { size: 3 }] } })).c[0], [255, 0, 51]);

  const first = probe(gl, "in float p;").program;
  const kept = (c) => new VertexArray(gl, { program: first, vertices: { p: [1, 2], c } }).setProgram(program);
  refused(() => kept(Uint8Array.from(bytes)), "BAD_DATA", "unorm8");
  near(seen(kept(Uint8ClampedArray.from(bytes))).c[0], [1, 0, 0.2], 1e-6);
});

test("no rows fix no width", (gl) => {
  const { program, seen } = probe(gl, "in vec4 a; in vec4 b;");
  for (const [vertices, own] of [
    [[], program],
    [[], null],
    [{ a: [] }, program],
  ]) {
    const array = new VertexArray(gl, { program: own, vertices, instances: [] });
    const buffer = array.vertices;
    array.setProgram(program);
    refused(() => buffer.append([{ a: ["1", 2] }]), "BAD_DATA");
    buffer.append([{ a: [1, 2] }]).append({ a: [3, 4] });
    array.instances.append([{ b: [5, 6, 7] }]);
    same([buffer.count, buffer.layout.stride, buffer === array.vertices], [2, 8, true]);
    same(seen(array), {
      a: [
        [1, 2, 0, 1],
        [3, 4, 0, 1],
      ],
      b: Array(2).fill([5, 6, 7, 1]),
    });
    refused(() => buffer.clear().append([{ a: [1, 2, 3] }]), "BAD_DATA");
  }
  same(seen(new VertexArray(gl, { program, vertices: [] })).a, []);
});

test("indices among the columns are refused, unless an input reads them", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  for (const key of ["indices", "elements", "cells"]) {
    const vertices = { v: [1, 2, 3], [key]: [0, 1, 2] };
    refused(() => new VertexArray(gl, { program, vertices }), "BAD_DATA", key, "prop elements");
    refused(() => new VertexArray(gl, { vertices }).setProgram(program), "BAD_DATA", key, "prop elements");
    refused(() => new VertexArray(gl, { layout: { v: "uint8" } }).setVertices(vertices), "BAD_DATA", key);
    same(new VertexArray(gl, { program, vertices, elements: vertices[key] }).getDrawParams().indexCount, 3);
  }
  refused(
    () => new VertexArray(gl, { program, attributes: { v: [1, 2], indices: [0, 1] } }),
    "BAD_DATA",
    "prop elements",
  );
  const layout = { v: { format: "uint8", from: "indices" } };
  same(seen(new VertexArray(gl, { program, layout, vertices: { indices: [4, 5] } })).v, [4, 5]);
  const reader = probe(gl, "in uint indices;");
  same(reader.seen(new VertexArray(gl, { program: reader.program, vertices: { indices: [4, 5] } })).indices, [4, 5]);
});

test("one number for a vec3 or a vec4 is refused, unless it says size: 1", (gl) => {
  for (const type of ["vec3", "vec4"]) {
    const { program, seen } = probe(gl, `in float p; in ${type} c;`);
    const make = (props) => new VertexArray(gl, { program, vertices: { p: [1, 2] }, ...props });
    const rows = [{ p: 1, c: 0xff8800 }];
    for (const props of [
      { vertices: rows },
      { vertices: rows, layout: Layout.fit(rows) },
      { attributes: { c: 0xff8800 } },
    ]) {
      same(refused(() => make(props), "BAD_DATA", "size: 1").attribute, "c");
    }
    refused(() => make().setConstant("c", [5]), "BAD_DATA", "size: 1");
    same(seen(make().setConstant("c", 5, { size: 1 })).c[1].slice(0, 3), [5, 0, 0]);
    same(seen(make({ attributes: { c: { data: [4, 5], size: 1 } } })).c[1].slice(0, 3), [5, 0, 0]);
  }
});

test("a draw without a count must be whole primitives", (gl) => {
  const quad = triangles(gl, { vertices: { position: TRIANGLES.slice(0, 4) } });
  for (const draw of [
    () => quad.draw(),
    () => VertexArray.drawAll([quad]),
    () => quad.draw({ first: 1, mode: gl.LINES }),
  ]) {
    same(
      halves(gl, () => refused(draw, "DRAW_OUT_OF_RANGE", "no whole number")),
      ["empty", "empty"],
    );
  }
  same(
    halves(gl, () => quad.draw({ count: 4 })),
    ["red", "empty"],
  );
  same(
    halves(gl, () => quad.draw({ ranges: [{ first: 0, count: 4 }] })),
    ["red", "empty"],
  );
  quad.draw({ first: 1 }).draw({ mode: gl.TRIANGLE_STRIP }).draw({ mode: gl.LINES });
  refused(() => quad.setElementBuffer([0, 1, 2, 3]).draw(), "DRAW_OUT_OF_RANGE", "4 indices");
  // The restart comes last, since under Wine raw GL too ignores one in the middle of a list.
  same(
    halves(gl, () => triangles(gl, { elements: [0, 1, 2, 3, 4, 5, -1] }).draw()),
    ["red", "red"],
  );
});

test("a draw without a count refuses its own columns of unequal rows", (gl) => {
  const { program, seen } = probe(gl, "in float v; in float shift;");
  const array = new VertexArray(gl, { program, vertices: { v: counting(5) }, attributes: { shift: [1, 2] } });
  same(refused(() => seen(array), "DRAW_OUT_OF_RANGE", "divisor").attribute, "shift");
  same(seen(array, { count: 2 }).v, [1, 2]);
  same(seen(array.setAttributes({ shift: { data: [1, 2], divisor: 1 } })).v.length, 10);
  same(seen(array.setBuffer("shift", new VertexBuffer(gl, { data: Float32Array.of(1, 2) }))).v, [1, 2]);
});

test("a draw without a count needs a buffer of vertices", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  for (const v of [7, { data: [7], divisor: 1 }]) {
    const array = new VertexArray(gl, { program, attributes: { v } });
    refused(() => seen(array), "DRAW_OUT_OF_RANGE", "count");
    same(seen(array, { count: 2 }).v, [7, 7]);
  }
  same(seen(new VertexArray(gl, { program, vertices: { v: [] } })).v, []);
});

test("what would be read otherwise than it was meant is refused, and its advice draws", (gl) => {
  const { program, seen } = probe(gl, "in vec3 p; in vec3 c;");
  const p = [counting(3), counting(3), counting(3)];
  const mixed = { p: "float32x3", c: "unorm8x3" };
  for (const [code, word, doubtful, clear] of [
    [
      "DRAW_OUT_OF_RANGE",
      'flat column "c"',
      { vertices: { p }, attributes: { c: counting(12) } },
      { vertices: { p }, attributes: { c: { data: counting(12), size: 4 } } },
    ],
    [
      "BAD_DATA",
      "Uint8Array",
      { layout: mixed, vertices: new Float32Array(4) },
      { layout: mixed, vertices: new Uint8Array(16) },
    ],
    [
      "BAD_DATA",
      "both vertices and instances",
      { vertices: { p, c: p }, instances: { c: p } },
      { vertices: { p }, instances: { c: [p[0]] } },
    ],
  ]) {
    refused(() => seen(new VertexArray(gl, { program, ...doubtful }), { count: 1 }), code, word);
    same(seen(new VertexArray(gl, { program, ...clear }), { count: 1 }).p.length, 1);
  }
  const array = new VertexArray(gl, { program, vertices: { p, c: p } });
  for (const base of ["baseVertex", "firstInstance"]) {
    refused(() => seen(array, { ranges: [{ first: 0, count: 1, [base]: 1 }] }), "BAD_DATA", base, "beside ranges");
  }
});

test("a shader that goes round its decoder is refused", (gl) => {
  const ranged = new Layout({ v: { format: "unorm8x3", range: { min: 0, max: 255 } }, plain: "unorm8" });
  const folded = new Layout({ v: { format: "snorm16x2", encoding: "octahedral" }, plain: "unorm8" });
  const vertices = [{ v: [0, 0, 1], plain: 1 }];
  for (const layout of [ranged, folded]) {
    for (const decode of [undefined, "uniforms", "automatic"]) {
      const { program, seen } = probe(gl, layout.glsl({ decode }));
      refused(() => new VertexArray(gl, { program, layout, vertices }), "TYPE_MISMATCH", "decode_v()", '"none"');
      refused(() => seen(new VertexArray(gl, { layout, vertices })), "TYPE_MISMATCH", "decode_v()");
    }
    const decoded = probe(gl, layout.glsl(), { decodes: true });
    near(decoded.seen(new VertexArray(gl, { program: decoded.program, layout, vertices })).v, [0, 0, 1], 1e-4);
    const unread = probe(gl, "in float other;", { unread: layout.glsl({ firstLocation: 1 }) });
    same(
      unread.seen(new VertexArray(gl, { program: unread.program, layout, vertices, attributes: { other: 2 } }), {
        count: 1,
      }),
      { other: [2] },
    );
  }
  const pool = new MeshPool(gl, { layout: ranged, elements: "none", mode: gl.POINTS });
  refused(() => pool.setProgram(probe(gl, pool.glsl()).program).draw(), "TYPE_MISMATCH", "decode_v()");
  refused(() => new Layout({ v: "uint3" }, { align: "bits" }).glsl({ decode: "none" }), "BAD_LAYOUT", "bit row");
});

test("a stored layout serves wherever a layout does", (gl) => {
  const layout = new Layout({ v: "uint5" }, { align: "bits" });
  const stored = JSON.parse(JSON.stringify(layout));
  const { program, seen, capture } = probe(gl, new Layout(stored).glsl(), { decodes: true });
  const vertices = new VertexBuffer(gl, { layout: stored, data: new RowWriter(stored).push(9).take() });
  for (const props of [
    { layout: stored, vertices: { v: [9] } },
    { instanceLayout: stored, instances: vertices },
  ]) {
    same(seen(new VertexArray(gl, { program, ...props }), { count: 1 }).v, [9]);
  }
  same(seen(new VertexArray(gl, { program }).setBindingLayout(2, stored).bindVertexBuffer(2, vertices)).v, [9]);
  const pool = new MeshPool(gl, { layout: stored, elements: "none", mode: gl.POINTS, program });
  pool.add({ vertices: { v: [9] }, layout: stored });
  same(capture(() => pool.draw()).v, [9]);
});

test("messages name the real cause", (gl) => {
  const make = (props) => () =>
    new VertexArray(gl, { program: painter(gl), attributes: { color: RED }, ...props }).draw();
  for (const vertices of [[{ position: ["0", "1", "2"] }], [{ position: "0.5" }], { position: ["0", "1"] }]) {
    refused(make({ vertices }), "BAD_DATA", "string", "Number()");
  }
  refused(make({ vertices: Promise.resolve([]) }), "BAD_DATA", "Await");
  refused(make({ vertices: { position: TRIANGLES }, elements: [4, 5, 6] }), "DRAW_OUT_OF_RANGE", "count from 1");
  for (const [vertices, culprit] of [
    [{ position: counting(12), color: Array(4).fill(RED) }, "position"],
    [{ position: TRIANGLES.slice(2), color: counting(12) }, "color"],
    [{ position: counting(8), color: counting(12) }, "color"],
  ]) {
    const layout = { position: "float32x2", color: "float32x4" };
    same(refused(make({ layout, vertices }), "BAD_DATA", "{ data, size }").attribute, culprit);
  }
});

test("an array remembers eight programs beside its own", (gl) => {
  const { watched, calls } = recorded(gl);
  const array = triangles(watched);
  const programs = Array.from({ length: 8 }, () => painter(gl));
  for (const program of programs) array.draw({ program });
  ok(calls.splice(0).includes("createVertexArray"), "each got a VAO");
  for (const program of programs) array.draw({ program });
  ok(!calls.includes("createVertexArray"), "each kept it");
});

test("coarse tiles meet in the shader", (gl) => {
  const vertices = {
    v: [
      [0, -1.5],
      [4, 0],
      [1.2345, -0.4321],
    ],
  };
  for (const align of [4, "bits"]) {
    const layout = Layout.fit(vertices, { v: { error: 1e-4, relative: true, remap: true } }, { align, coarse: true });
    const { program, seen } = probe(gl, layout.glsl(), { decodes: true });
    // A GPU may fuse the product and the sum, which is then off by a last bit of the range.
    near(seen(new VertexArray(gl, { program, layout, vertices })).v.slice(0, 2), vertices.v.slice(0, 2), 2 ** -22);
  }
});
