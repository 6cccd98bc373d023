// The calls that a frame makes again and again do only the work that they must.
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { halves, probe, rawBuffer, recorded, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

const pointerCalls = (calls) => calls.splice(0).filter((name) => name.endsWith("Pointer"));

test("a constant that changes form, alone or through setAttributes, makes no pointer call", (gl) => {
  const { program, seen } = probe(gl, "in float v; in vec4 k; in uint n;");
  const { watched, calls } = recorded(gl);
  const array = new VertexArray(watched, { program, vertices: { v: [1] }, attributes: { k: [1, 2, 3, 4], n: 1 } });
  seen(array);
  same(pointerCalls(calls), ["vertexAttribPointer"]);
  same(seen(array.setConstant("k", [5, 6])).k, [[5, 6, 0, 1]]);
  same(seen(array.setConstant("k", Uint8Array.of(255, 0, 0), { normalized: true })).k, [[1, 0, 0, 1]]);
  same(seen(array.setAttributes({ k: "#0f0", n: 7 })), { v: [1], k: [[0, 1, 0, 1]], n: [7] });
  refused(() => array.setAttributes({ k: [9, 9], n: -1 }), "OUT_OF_RANGE", '"n"');
  same(seen(array), { v: [1], k: [[0, 1, 0, 1]], n: [7] });
  same(pointerCalls(calls), []);
});

test("a change after bind() asks isBuffer only of what it binds, and a draw notices a deleted buffer", (gl) => {
  const { watched, calls } = recorded(gl);
  const own = rawBuffer(gl, Float32Array.from(TRIANGLES.flat()));
  const array = triangles(watched).setBuffer("position", own).bind().unbind().draw();
  calls.splice(0);
  same(
    halves(gl, () => array.setElementBuffer([3, 4, 5]).draw().draw({ baseVertex: 0 })),
    ["empty", "red"],
  );
  same(
    halves(gl, () => array.setElementBuffer([0, 1, 2, 0]).draw({ baseVertex: 3, count: 3 })),
    ["empty", "red"],
  );
  ok(!calls.includes("isBuffer"), "nothing waited for the GPU process");
  gl.deleteBuffer(own);
  array.setElementBuffer([0, 1, 2]);
  refused(() => array.draw(), "DELETED", "position");
});

test("a call that fails does not count its buffer as given", (gl) => {
  const [first, second] = [probe(gl, "in float a;"), probe(gl, "in float a; in int c;")];
  const array = new VertexArray(gl, { program: first.program, vertices: [{ a: 1, c: -2 }] });
  const other = new VertexArray(gl, { program: first.program });
  refused(() => other.setBuffer("a", array.vertices, { stride: 3 }), "BAD_ACCESSOR");
  refused(() => other.setAttributes({ a: array.vertices, 99: 1 }), "LIMIT");
  refused(() => new VertexArray(gl, { vertices: array.vertices, elements: "none" }), "BAD_DATA");
  // A buffer that another array reads could not be packed again as integers.
  same(second.seen(array.setProgram(second.program)), { a: [1], c: [-2] });
});

test("WASM objects of 1,500 live shapes stay, once the cache has grown to hold them", (gl) => {
  const { program, seen } = probe(gl, "in float v; in vec4 k;");
  const arrays = Array.from({ length: 1500 }, (_, at) => {
    const layout = new Layout({ v: "float32", [`unread${at}`]: { format: "uint8", default: 0 } });
    return new VertexArray(gl, { program, vertices: new VertexBuffer(gl, { layout }) });
  });
  const frame = (k) => arrays.forEach((array, v) => array.setVertices([{ v }]).setConstant("k", k));
  const frames = () =>
    [
      [1, 2, 3],
      [1, 2],
      [1, 2, 3],
      [1, 2],
    ].forEach(frame);
  frames();
  frames();
  // wasm-bindgen registers each object that it makes.
  const { register } = FinalizationRegistry.prototype;
  let made = 0;
  FinalizationRegistry.prototype.register = function (...args) {
    made++;
    return register.apply(this, args);
  };
  frames();
  const steady = made;
  new Layout({ fresh: "uint8" });
  FinalizationRegistry.prototype.register = register;
  same([steady, made], [0, 1]);
  same(seen(arrays[1234]), { v: [1234], k: [[1, 2, 0, 1]] });
});

test("an explicit zero asks GL for nothing, and nor does each partial draw under retain: false", (gl) => {
  const { watched, calls } = recorded(gl);
  const asked = () => calls.splice(0).filter((name) => /^(getBuffer|getError|isBuffer|isProgram)/.test(name));
  const own = rawBuffer(gl, Uint16Array.of(0, 1, 2), gl.ELEMENT_ARRAY_BUFFER);
  const borrowing = triangles(watched, { elements: [own, { type: gl.UNSIGNED_SHORT }] });
  asked();
  borrowing
    .draw({ count: 0 })
    .draw({ instanceCount: 0 })
    .draw({ ranges: [] })
    .draw({ ranges: [{ first: 0, count: 0 }] });
  same(asked(), []);
  const array = triangles(watched, { elements: [0, 1, 2, 3, 4, 5, 9], retain: false }).draw({ count: 3 });
  same(asked(), ["getBufferSubData"]);
  same(
    halves(gl, () => array.draw({ first: 3, count: 3 }).draw({ count: 3 })),
    ["red", "red"],
  );
  same(asked(), []);
});

test("neither creating an array nor the frame loop waits for the GPU process, and a relink is seen", (gl) => {
  const { program, seen } = probe(gl, "in float v; in float k;", {
    beforeLink: (own) => gl.bindAttribLocation(own, 2, "v"),
  });
  const { watched, calls } = recorded(gl);
  const make = () => new VertexArray(watched, { program, vertices: { v: [1] }, attributes: { k: 2 } });
  const array = make();
  seen(
    array
      .setConstant("k", 3)
      .bindVertexBuffer(0, new VertexBuffer(watched, { layout: { v: "float32" }, data: { v: [4] } })),
  );
  same(
    calls.filter((name) => /^(getBuffer|getError|isBuffer|isProgram|finish)/.test(name)),
    [],
  );
  gl.bindAttribLocation(program, 7, "v");
  gl.linkProgram(program);
  same(seen(make()), { v: [1], k: [2] });
});

test("a constant that is rewritten is checked as the first one was", (gl) => {
  const { program, seen } = probe(gl, "in float v; in uint u; in mat2 m;");
  const array = new VertexArray(gl, { program, vertices: { v: [0] }, attributes: { u: 1, m: [0, 0, 0, 0] } });
  for (const u of [2, 3])
    same(seen(array.setConstant("u", u).setConstant("m", [u, 1, 2, 3])), { v: [0], u: [u], m: [[u, 1, 2, 3]] });
  for (const bad of [-1, 0.5, 2 ** 32]) refused(() => array.setConstant("u", bad), "OUT_OF_RANGE");
  refused(() => array.setConstant("m", [1e39, 0, 0, 0]), "OUT_OF_RANGE");
  same(array.describe().find(({ name }) => name === "u").value, [3, 0, 0, 1]);
  same(seen(array.setConstant("m__LOCATION_1", [8, 9]).setConstant("m", [4, 5, 6, 7])).m, [[4, 5, 6, 7]]);
  same(seen(array.setConstant("u", 6).setProgram(program)).u, [6]);
});
