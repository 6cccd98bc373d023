// What a first program does not read is there for the next.
import { Matrix2 } from "@cesium/engine";
import { Mat4 } from "playcanvas";
import { InstancedBufferAttribute } from "three";
import { VertexArray } from "vertexpack";
import { refused, same } from "../support/assert.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

const family = (count, valueOf) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`m${at}`, valueOf(at)]));

test("colours, booleans and integers survive a depth-only program, beside any odd key", (gl) => {
  const [depth, full] = [
    probe(gl, "in vec2 p;"),
    probe(gl, "in vec2 p; in vec4 color; in float on; in uint id; in ivec2 k;"),
  ];
  const row = { p: [1, 2], color: "#ff0000", on: true, id: 7, k: [-1, 2] };
  const columns = Object.fromEntries(Object.entries(row).map(([key, value]) => [key, [value, value]]));
  const wanted = { p: [1, 2], color: [1, 0, 0, 1], on: 1, id: 7, k: [-1, 2] };
  for (const vertices of [
    [row, row],
    { shorter: [0, 1, 0], big: new BigInt64Array(2), odd: { data: [1], type: 5 }, ...columns },
    [{ ...family(21, () => [1, 2, 3]), ...row }, row],
    [
      { note: 1, ...row },
      { note: "later a string", ...row },
    ],
  ]) {
    for (const isGuest of [true, false]) {
      const array = new VertexArray(gl, { program: depth.program, vertices });
      same(depth.seen(array).p.length, 2);
      const seen = isGuest ? full.seen(array, { program: full.program }) : full.seen(array.setProgram(full.program));
      same(Object.fromEntries(Object.entries(seen).map(([key, values]) => [key, values[1]])), wanted);
      array.vertices.append([{ ...row, id: 2 ** 31 }]);
      same(full.seen(array, { program: full.program }).id, [7, 7, 2 ** 31]);
    }
  }
});

test("a key that could not be kept is called that", (gl) => {
  const [depth, late, whole] = ["in float p;", "in float p; in vec3 m20;", "in float p; in uint id;"].map((text) =>
    probe(gl, text),
  );
  const wide = new VertexArray(gl, { program: depth.program, vertices: [{ p: 1, ...family(21, () => [1, 2, 3]) }] });
  refused(() => late.seen(wide.setProgram(late.program)), "MISSING_ATTRIBUTE", "m20", "not kept", "Give a layout");
  const array = new VertexArray(gl, { program: depth.program, vertices: [{ p: 1, id: 2 ** 24 + 1 }] });
  refused(() => array.setProgram(whole.program), "TYPE_MISMATCH", "not kept", "Give a layout");
  same(depth.seen(array).p, [1]);
  const shared = new VertexArray(gl, { program: depth.program, vertices: [{ p: 1, id: 2 }] });
  new VertexArray(gl, { vertices: shared.vertices });
  refused(() => shared.setProgram(whole.program), "TYPE_MISMATCH", "give a layout");
});

test("a layout of more attributes than locations waits for its program", (gl) => {
  const count = gl.getParameter(gl.MAX_VERTEX_ATTRIBS) + 1;
  const { program, seen } = probe(gl, `in float m${count - 1};`);
  const array = new VertexArray(gl, { layout: family(count, () => "uint8"), vertices: [family(count, (at) => at)] });
  refused(() => array.bind(), "LIMIT", "location");
  same(Object.values(seen(array.setProgram(program))), [[count - 1]]);
});

test("values of other libraries read the same before the program and after it", (gl) => {
  const { program, seen } = probe(gl, "in mat2 m; in vec2 like; in vec4 box; in mat4 pose;");
  const row = {
    m: new Matrix2(1, 3, 2, 4),
    like: { length: 2, 0: 1, 1: 2 },
    box: new DOMRect(1, 2, 30, 40),
    pose: new Mat4(),
  };
  const wanted = { m: [[1, 2, 3, 4]], like: [[1, 2]], box: [[1, 2, 30, 40]], pose: [[...new Mat4().data]] };
  for (const first of [program, null]) {
    for (const props of [{ vertices: [row] }, { attributes: row }]) {
      same(seen(new VertexArray(gl, { program: first, ...props }).setProgram(program), { count: 1 }), wanted);
    }
  }
  refused(() => new VertexArray(gl, { program, attributes: { ...row, like: row.box } }), "BAD_DATA", "4 numbers");
});

test("meshPerAttribute is honoured under attributes, and refused under instances", (gl) => {
  const { program, seen } = probe(gl, "in float v; in float i;");
  const [vertices, i] = [{ v: [0] }, new InstancedBufferAttribute(Float32Array.of(1, 2), 1, false, 2)];
  same(seen(new VertexArray(gl, { program, vertices, attributes: { i } })).i, [1, 1, 2, 2]);
  refused(
    () => new VertexArray(gl, { program, vertices, instances: { i } }),
    "BAD_DATA",
    "meshPerAttribute",
    "attributes",
  );
  same(
    seen(
      new VertexArray(gl, { program, vertices })
        .setBindingLayout(1, { i: "uint8" }, { divisor: 2 })
        .setInstances({ i }),
    ).i,
    [1, 1, 2, 2],
  );
});

test("data that only another program reads can be given again and again", (gl) => {
  const [depth, full] = [probe(gl, "in vec2 p;"), probe(gl, "in vec2 p; in vec2 uv; in uint id;")];
  const forms = [(uv) => Float32Array.from(uv.flat()), (uv) => uv, (uv) => ({ data: uv.flat(), size: 2 })];
  const array = new VertexArray(gl, { program: depth.program });
  [...forms, ...forms].forEach((formOf, id) => {
    const uv = [
      [id, 1],
      [2, 3],
      [4, 5],
    ];
    array.setVertices(uv.map((p) => ({ p, id }))).setAttributes({ uv: formOf(uv) });
    same(full.seen(array, { program: full.program }), { p: uv, uv, id: [id, id, id] });
    same(depth.seen(array), { p: uv });
  });
});
