// Uploads that wait for the draw, and the option `only`.
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { feedBack, link, lossOf, probe, recorded, spied } from "../support/gl.js";
import { wasmBytes } from "../support/memory.js";
import { test } from "../support/suite.js";
import { tally } from "../support/tally.js";

const uploadsIn = (calls) => calls.splice(0).filter((name) => /^buffer(Sub)?Data/.test(name)).length;

test("a frame of appends is one upload for each buffer", (gl) => {
  const { watched, calls } = recorded(gl);
  const { program, counted } = tally(gl);
  const vertices = new VertexBuffer(watched, { layout: { cell: "uint16" }, capacity: 500 });
  const elements = new IndexBuffer(watched, { capacity: 500 });
  const array = new VertexArray(watched, { program, vertices, elements, attributes: { shift: 0 }, mode: gl.POINTS });
  for (const count of [300, 200]) {
    const cells = Array.from({ length: count }, (_, at) => at + count);
    uploadsIn(calls);
    vertices.clear();
    elements.clear();
    for (const cell of cells) {
      elements.append([0], { baseVertex: vertices.count });
      vertices.append([{ cell }]);
    }
    same(uploadsIn(calls), 0);
    same([counted(() => array.draw()), uploadsIn(calls)], [cells, 2]);
  }
});

test("once raw GL can reach a buffer, it holds every edit at once", (gl) => {
  const { program, seen } = probe(gl, "layout(location = 0) in float v;");
  const reaches = {
    "its handle": (array) => array.vertices.handle,
    "the array's handle": (array) => (gl.bindVertexArray(array.handle), boundBuffer()),
    bind: (array) => (array.bind(), boundBuffer()),
  };
  const boundBuffer = () => gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING);
  for (const [name, reach] of Object.entries(reaches)) {
    const array = new VertexArray(gl, { program, vertices: { v: [1, 2] } });
    same(seen(array).v, [1, 2]);
    array.vertices.update(0, { v: [3] });
    const handle = reach(array);
    array.vertices.update(1, { v: [4] });
    const read = new Float32Array(2);
    gl.bindBuffer(gl.COPY_READ_BUFFER, handle);
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, read);
    same(read, [3, 4], name);
  }
});

test("edits that still wait survive a loss of the context", async (gl) => {
  const { lose, restore } = lossOf(gl);
  const buffer = new VertexBuffer(gl, { layout: { v: "float32" }, data: { v: [1, 2] } });
  buffer.update(0, { v: [3] }).append({ v: [4] });
  await lose().then(restore);
  same(new Float32Array(buffer.read()), [3, 2, 4]);
});

const layout = new Layout({ a: "float32", b: "uint8x3", c: "sint16" });
const ROWS = [1, 2, 3].map((a) => ({ a, b: [a, a, a], c: -a }));

test("only writes the attributes that it names", (gl) => {
  const { program, seen } = probe(gl, "in float a; in uvec3 b; in int c;");
  for (const retain of [true, false]) {
    const vertices = new VertexBuffer(gl, { layout, data: ROWS, retain });
    const array = new VertexArray(gl, { program, vertices });
    vertices.update(1, { b: [4, 5, 6, 7, 8, 9] }, { only: ["b"] });
    vertices.update(0, [{ a: 50, b: "not read", c: 60 }], { only: ["c", "a"] });
    refused(() => vertices.update(0, { d: [1] }, { only: ["d"] }), "BAD_DATA", '"d"', "a, b, c");
    refused(() => vertices.update(2, { a: [1, 2] }, { only: ["a"] }), "BAD_DATA", "past");
    refused(() => vertices.update(0, { c: [1, 1e6] }, { only: ["c"] }), "OUT_OF_RANGE");
    refused(() => vertices.update(0, new Uint8Array(12), { only: ["a"] }), "BAD_DATA");
    const { a, b, c } = seen(array);
    same(
      [a, b.flat(), c],
      [
        [50, 2, 3],
        [1, 1, 1, 4, 5, 6, 7, 8, 9],
        [60, -2, -3],
      ],
    );
  }
});

test("only keeps what the GPU wrote beside it", (gl) => {
  const source = "#version 300 es\nout vec2 pair; void main() { pair = vec2(7, 8); gl_PointSize = 1.0; }";
  const writer = link(gl, source, undefined, (own) => gl.transformFeedbackVaryings(own, ["pair"], gl.SEPARATE_ATTRIBS));
  const buffer = new VertexBuffer(gl, { layout: { x: "float32", y: "float32" }, data: new ArrayBuffer(16) });
  feedBack(gl, writer, buffer.handle, () => gl.drawArrays(gl.POINTS, 0, 2));
  same(new Float32Array(buffer.update(1, { y: [9] }, { only: ["y"] }).read()), [7, 8, 7, 9]);
});

test("only works on data that came before its program", (gl) => {
  const { program, seen } = probe(gl, "in float a; in int c;");
  const array = new VertexArray(gl, { vertices: ROWS });
  array.vertices.update(1, { c: [5] }, { only: ["c"] });
  same(seen(array.setProgram(program)), { a: [1, 2, 3], c: [-1, 5, -3] });
});

test("WASM memory stays flat over 100,000 arrays of changing shapes", (gl) => {
  const { program, seen } = probe(gl, "in mat2 m;");
  const attributes = { m: { data: [1, 2], format: "float16" } };
  const drawn = () => seen(new VertexArray(gl, { program, attributes })).m;
  let settled;
  same(drawn(), [[1, 0, 2, 0]]);
  for (let round = 0; round < 100_000; round++) {
    if (round === 10_000) settled = wasmBytes();
    // Each new name is a new layout and a new value. The others find theirs in the pool.
    const name = `a${round % 10 === 0 ? round : round % 100}`;
    new VertexArray(gl, { layout: { [name]: `float32x${2 + (round % 3)}` }, attributes: { 5: [1, 2] } }).delete();
  }
  same(drawn(), [[1, 0, 2, 0]], "a layout that had to make room comes back");
  ok(wasmBytes() <= settled + 65536, `${wasmBytes()} bytes are no more than ${settled}`);
});

test("a large buffer grows without sending its rows again, and keeps the edits that waited", (gl) => {
  let sent = 0;
  const watched = spied(gl, (name, args) => {
    if (name === "bufferSubData") sent += args[4];
    if (name === "bufferData") sent += args[1].byteLength ?? 0;
  });
  const id = Uint32Array.from({ length: 50_000 }, (_, at) => at);
  const vertices = new VertexBuffer(watched, { layout: { id: "uint32" }, data: { id } });
  const indices = new IndexBuffer(watched, { data: id });
  for (const buffer of [vertices, indices]) buffer.read();
  sent = 0;
  vertices.update(1, { id: [7] }).append({ id: [8] });
  indices.update(1, [7]).append([8]);
  for (const numbers of [new Uint32Array(vertices.read()), indices.read()]) {
    same([numbers.length, numbers[1], numbers[49_999], numbers[50_000]], [50_001, 7, 49_999, 8]);
  }
  same(sent, 12);
});
