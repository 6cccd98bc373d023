import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { probe, rawBuffer, spied } from "../support/gl.js";
import { isWebKit, test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("arrays that share a buffer all see set, update and append", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  for (const retain of [true, false]) {
    const buffer = new VertexBuffer(gl, { layout: { v: "uint16" }, data: { v: [1, 2] }, retain });
    const arrays = [{ vertices: buffer }, { attributes: { v: buffer } }].map(
      (props) => new VertexArray(gl, { program, ...props }),
    );
    const both = (expected) =>
      same(
        arrays.map((array) => seen(array).v),
        [expected, expected],
      );
    both([1, 2]);
    buffer.update(1, [{ v: 7 }]);
    both([1, 7]);
    buffer.append({ v: [8, 9, 10] }).append(buffer.layout.pack({ v: [11] }));
    both([1, 7, 8, 9, 10, 11]);
    same([buffer.count, buffer.byteLength, buffer.layout.unpack(buffer.read()).v], [6, 24, [1, 7, 8, 9, 10, 11]]);
    buffer.set([{ v: 3 }]);
    both([3]);
  }
});

test("updating rows 2 and 900 of 1,000 makes two uploads of one row each", (gl) => {
  const uploads = [];
  const watched = spied(gl, (name, args) => /^buffer(Sub)?Data/.test(name) && uploads.push([name, args[1], args[4]]));
  const { program, seen } = probe(gl, "in vec3 p;");
  const array = new VertexArray(watched, {
    program,
    layout: { p: "float32x3" },
    vertices: { p: new Float32Array(3000) },
  });
  uploads.length = 0;
  array.vertices.update(2, [{ p: [1, 2, 3] }]).update(900, { p: [4, 5, 6] });
  const { p } = seen(array);
  same(uploads, [
    ["bufferSubData", 24, 12],
    ["bufferSubData", 10800, 12],
  ]);
  same([p[1], p[2], p[900], p.length], [[0, 0, 0], [1, 2, 3], [4, 5, 6], 1000]);
});

test("append grows by doubling and keeps its handle", (gl) => {
  let allocated = 0;
  const watched = spied(gl, (name, [, data]) => name === "bufferData" && (allocated += data.byteLength ?? data));
  const buffer = new VertexBuffer(watched, { layout: { v: "uint32" }, usage: "stream" });
  const { handle } = buffer;
  for (let v = 0; v < 1000; v++) buffer.append([{ v }]);
  same(new Uint32Array(buffer.read()), [...Array(1000).keys()]);
  ok(allocated <= 6 * buffer.byteLength && buffer.handle === handle, `${allocated} bytes allocated are linear`);
  gl.bindBuffer(gl.ARRAY_BUFFER, handle);
  same(gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_USAGE), gl.STREAM_DRAW);
});

test("a failed update, append or set leaves the contents whole", (gl) => {
  const buffer = new VertexBuffer(gl, { layout: { v: "uint8" }, data: { v: new Uint8Array(20000).fill(1) } });
  const before = buffer.read();
  const v = [...Array(19999).fill(2), 256];
  for (const edit of [() => buffer.update(0, { v }), () => buffer.append({ v }), () => buffer.set({ v })]) {
    same(refused(edit, "OUT_OF_RANGE").row, 19999);
  }
  refused(() => buffer.update(19999, { v: [1, 2] }), "BAD_DATA", "append");
  refused(() => buffer.set(new Float64Array(2)), "BAD_DATA", "{ v: array }");
  same(buffer.read(), before);
});

test("raw bytes come from views, shared and resizable buffers, and are copied", (gl) => {
  const backings = [new ArrayBuffer(16), new ArrayBuffer(16, { maxByteLength: 64 })];
  if (!isWebKit) backings.push(new SharedArrayBuffer(16));
  for (const backing of backings) {
    const numbers = new Int16Array(backing, 4, 4);
    numbers.set([1, -2, 3, -4]);
    const buffer = new VertexBuffer(gl, { data: numbers, accessor: { size: 2 } });
    buffer.update(1, numbers.subarray(0, 2));
    numbers.fill(0);
    same([new Int16Array(buffer.read()), buffer.count, buffer.layout], [[1, -2, 1, -2], 2, null]);
  }
  refused(() => new VertexBuffer(gl, { data: [1, 2] }), "BAD_DATA", "layout");
});

test("bytes and a stored layout go straight into an array", (gl) => {
  const { program, seen } = probe(gl, "in vec2 p;");
  const original = new Layout({ p: "float16x2" });
  const [layout, vertices] = [Layout.fromJSON(JSON.stringify(original)), original.pack({ p: [1, 2, 3, 4] })];
  const array = new VertexArray(gl, { program, layout, vertices });
  same(seen(array).p, [
    [1, 2],
    [3, 4],
  ]);
  ok(
    array.vertices.layout === layout && array.vertices === array.vertices && array.instances === null,
    "the objects are stable",
  );
  refused(() => new VertexArray(gl, { program, vertices }), "BAD_LAYOUT", "layout");
});

test("the caller's own buffer may be filled after it is attached", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  const own = rawBuffer(gl, 0);
  const array = new VertexArray(gl, { program, attributes: { v: own } });
  gl.bindBuffer(gl.ARRAY_BUFFER, own);
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([1, 2]), gl.STATIC_DRAW);
  same(seen(array).v, [1, 2]);
});

test("an allocation that GL refuses is retried at the exact size, and then is LIMIT", (gl) => {
  const MIB = 2 ** 20;
  const stingy = new Proxy(gl, {
    get: (_, key) => {
      if (typeof gl[key] !== "function") return gl[key];
      const isTooLarge = (size) => key === "bufferData" && (size.byteLength ?? size) > 20 * MIB;
      return (...args) => (isTooLarge(args[1] ?? 0) ? gl.bufferData(args[0], -1, args[2]) : gl[key](...args));
    },
  });
  for (const retain of [true, false]) {
    const buffer = new VertexBuffer(stingy, { data: new Uint8Array(12 * MIB).fill(3), retain });
    buffer.append(Uint8Array.of(4));
    const large = new Uint8Array(21 * MIB);
    const uses = [
      () => buffer.append(large),
      () => buffer.set(large),
      () => buffer.resize(large.length),
      () => new VertexBuffer(stingy, { data: large }),
      () => new IndexBuffer(stingy, { capacity: large.length }),
      () => new VertexArray(stingy, { layout: { v: "uint8" }, vertices: large }),
    ];
    for (const use of uses) refused(use, "LIMIT", "refuses");
    const bytes = new Uint8Array(buffer.read());
    same([bytes.length, bytes[0], bytes.slice(-2)], [12 * MIB + 1, 3, [3, 4]]);
  }
});

test("your own indices are checked again after getDrawParams()", (gl) => {
  const own = rawBuffer(gl, Uint16Array.of(0, 1, 2), gl.ELEMENT_ARRAY_BUFFER);
  const array = triangles(gl, { elements: [own, { type: gl.UNSIGNED_SHORT }] })
    .draw()
    .draw();
  gl.bindBuffer(gl.COPY_WRITE_BUFFER, own);
  gl.bufferSubData(gl.COPY_WRITE_BUFFER, 4, Uint16Array.of(6));
  array.getDrawParams();
  refused(() => array.draw(), "DRAW_OUT_OF_RANGE", "7");
});
