import { Layout, packIndices, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same, thrownBy } from "../support/assert.js";
import { feedBack, GREEN, halves, link, painter, pixelAt, probe, rawBuffer, RED, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("3 of six indices from first: 3 are the second triangle, in all three index types", (gl) => {
  const types = [
    [Uint8Array, gl.UNSIGNED_BYTE],
    [Uint16Array, gl.UNSIGNED_SHORT],
    [Uint32Array, gl.UNSIGNED_INT],
  ];
  for (const [Indices, type] of types) {
    const elements = new Indices([0, 1, 2, 3, 4, 5]);
    const array = triangles(gl, { elements });
    same(array.getDrawParams(), {
      vertexCount: 6,
      instanceCount: 1,
      indexCount: 6,
      indexType: type,
      isIndexed: true,
      isInstanced: false,
    });
    same(
      halves(gl, () => array.draw({ first: 3, count: 3 })),
      ["empty", "red"],
    );
    array.setElementBuffer(rawBuffer(gl, elements.reverse(), gl.ELEMENT_ARRAY_BUFFER), { type });
    same(
      halves(gl, () => array.draw({ first: 3 })),
      ["red", "empty"],
    );
  }
});

test("indices are set by count, by the key elements, and cleared by null", (gl) => {
  const array = triangles(gl).setElementBuffer(
    [
      [3, 4, 5],
      [0, 1, 2],
    ],
    { count: 3 },
  );
  same(
    halves(gl, () => array.draw()),
    ["empty", "red"],
  );
  same(
    halves(gl, () => array.setAttributes({ elements: [0, 1, 2] }).draw()),
    ["red", "empty"],
  );
  same(
    halves(gl, () => array.setElementBuffer(null).draw()),
    ["red", "red"],
  );
  refused(() => array.setElementBuffer(gl.createBuffer()), "BAD_ACCESSOR", "type");
  refused(
    () => array.setElementBuffer(rawBuffer(gl, new Uint8Array(3)), { type: gl.UNSIGNED_BYTE }),
    "BAD_BINDING",
    "vertices",
  );
});

test("a primitive restart splits a strip and is no vertex", (gl) => {
  const strip = [0, 1, 2, -1, 3, 4, 5];
  for (const elements of [strip, packIndices(strip), new Uint8Array(strip), new Uint32Array(strip)]) {
    const array = triangles(gl, { elements, mode: gl.TRIANGLE_STRIP });
    same(
      halves(gl, () => array.draw()),
      ["red", "red"],
    );
    same(pixelAt(gl, 0, -0.3), [0, 0, 0, 0]);
  }
});

test("an index or a count past the data is refused, naming what is too short", (gl) => {
  const array = triangles(gl).setAttributes({ color: [RED, RED, RED, RED] });
  same(refused(() => array.draw({ count: 6 }), "DRAW_OUT_OF_RANGE", "6", "4").attribute, "color");
  refused(() => array.draw({ first: 5 }), "DRAW_OUT_OF_RANGE");
  array.setElementBuffer([0, 1, 2, 3, 4, 5]);
  same(refused(() => array.draw(), "DRAW_OUT_OF_RANGE").attribute, "color");
  same(refused(() => array.draw({ first: 6, count: 3 }), "DRAW_OUT_OF_RANGE").attribute, "elements");
  same(
    halves(gl, () => array.draw({ count: 3 })),
    ["red", "empty"],
  );
  array.setElementBuffer(rawBuffer(gl, new Uint16Array([0, 1, 9]), gl.ELEMENT_ARRAY_BUFFER), {
    type: gl.UNSIGNED_SHORT,
  });
  refused(() => array.draw(), "DRAW_OUT_OF_RANGE", "10");
});

test("2 instances, then 5, then none", (gl) => {
  const { program, seen } = probe(gl, "in float v; in float i;");
  for (const instanceLayout of [{ i: "uint8" }, undefined]) {
    const array = new VertexArray(gl, { program, vertices: { v: [0] }, instanceLayout, instances: { i: [1, 2] } });
    same(seen(array).i, [1, 2]);
    same(seen(array.setInstances([1, 2, 3, 4, 5].map((i) => ({ i })))).i, [1, 2, 3, 4, 5]);
    refused(() => seen(array, { instanceCount: 6 }), "DRAW_OUT_OF_RANGE", '"i"');
    same([seen(array.setInstances([])).i, array.getDrawParams().instanceCount], [[], 0]);
  }
});

test("counts allow for offset, stride and any divisor", (gl) => {
  const { program, seen } = probe(gl, "in float v; in float i;");
  const buffer = new VertexBuffer(gl, { data: new Float32Array([0, 1, 2, 3, 4, 5]) });
  const attributes = { v: [buffer, { offset: 4, stride: 16 }], i: [buffer, { offset: 16, divisor: 3 }] };
  const array = new VertexArray(gl, { program, attributes });
  same(array.getDrawParams(), {
    vertexCount: 2,
    instanceCount: 6,
    indexCount: 0,
    indexType: 0,
    isIndexed: false,
    isInstanced: true,
  });
  same(seen(array, { first: 1 }), { v: [5, 5, 5, 5, 5, 5], i: [4, 4, 4, 5, 5, 5] });
});

test("an array may start empty and get its data later", (gl) => {
  const { program, seen } = probe(gl, "in vec2 v;");
  const array = new VertexArray(gl, { program, vertices: [] });
  same(seen(array).v, []);
  array.vertices.append([{ v: [1, 2] }]);
  same(seen(array).v, [[1, 2]]);
});

test("a binding point keeps its format while the buffer, offset and stride change", (gl) => {
  const { program, seen } = probe(gl, "in float a; in uint b;");
  const layout = new Layout({ a: "float32", b: "uint16" });
  const one = new VertexBuffer(gl, { layout, data: { a: [1, 2, 3], b: [4, 5, 6] } });
  const other = rawBuffer(gl, layout.pack([{ a: 7, b: 8 }]));
  const array = new VertexArray(gl, { program }).setBindingLayout(15, layout);
  same(seen(array.bindVertexBuffer(15, one)), { a: [1, 2, 3], b: [4, 5, 6] });
  same(seen(array.bindVertexBuffer(15, other)), { a: [7], b: [8] });
  same(seen(array.bindVertexBuffer(15, one, 8)), { a: [2, 3], b: [5, 6] });
  same(seen(array.bindVertexBuffer(15, one, 0, 16)), { a: [1, 3], b: [4, 6] });
  same(seen(array.bindVertexBuffer(15, one, 8, 0), { count: 5, instanceCount: 2 }).b, Array(10).fill(5));
  same(
    seen(array.bindVertexBuffer(15, one).setBindingLayout(15, layout, { divisor: 2 }), { count: 1 }).a,
    [1, 1, 2, 2, 3, 3],
  );
  refused(() => array.bindVertexBuffer(16, one), "BAD_BINDING", "0 to 15");
  refused(() => array.bindVertexBuffer(15, one, 2), "BAD_BINDING", "multiples of 4");
  refused(() => seen(array.bindVertexBuffer(15, null), { count: 1 }), "MISSING_ATTRIBUTE");
});

test("two buffers take turns through transform feedback", (gl) => {
  const source = "#version 300 es\nin float x; out float next; void main() { next = x * 2.0; }";
  const program = link(gl, source, undefined, (own) =>
    gl.transformFeedbackVaryings(own, ["next"], gl.INTERLEAVED_ATTRIBS),
  );
  const layout = { x: "float32" };
  const array = new VertexArray(gl, { program, layout, vertices: { x: [1, 2, 3] }, mode: gl.POINTS });
  let [from, to] = [array.vertices, new VertexBuffer(gl, { layout, data: new ArrayBuffer(12) })];
  for (let step = 0; step < 5; step++, [from, to] = [to, from]) {
    feedBack(gl, program, to.handle, () => array.bindVertexBuffer(0, from).draw());
  }
  same(new Float32Array(from.read()), [32, 64, 96]);
});

test("one array serves programs with other locations", (gl) => {
  const main = probe(gl, "layout(location = 0) in vec2 p; layout(location = 1) in uint id;");
  const shadow = probe(
    gl,
    "layout(location = 5) in vec2 p; layout(location = 0) in float id; layout(location = 1) in int k;",
  );
  for (const sharedVao of [false, true]) {
    const layout = { p: "float32x2", id: "uint8" };
    const array = new VertexArray(gl, {
      program: main.program,
      layout,
      vertices: [{ p: [1, 2], id: 3 }],
      attributes: { k: -4 },
      sharedVao,
    });
    same(shadow.seen(array, { program: shadow.program }), { p: [[1, 2]], id: [3], k: [-4] });
    same(main.seen(array), { p: [[1, 2]], id: [3] });
    array.setVertices([{ p: [5, 6], id: 7 }]).bind(shadow.program);
    same(
      shadow.capture(() => gl.drawArrays(gl.POINTS, 0, 1)),
      { p: [[5, 6]], id: [7], k: [-4] },
    );
  }
});

test("setProgram follows a relink, and refuses what is not linked", (gl) => {
  const { program, seen } = probe(gl, "in float v;", { beforeLink: (own) => gl.bindAttribLocation(own, 2, "v") });
  const array = new VertexArray(gl, { program, vertices: { v: [1, 2] } });
  gl.bindAttribLocation(program, 7, "v");
  gl.linkProgram(program);
  same([seen(array.setProgram(program)).v, array.describe()[0].location], [[1, 2], 7]);
  refused(() => array.setProgram(gl.createProgram()), "BAD_PROGRAM", "not linked");
  refused(() => array.setProgram(gl.createShader(gl.VERTEX_SHADER)), "BAD_PROGRAM", "WebGLShader");
});

test("arrays with sharedVao share one VAO and still draw their own data", (gl) => {
  const left = triangles(gl, { sharedVao: true, elements: [0, 1, 2] });
  const right = triangles(gl, {
    sharedVao: true,
    vertices: { position: TRIANGLES.slice(3) },
    attributes: { color: [GREEN, GREEN, GREEN] },
  });
  ok(left.handle === right.handle && left.handle !== triangles(gl).handle, "only they share it");
  same(
    halves(gl, () => [right, left, right, left].forEach((array) => array.draw())),
    ["red", "green"],
  );
  left.delete();
  same(
    halves(gl, () => right.draw()),
    ["empty", "green"],
  );
});

test("bindForDraw hands over the parameters and unbinds, even after an exception", (gl) => {
  const program = painter(gl);
  const array = triangles(gl, { program, elements: [3, 4, 5] });
  gl.useProgram(program);
  const draw = ({ indexCount, indexType }) => gl.drawElements(gl.TRIANGLES, indexCount, indexType, 0);
  same(
    halves(gl, () => array.bindForDraw(draw)),
    ["empty", "red"],
  );
  same(
    array.bindForDraw(() => array.describe().length),
    2,
  );
  const own = new Error("mine");
  ok(
    thrownBy(() =>
      array.bindForDraw(() => {
        throw own;
      }),
    ) === own,
    "the exception passes through",
  );
  ok(gl.getParameter(gl.VERTEX_ARRAY_BINDING) === null, "no VAO is bound");
});

test("initialize starts again", (gl) => {
  const array = triangles(gl, { elements: [0, 1, 2] });
  const old = array.vertices.handle;
  array.initialize({ program: painter(gl), vertices: { position: TRIANGLES }, attributes: { color: GREEN } });
  same([halves(gl, () => array.draw()), gl.isBuffer(old)], [["green", "green"], false]);
});
