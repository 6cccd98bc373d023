// Buffers that grow and shrink, and the IndexBuffer.
import { IndexBuffer, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { createContext, halves, pixelAt, probe, rawBuffer, recorded, TRIANGLES } from "../support/gl.js";
import { DISPOSE, test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("capacity reserves rows, resize keeps the first, and stale rows never return", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  for (const retain of [true, false]) {
    const buffer = new VertexBuffer(gl, { layout: { v: "uint8" }, data: { v: [1, 2, 3] }, capacity: 8, retain });
    const array = new VertexArray(gl, { program, vertices: buffer });
    const expect = (rows, capacity) =>
      same([seen(array).v, buffer.count, buffer.capacity], [rows, rows.length, capacity]);
    expect([1, 2, 3], 8);
    buffer.resize(1);
    expect([1], 8);
    refused(() => seen(array, { count: 2 }), "DRAW_OUT_OF_RANGE");
    buffer.resize(3);
    expect([1, 0, 0], 8);
    buffer.resize(9).clear();
    expect([], 16);
    buffer.set([]).append({ v: [4] });
    expect([4], 8);
  }
  const raw = new VertexBuffer(gl, { accessor: { size: 2 }, capacity: 5 }).append(Float32Array.of(1, 2));
  same([raw.count, raw.capacity, raw.resize(2).byteLength], [1, 5, 16]);
});

test("indices widen in the middle of an append, with their restarts, for every array", (gl) => {
  const position = new Float32Array(70003 * 2);
  position.set(TRIANGLES.slice(0, 3).flat());
  position.set(TRIANGLES.slice(3).flat(), 70000 * 2);
  for (const retain of [true, false]) {
    const elements = new IndexBuffer(gl, { data: [0, 1, 2], capacity: 6, retain });
    const arrays = [false, true].map((sharedVao) =>
      triangles(gl, { vertices: { position }, elements, mode: gl.TRIANGLE_STRIP, sharedVao }).draw(),
    );
    const { handle } = elements;
    elements.append(Uint8Array.of(255), { baseVertex: 9 });
    same(elements.type, gl.UNSIGNED_SHORT);
    // The first index that needs 32 bits comes in a later chunk.
    elements.append([...Array(20000).fill(-1), 0, 1, 2], { baseVertex: 70000 });
    const read = elements.read();
    same(
      [elements.type, read.slice(0, 5), read.slice(-4)],
      [gl.UNSIGNED_INT, [0, 1, 2, 2 ** 32 - 1, 2 ** 32 - 1], [2 ** 32 - 1, 70000, 70001, 70002]],
    );
    ok(elements.handle === handle, "the handle is kept");
    for (const array of arrays)
      same(
        [halves(gl, () => array.draw()), pixelAt(gl, 0, -0.3)],
        [
          ["red", "red"],
          [0, 0, 0, 0],
        ],
      );
  }
});

test("an update that raises the largest index is refused at the next draw, until one lowers it", (gl) => {
  for (const retain of [true, false]) {
    const elements = new IndexBuffer(gl, { data: [0, 1, 2, 3, 4, 5], retain });
    const array = triangles(gl, { elements }).draw().draw();
    elements.update(5, [6]);
    refused(() => array.draw(), "DRAW_OUT_OF_RANGE", "7");
    same(
      halves(gl, () => array.draw({ count: 3 })),
      ["red", "empty"],
    );
    elements.update(5, [2], { baseVertex: 3 });
    same(
      halves(gl, () => array.draw()),
      ["red", "red"],
    );
    elements.append([99]).resize(3);
    same([halves(gl, () => array.draw()), array.getDrawParams().indexCount], [["red", "empty"], 3]);
    same(elements.resize(5).read(), [0, 1, 2, 0, 0]);
  }
});

test("setElementBuffer refills what the array made, and never what it was given", (gl) => {
  const { watched, calls } = recorded(gl);
  const array = triangles(watched, { elements: [0, 1, 2] }).draw();
  const made = array.elements;
  calls.length = 0;
  same(
    halves(gl, () =>
      array
        .setElementBuffer([3, 4, 5])
        .setAttributes({ elements: Uint8Array.of(3, 4, 5) })
        .draw(),
    ),
    ["empty", "red"],
  );
  same(
    [calls.filter((name) => /^(create|delete)/.test(name)), array.elements === made, made.read()],
    [[], true, [3, 4, 5]],
  );
  refused(() => array.setAttributes({ elements: [0], color: [1, 2, 3, 4, 5] }), "BAD_DATA");
  same(made.append([300, -1]).read(), [3, 4, 5, 300, 65535]);

  const given = new IndexBuffer(gl, { data: [0, 1, 2] });
  ok(array.setElementBuffer(given).elements === given, "it shows what it was given");
  same([array.setElementBuffer([5]).elements.read(), given.read()], [[5], [0, 1, 2]]);
  const own = rawBuffer(gl, 6, gl.ELEMENT_ARRAY_BUFFER);
  same(
    [array.setElementBuffer(own, { type: gl.UNSIGNED_SHORT }).elements, array.setElementBuffer(null).elements],
    [null, null],
  );
  array.setElementBuffer(given).delete();
  refused(() => made.count, "DELETED");
  same(given.count, 3);
});

test("a batcher makes no GL object after its first frame", (gl) => {
  const { watched, calls } = recorded(gl);
  const array = triangles(watched, { vertices: [], layout: { position: "float32x2" }, elements: [] });
  const frame = () => {
    const { vertices, elements } = array;
    vertices.clear();
    elements.clear();
    for (let at = 0; at < 200; at++) {
      elements.append([0, 1, 2], { baseVertex: vertices.count });
      vertices.append({ position: at < 199 ? TRIANGLES.slice(0, 3) : TRIANGLES.slice(3) });
    }
    array.draw();
  };
  frame();
  calls.length = 0;
  same([halves(gl, frame), calls.filter((name) => /^(create|bufferData)/.test(name))], [["red", "red"], []]);
});

test("bad input is refused, and changes nothing", (gl) => {
  const vertices = new VertexBuffer(gl, { layout: { v: "uint8" }, data: { v: [1] } });
  const elements = new IndexBuffer(gl, { data: [4, 5] });
  for (const size of [-1, 0.5, NaN, "2", undefined]) {
    for (const use of [() => vertices.resize(size), () => elements.resize(size), () => elements.update(size, [1])])
      refused(use, "BAD_DATA");
  }
  for (const capacity of [-1, 1.5]) refused(() => new IndexBuffer(gl, { capacity }), "BAD_DATA", "capacity");
  const huge = 2 ** 31;
  const large = [
    () => vertices.resize(huge),
    () => elements.resize(huge),
    () => new IndexBuffer(gl, { capacity: huge }),
    () => new VertexBuffer(gl, { capacity: huge }),
  ];
  for (const use of large) refused(use, "LIMIT");
  same(refused(() => elements.append([0, 1], { baseVertex: 2 ** 32 - 2 }), "OUT_OF_RANGE", "baseVertex").row, 1);
  refused(() => elements.update(1, [70000, 1]), "BAD_DATA", "append");
  refused(() => elements.set([1, 0.5]), "OUT_OF_RANGE");
  same([vertices.read(), elements.read(), elements.type], [[1, 0, 0, 0], [4, 5], gl.UNSIGNED_SHORT]);

  const array = triangles(gl, { elements });
  refused(() => array.setElementBuffer(new IndexBuffer(createContext())), "BAD_CONTEXT");
  refused(() => array.setBuffer("color", elements), "BAD_BINDING", "IndexBuffer");
  refused(() => array.setElementBuffer(vertices), "BAD_DATA", "VertexBuffer");
  elements[DISPOSE]();
  elements.delete();
  for (const use of [() => elements.append([1]), () => array.draw(), () => array.setElementBuffer(elements)])
    refused(use, "DELETED");
});
