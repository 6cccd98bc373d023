// A decoder gives the values that the caller gave, or the draw is refused.
import * as three from "three";
import * as three187 from "three-0.187";
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

const BITS = { align: "bits" };
const decoder = (gl, layout, decode = "constants", more) =>
  probe(gl, layout.glsl({ decode }), { decodes: true, ...more });
const ranged = (max) => new Layout({ v: { format: "unorm8", range: { min: 0, max } } });
const bufferOf = (gl, layout, ...v) => new VertexBuffer(gl, { layout, data: { v } });
const mismatch = (action, ...words) => refused(action, "TYPE_MISMATCH", '"v"', "fitAll", "fitEach", ...words);

test("other widths, another range or another encoding are refused, however the data comes", (gl) => {
  const folded = new Layout({ v: { format: "snorm8x2", encoding: "octahedral" } });
  const bits = (spec) => new Layout(spec, BITS);
  for (const [decoded, decode, layout, value, word] of [
    [bits({ v: "uint5" }), "constants", bits({ v: "uint6" }), 1, "bits=uint-5@0"],
    [ranged(2), "constants", ranged(7), 1, "range=x2+0"],
    [ranged(2), "constants", new Layout({ v: "float32" }), 1, "range=none"],
    [new Layout({ v: "unorm8" }), "automatic", ranged(7), 1, "range=x7+0"],
    [new Layout({ v: "snorm8x3" }), "constants", folded, [0, 1, 0], "encoding=octahedral"],
  ]) {
    const { program, seen, capture } = decoder(gl, decoded, decode);
    const [right, wrong] = [bufferOf(gl, decoded, value), bufferOf(gl, layout, value)];
    const good = () => new VertexArray(gl, { program, vertices: right });
    mismatch(() => new VertexArray(gl, { program, layout, vertices: { v: [value] } }), word);
    mismatch(() => seen(good().setVertices(wrong)), word);
    mismatch(() => seen(good().bindVertexBuffer(0, wrong)), word);
    mismatch(() => seen(good().setBuffer(decoded.inputs[0].name, wrong)), word);
    mismatch(() => good().setVertices(wrong).bind(), word);
    mismatch(() => VertexArray.drawAll([good().setVertices(wrong)]), word);
    mismatch(() => seen(new VertexArray(gl, { vertices: wrong }).setProgram(program)), word);
    mismatch(() => seen(new VertexArray(gl, { vertices: wrong }), { program }), word);
    mismatch(() => seen(new VertexArray(gl, { vertices: wrong })), word);
    const bound = good().bind();
    mismatch(() => bound.setVertices(wrong), word);
    near(capture(() => gl.drawArrays(gl.POINTS, 0, 1)).v, [value], 0.01, "the bound array is as it was");
    bound.unbind();
  }
});

test("what decodes rightly stays allowed", (gl) => {
  const read = (decoded, decode, layout) => {
    const { program, seen } = decoder(gl, decoded, decode);
    return seen(new VertexArray(gl, { program, layout, vertices: { v: [2] } })).v;
  };
  same(read(new Layout({ v: "float32" }), "constants", { v: "float16" }), [2]);
  same(read(ranged(9), "automatic", { v: "float32" }), [2]);
  same(read(ranged(2), "constants", { v: { format: "unorm16", range: { min: 0, max: 2 } } }), [2]);

  const [first, second] = [2, 7].map((max) => decoder(gl, ranged(max)));
  const array = new VertexArray(gl, { program: first.program, vertices: bufferOf(gl, ranged(2), 2) });
  same(second.seen(array.setVertices(bufferOf(gl, ranged(7), 7)).setProgram(second.program)).v, [7]);
  same(first.seen(array.setProgram(first.program).setVertices(bufferOf(gl, ranged(2), 2))).v, [2]);

  const uncalled = probe(gl, ranged(2).glsl({ decode: "none" }));
  same(uncalled.seen(new VertexArray(gl, { program: uncalled.program, vertices: bufferOf(gl, ranged(7), 7) })).v, [1]);
});

test("the mark is read after deleteShader, and a program with detached shaders is not checked", (gl) => {
  const { program, seen } = decoder(gl, ranged(2));
  const make = () => new VertexArray(gl, { program, vertices: bufferOf(gl, ranged(7), 7) });
  const shaders = gl.getAttachedShaders(program);
  for (const shader of shaders) gl.deleteShader(shader);
  mismatch(make);
  for (const shader of shaders) gl.detachShader(program, shader);
  same(seen(make()).v, [2]);
});

test("an attribute that is the same in every row keeps its counts and its range, though its input is dropped", (gl) => {
  const floor = { v: [0, 1, 2].map(() => [0, 7, 0]) };
  for (const options of [BITS, {}]) {
    const [layout] = Layout.fitEach([floor], { v: { error: 0.001, remap: true } }, options);
    for (const decode of ["constants", "automatic"]) {
      for (const isDetached of [false, true]) {
        const { program, seen } = decoder(gl, layout, decode);
        if (isDetached) for (const shader of gl.getAttachedShaders(program)) gl.detachShader(program, shader);
        same(seen(new VertexArray(gl, { program, layout, vertices: floor })), floor, `vertices, ${decode}`);
        const instanced = new VertexArray(gl, { program, instanceLayout: layout, instances: floor });
        same(seen(instanced, { count: 1 }), floor, `instances, ${decode}`);
      }
    }
  }
  const fitted = (v) => Layout.fit({ v: [v] }, { v: { error: 0.001, remap: true } }, BITS);
  const { program } = decoder(gl, fitted(0.3));
  mismatch(() => new VertexArray(gl, { program, vertices: bufferOf(gl, fitted(0.7), 0.7) }), "range");
});

test("the layouts of fitEach share a program", (gl) => {
  const meshes = [{ v: [0, 0.003, 0.01] }, { v: [100, 377, 900] }, { v: [5, 5] }];
  const layouts = Layout.fitEach(meshes, { v: { error: 1e-4, relative: true, remap: true } }, BITS);
  const { program, seen } = decoder(gl, layouts[0], "automatic");
  meshes.forEach((vertices, at) => {
    const { v } = seen(new VertexArray(gl, { program, layout: layouts[at], vertices }));
    near(v, vertices.v, [1e-6, 0.08, 0][at]);
  });
});

test("a buffer of another range that comes after bind() brings its range along", (gl) => {
  const { program, capture } = decoder(gl, ranged(2), "automatic");
  for (const own of [program, null]) {
    const array = new VertexArray(gl, { program: own, vertices: bufferOf(gl, ranged(2), 2) });
    const draw = () => {
      array.bind().setVertices(bufferOf(gl, ranged(7), 7));
      gl.drawArrays(gl.POINTS, 0, 1);
      array.unbind();
    };
    same(capture(draw).v, [7]);
  }
});

test("an array with no program follows a relink of the current one, and sets ranges that it lacks too", (gl) => {
  const { program, seen } = decoder(gl, ranged(2), "automatic");
  const arrays = [ranged(7), { v: "float32" }].map((layout) => new VertexArray(gl, { layout, vertices: { v: [7] } }));
  for (let link = 0; link < 3; link++) {
    for (const array of arrays) same(seen(array).v, [7]);
    gl.linkProgram(program);
  }
});

test("a constant or a buffer for an attribute of a bit row is refused, with the reason", (gl) => {
  const layout = new Layout({ id: "uint3", v: "unorm5x3" }, BITS);
  const { program, seen } = decoder(gl, layout);
  const array = new VertexArray(gl, { program, layout, vertices: [{ id: 1, v: [0, 1, 0] }] });
  for (const action of [
    () => array.setConstant("v", [1, 0, 0]),
    () => array.setAttributes({ v: [1, 0, 0] }),
    () => array.setBuffer("v", bufferOf(gl, { v: "float32" }, 1)),
    () => new VertexArray(gl, { layout, attributes: { v: "#f00" } }).bind(),
  ]) {
    refused(action, "TYPE_MISMATCH", "bit row", "decode_v()");
  }
  same(seen(array), { id: [1], v: [[0, 1, 0]] });
});

test("generated text is highp throughout, whatever the default precision", (gl) => {
  const layout = new Layout(
    { v: { format: "unorm24", range: { min: 0, max: 4096 } }, n: { format: "snorm9x2", encoding: "octahedral" } },
    BITS,
  );
  const text = layout.glsl();
  same(text.match(/(?<!highp )\b(float|vec\d|u?int|uvec\d) \w+/g), null);
  const { program, seen } = probe(
    gl,
    `precision mediump float; precision mediump int;\n${text}\nprecision highp float; precision highp int;`,
    { decodes: true },
  );
  near(seen(new VertexArray(gl, { program, layout, vertices: [{ v: 4000.125, n: [0, 0, 1] }] })).v, [4000.125], 1e-3);
});

test("bindLocations lets an instance layout follow a vertex layout, and a name may start with an underscore", (gl) => {
  const [layout, instanceLayout] = [new Layout({ m: "mat2" }), new Layout({ _ID: "uint8" })];
  const { program } = probe(gl, "in mat2 m; in uint _ID;", {
    beforeLink: (own) => (layout.bindLocations(gl, own), instanceLayout.bindLocations(gl, own, { firstLocation: 2 })),
  });
  same(
    ["m", "_ID"].map((name) => gl.getAttribLocation(program, name)),
    [0, 2],
  );
  refused(() => layout.bindLocations(gl, program, { firstLocation: 200 }), "LIMIT");
  const custom = new Layout({ _ID: { format: "unorm8", range: { min: 0, max: 5 } } });
  const decoding = decoder(gl, custom, "automatic");
  same(decoding.seen(new VertexArray(gl, { program: decoding.program, layout: custom, vertices: { _ID: [5] } })), {
    ID: [5],
  });
});

test("half-float attributes of three.js 0.187 and 0.188 give their values", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  const values = [0.5, -3];
  const attributes = [
    new three.Float16BufferAttribute(values, 1),
    new three187.Float16BufferAttribute(values.map(three187.DataUtils.toHalfFloat), 1),
  ];
  ok(attributes[0].array.constructor !== attributes[1].array.constructor, "the two releases hold other arrays");
  for (const v of attributes) {
    same(seen(new VertexArray(gl, { program, vertices: { v } })).v, values);
    same(seen(new VertexArray(gl, { vertices: { v } }).setProgram(program)).v, values);
  }
});
