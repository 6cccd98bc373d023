// Other code shares the context.
import { wasmBytes } from "../support/memory.js";
import { VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same, thrownBy } from "../support/assert.js";
import { createContext, GREEN, halves, painter, probe, rawBuffer, RED, spied, TRIANGLES } from "../support/gl.js";
import { DISPOSE, isWebKit, test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

const propsFor = (program) => ({
  program,
  vertices: { position: TRIANGLES },
  elements: [0, 1, 2],
  attributes: { color: RED },
});

function bindingsOf(gl) {
  const names = ["VERTEX_ARRAY", "ARRAY_BUFFER", "ELEMENT_ARRAY_BUFFER", "COPY_READ_BUFFER", "COPY_WRITE_BUFFER"];
  const perLocation = ["BUFFER_BINDING", "ENABLED", "SIZE", "STRIDE", "DIVISOR"].map(
    (name) => gl[`VERTEX_ATTRIB_ARRAY_${name}`],
  );
  return [
    gl.getParameter(gl.CURRENT_PROGRAM),
    ...names.map((name) => gl.getParameter(gl[`${name}_BINDING`])),
    ...[0, 1].flatMap((location) => perLocation.map((query) => gl.getVertexAttrib(location, query))),
    ...[0, 1].map((location) => gl.getVertexAttrib(location, gl.CURRENT_VERTEX_ATTRIB).join()),
  ];
}

test("making and changing B leaves A, or the caller's own VAO, as it was", (gl) => {
  const program = painter(gl);
  const [a, sharedA] = [false, true].map((sharedVao) => new VertexArray(gl, { ...propsFor(program), sharedVao }));
  const indices = rawBuffer(gl, new Uint8Array([3, 4, 5]), gl.ELEMENT_ARRAY_BUFFER);
  for (const bind of [() => a.bind(), () => sharedA.bind(), () => gl.bindVertexArray(gl.createVertexArray())]) {
    for (const sharedVao of [false, true]) {
      const own = rawBuffer(gl, new Float32Array(24));
      bind();
      for (const target of [gl.ARRAY_BUFFER, gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER])
        gl.bindBuffer(target, gl.createBuffer());
      const before = bindingsOf(gl);
      const b = new VertexArray(gl, { ...propsFor(program), sharedVao });
      const steps = [
        () => b.setVertices({ position: [0, 0] }),
        () =>
          b.vertices
            .append({ position: TRIANGLES })
            .update(0, { position: [1, 1] })
            .read(),
        () => b.setElementBuffer([2, 1, 0]).setElementBuffer(indices, { type: gl.UNSIGNED_BYTE }),
        () => b.setConstant("color", GREEN).setBuffer("color", own).bindVertexBuffer(0, own),
        () => [b.getDrawParams(), b.handle, b.setProgram(program), b.initialize(propsFor(program))],
        () => b.delete(),
      ];
      for (const step of steps) {
        step();
        ok(
          bindingsOf(gl).every((value, at) => value === before[at]),
          `nothing changed after ${step}`,
        );
      }
    }
  }
  for (const array of [a, sharedA])
    same(
      halves(gl, () => array.draw()),
      ["red", "empty"],
    );
});

test("raw GL changes the VAO, the program and constants between two draws", (gl) => {
  const program = painter(gl);
  for (const sharedVao of [false, true]) {
    const array = new VertexArray(gl, { ...propsFor(program), sharedVao }).draw();
    gl.bindVertexArray(gl.createVertexArray());
    gl.useProgram(probe(gl, "in float v;").program);
    for (const location of [0, 1]) gl.vertexAttribI4ui(location, 1, 2, 3, 4);
    same(
      halves(gl, () => array.draw()),
      ["red", "empty"],
    );
    ok(gl.getParameter(gl.VERTEX_ARRAY_BINDING) === null, "the draw leaves no VAO bound");

    array.bind();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, null);
    gl.disableVertexAttribArray(gl.getAttribLocation(program, "position"));
    gl.enableVertexAttribArray(9);
    same(
      halves(gl, () => array.draw()),
      ["red", "empty"],
    );
  }
});

test("a repeated draw asks only for the current program, and describe() asks nothing", (gl) => {
  const calls = [];
  const array = new VertexArray(
    spied(gl, (name) => calls.push(name)),
    propsFor(painter(gl)),
  ).draw();
  calls.length = 0;
  array.describe();
  same(calls, []);
  same(
    halves(gl, () => array.draw()),
    ["red", "empty"],
  );
  same(calls, ["getParameter", "bindVertexArray", "vertexAttrib4f", "drawElements", "bindVertexArray"]);
});

test("a debugging proxy works, mixes with the bare context, and may throw", (gl) => {
  let failing;
  const own = new Error("from the proxy");
  const debug = spied(gl, (name) => {
    same(gl.getError(), gl.NO_ERROR, name);
    if (name === failing) throw own;
  });
  const vertices = new VertexBuffer(gl, { layout: { position: "float32x2" }, data: { position: TRIANGLES } });
  const array = new VertexArray(debug, { ...propsFor(painter(gl)), vertices });
  for (failing of ["drawElements", "getParameter", "bindVertexArray"])
    ok(thrownBy(() => array.draw()) === own, failing);
  failing = undefined;
  same(
    halves(gl, () => array.setConstant("color", GREEN).draw()),
    ["green", "empty"],
  );
});

test("1,000 arrays: creates equal deletes, borrowed buffers survive, WASM memory is flat", (gl) => {
  const balance = { Buffer: 0, VertexArray: 0 };
  let created = 0;
  const counted = spied(gl, (name) => {
    const [, verb, kind] = /^(create|delete)(Buffer|VertexArray)$/.exec(name) ?? [];
    if (kind) balance[kind] += verb === "create" ? 1 : -1;
    if (verb === "create") created++;
  });
  const [program, other] = [painter(gl), painter(gl)];
  const raw = rawBuffer(gl, new Float32Array(24));
  const given = new VertexBuffer(gl, { data: new Float32Array(24) });
  let settled;
  for (let round = 0; round < 1000; round++) {
    if (round === 20) settled = wasmBytes();
    const array = new VertexArray(counted, { ...propsFor(program), sharedVao: round % 3 === 0 });
    array.setAttributes({ color: Array(6).fill(RED), spare: raw, more: given }).setElementBuffer([3, 4, 5]);
    array.vertices.append({ position: [0, 0] });
    refused(() => array.setAttributes({ color: Array(6).fill(RED), position: "no" }), "BAD_DATA");
    if (round % 10 === 0) array.draw({ program: other, count: 3 });
    array.delete();
    array[DISPOSE]();
  }
  ok(created >= 3000, "the spy saw the objects");
  same(
    [balance, gl.isBuffer(raw), gl.isBuffer(given.handle), wasmBytes()],
    [{ Buffer: 0, VertexArray: 0 }, true, true, settled],
  );
});

test("what is deleted, or of another context, is a VertexError", (gl) => {
  const program = painter(gl);
  const array = new VertexArray(gl, propsFor(program));
  const buffer = new VertexBuffer(gl, { data: new Float32Array(24) });
  array.setBuffer("color", buffer).draw();
  buffer.delete();
  buffer.delete();
  for (const use of [() => buffer.count, () => buffer.set(new Uint8Array()), () => array.setBuffer("color", buffer)])
    refused(use, "DELETED");
  same(refused(() => array.draw(), "DELETED").attribute, "color");

  const other = createContext();
  refused(() => array.setBuffer("color", new VertexBuffer(other)), "BAD_CONTEXT");
  refused(() => array.setBuffer("color", other.createBuffer()), "BAD_BINDING", "another context");
  refused(() => array.setProgram(painter(other)), "BAD_PROGRAM", "another context");
  const dead = rawBuffer(gl, 4);
  gl.deleteBuffer(dead);
  refused(() => array.setBuffer("color", dead), "BAD_BINDING", "deleted");
  same(
    halves(gl, () => array.setConstant("color", RED).draw()),
    ["red", "empty"],
  );

  const { vertices } = array;
  array.delete();
  for (const use of [() => array.draw(), () => array.handle, () => array.describe(), () => vertices.read()])
    refused(use, "DELETED");
});

test("a WebGL1 context is named as the cause, and the next call works", (gl) => {
  refused(() => new VertexArray(createContext("webgl"), {}), "BAD_CONTEXT", "WebGL1", '"webgl2"');
  refused(() => new VertexBuffer(null), "BAD_CONTEXT", "null");
  same(
    halves(gl, () => new VertexArray(gl, propsFor(painter(gl))).draw()),
    ["red", "empty"],
  );
});

if (!isWebKit) {
  test("an OffscreenCanvas context works", () => {
    const gl = new OffscreenCanvas(32, 32).getContext("webgl2");
    same(
      halves(gl, () => new VertexArray(gl, propsFor(painter(gl))).draw()),
      ["red", "empty"],
    );
  });
}

test("the caller's VAO is never touched, even when it holds deleted indices", (gl) => {
  const [vao, dead] = [gl.createVertexArray(), gl.createBuffer()];
  gl.bindVertexArray(vao);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, dead);
  gl.bindVertexArray(null);
  gl.deleteBuffer(dead);
  gl.bindVertexArray(vao);
  const before = gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING);
  triangles(gl, { elements: [0, 1, 2] }).elements.append(Array(99).fill(0));
  ok(gl.getParameter(gl.VERTEX_ARRAY_BINDING) === vao, "it is still bound");
  ok(gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === before, "it has the indices that it had");
});

test("a call that succeeds neither takes nor leaves a GL error", (gl) => {
  for (const isExposed of [false, true]) {
    for (const pending of [gl.INVALID_ENUM, gl.NO_ERROR]) {
      const own = rawBuffer(gl, new Float32Array(12));
      const array = triangles(gl).setBuffer("position", own).draw();
      if (isExposed) array.bind().unbind();
      gl.deleteBuffer(own);
      if (pending) gl.enable(0);
      array.setConstant("color", GREEN).setConstant("color", [1, 0]).setElementBuffer([0]).getDrawParams();
      same([gl.getError(), gl.getError()], [pending, gl.NO_ERROR]);
      refused(() => array.draw(), "DELETED");
    }
  }
});
