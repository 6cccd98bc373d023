import { IndexBuffer, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { halves, link, rawBuffer } from "../support/gl.js";
import { feedJunk, methodsLeftOut } from "../support/junk.js";
import { takeWarnings, test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("junk gives only a VertexError or the caller's own exception, and no GL error", (gl) => {
  const program = link(
    gl,
    "#version 300 es\nin mat2 a; in uint b; void main() { gl_Position = vec4(a[0], a[1].x, b); }",
    "#version 300 es\nout lowp vec4 pixel; void main() { pixel = vec4(1); }",
  );
  const witness = triangles(gl);
  const layout = () => ({ a: "mat2", b: { format: "uint8" } });
  const rows = () => [
    { a: [1, 2, 3, 4], b: 1 },
    { a: [1, 2, 3, 4], b: 2 },
  ];
  const props = () => ({
    program,
    layout: layout(),
    vertices: rows(),
    elements: [0, 1],
    attributes: { b: [3, 4] },
    mode: gl.LINES,
  });
  const raw = rawBuffer(gl, new Uint8Array(64));
  const array = new VertexArray(gl, props());
  const buffer = new VertexBuffer(gl, { layout: layout(), data: rows() });
  const indices = new IndexBuffer(gl, { data: [0, 1] });
  const method = (object, name, args) => [{ [name]: (...given) => object[name](...given) }[name], args];
  const calls = [
    [(...args) => new VertexArray(...args).draw().delete(), () => [gl, props()]],
    [
      (...args) => new VertexArray(...args).setProgram(program).delete(),
      () => [gl, { vertices: rows(), instances: { b: [1] }, attributes: { a: [1, 2] } }],
    ],
    [
      (...args) => new VertexBuffer(...args).delete(),
      () => [gl, { data: new Uint8Array(8), accessor: { size: 2, stride: 4 }, usage: "stream" }],
    ],
    method(buffer, "set", () => [rows()]),
    method(buffer, "update", () => [0, { a: [1, 2, 3, 4], b: [1] }]),
    method(buffer, "update", () => [0, { b: [1] }, { only: ["b"] }]),
    method(array, "setAttributes", () => [{ a: [1, 2, 3, 4], b: 7 }]),
    method(buffer, "append", () => [rows()]),
    method(buffer, "clear", () => []),
    // A size that is valid and huge would only be slow.
    [(count) => buffer.resize(Number.isInteger(count) && count > 1e6 && count < 2 ** 31 ? 1 : count), () => [3]],
    [(count) => indices.resize(count), () => [3]],
    [(...args) => new IndexBuffer(...args).delete(), () => [gl, { data: [[0, 1]], capacity: 4, retain: false }]],
    [(...args) => new VertexBuffer(...args).delete(), () => [gl, { layout: layout(), capacity: 4 }]],
    method(indices, "set", () => [[0, 1, -1], { baseVertex: 0 }]),
    method(indices, "update", () => [0, [1], { baseVertex: 1 }]),
    method(indices, "append", () => [[0, 1], { baseVertex: 1 }]),
    method(array, "setElementBuffer", () => [indices, { count: 1 }]),
    [(...args) => VertexArray.drawAll(...args), () => [[array, witness], () => array.describe()]],
    [
      (options) => array.initialize(props()).draw(options),
      () => [
        {
          ranges: [
            { first: 0, count: 1 },
            { first: 1, count: 1 },
          ],
          baseVertex: 0,
          firstInstance: 0,
        },
      ],
    ],
    method(array, "initialize", () => [props()]),
    method(array, "setProgram", () => [program]),
    method(array, "setVertices", () => [rows()]),
    method(array, "setInstances", () => [{ b: [1, 2] }]),
    method(array, "setAttributes", () => [
      { a: [buffer, { divisor: 1 }], b: { data: [1, 2], size: 1, format: "uint16" } },
    ]),
    method(array, "setBuffer", () => ["b", raw, { type: gl.UNSIGNED_BYTE, size: 1, offset: 1, stride: 2, divisor: 0 }]),
    method(array, "setConstant", () => [
      "a",
      [
        [1, 2],
        [3, 4],
      ],
      { size: 2 },
    ]),
    method(array, "setElementBuffer", () => [[0, 1, 1], { type: gl.UNSIGNED_BYTE, count: 2 }]),
    method(array, "setBindingLayout", () => [2, layout(), { divisor: 1 }]),
    method(array, "bindVertexBuffer", () => [2, buffer, 0, 20]),
    // A huge count of constants is a valid draw, and a very long one, so counts come with indices.
    [(options) => array.initialize(props()).draw(options), () => [{ first: 0, count: 2, mode: gl.POINTS, program }]],
    method(array, "bind", () => [program]),
    method(array, "bindForDraw", () => [() => array.describe()]),
  ];
  const INTERNAL = ["edit", "use"];
  same(
    [VertexArray, VertexBuffer, IndexBuffer]
      .flatMap((Class) => methodsLeftOut(Class, calls))
      .filter((name) => !INTERNAL.includes(name)),
    [],
  );
  const check = (round) => {
    array.getDrawParams();
    array.describe();
    if (round % 50 === 0)
      same([gl.getError(), halves(gl, () => witness.draw())], [gl.NO_ERROR, ["red", "red"]], `round ${round}`);
  };
  const rounds = 6000;
  const reenter = () => array.initialize(props()) && buffer.set(rows());
  const refusals = feedJunk({
    seed: 4,
    rounds,
    calls,
    check,
    reenter,
    extras: [gl, raw, buffer, program, array, indices],
  });
  ok(refusals > rounds / 2 && refusals < rounds, `${refusals} refusals leave some calls that work`);
  takeWarnings();
});

test("a getter may delete the array or the buffer that is being filled", (gl) => {
  const deleting = (victim) => [
    {
      get v() {
        return (victim.delete(), 1);
      },
    },
  ];
  const array = new VertexArray(gl, { layout: { v: "uint8" }, vertices: [] });
  const buffer = new VertexBuffer(gl, { layout: { v: "uint8" } });
  refused(() => array.setVertices(deleting(array)), "DELETED");
  refused(() => buffer.append(deleting(buffer)), "DELETED");
});
