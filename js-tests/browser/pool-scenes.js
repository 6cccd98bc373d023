// A pool's copies, models, values in bulk, and order.
import { Layout, MeshPool } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { link, probe, spied } from "../support/gl.js";
import { CELLS, cellsAfter, layoutFrom, newPool, pixelsAfter, quadsIn } from "../support/pool.js";
import { test } from "../support/suite.js";
import { withoutMultiDraw } from "../support/tally.js";

const meshIn = (cells, values = { shift: 0 }, kind = "each") => ({ ...quadsIn(cells, kind), values });
const upTo = (length) => Array.from({ length }, (_, at) => at);

/** A context whose draws and binds are counted. Without multi-draw each range shows as a draw. */
function counting(gl) {
  const calls = [];
  const wrapped = spied(withoutMultiDraw(gl), (name) => calls.push(name));
  const count = (pattern, work) => {
    calls.length = 0;
    work();
    return calls.filter((name) => pattern.test(name)).length;
  };
  return { wrapped, count };
}

test("a copy outlives its original, and no edit of one changes another", (gl) => {
  const { pool } = newPool(gl);
  const first = pool.add(meshIn([1, 2], { shift: 0, more: 100 }));
  const [second, third, fourth] = [10, 20, 30].map((shift) => pool.copy(first, { values: { shift } }));
  const drawn = (ids) => cellsAfter(gl, () => pool.draw(ids));
  same(drawn([fourth, second, second]), [111, 111, 112, 112, 131, 132]);
  pool.remove(first).update(second, quadsIn([5]));
  pool.update(third, { layout: layoutFrom(50) });
  same(drawn(), [115, 131, 132, 171, 172]);
  refused(() => pool.copy(first), "DELETED");
  refused(() => pool.copy(second, { vertices: [] }), "BAD_DATA", "vertices");
  for (const id of [second, third, fourth]) pool.remove(id);
  same(pool.byteLength, 0);
});

test("8,000 copies with a matrix take under 1.1 MB, and give their room back", (gl) => {
  const pool = new MeshPool(gl, { layout: { position: "float32x3" }, perMesh: { model: "mat4" }, elements: "none" });
  const mesh = { vertices: { position: upTo(9) }, values: { model: upTo(16) } };
  const originals = upTo(40).map(() => pool.add(mesh));
  const alone = pool.byteLength;
  const copies = upTo(7960).map((at) => pool.copy(originals[at % 40]));
  ok(pool.byteLength < 1_100_000, `${pool.byteLength} bytes`);
  for (const id of copies) pool.remove(id);
  same(pool.byteLength, alone);
});

test("many copies follow a view that changes, with one draw for each body", (gl) => {
  const { wrapped, count } = counting(gl);
  const { pool } = newPool(wrapped);
  const random = seeded(3);
  const originals = [0, 1, 2].map((cell) => pool.add(meshIn([cell])));
  const ids = upTo(6000).map((at) => pool.copy(originals[at % 3], { values: { shift: at % 500 } }));
  for (const share of [0.5, 0.02, 0.9, 0.9]) {
    const visible = upTo(ids.length).filter(() => random() < share);
    const draw = () => pool.draw(visible.map((at) => ids[at]));
    const wanted = visible.map((at) => (at % 3) + (at % 500)).sort((a, b) => a - b);
    ok(cellsAfter(gl, draw).join() === wanted.join(), `the view of ${share} is drawn`);
    same([count(/^draw/, draw), count(/^tex/, draw)], [3, 0]);
  }
});

test("a copy that comes back into view is drawn, after any number of draws", (gl) => {
  const { pool } = newPool(gl);
  const first = pool.add(meshIn([1]));
  const [second, third] = [1, 2].map((shift) => pool.copy(first, { values: { shift } }));
  for (const absence of [253, 254, 255, 256]) {
    pool.draw([first, third]);
    for (let draws = 0; draws < absence; draws++) pool.draw([first]);
    same(
      cellsAfter(gl, () => pool.draw([second, third])),
      [2, 3],
    );
  }
});

test("copies past the limit are refused, and those at the limit draw", (gl) => {
  const wide = Object.fromEntries(upTo(3).map((at) => [`unused${at}`, { format: "mat4", default: 0 }]));
  const { pool } = newPool(gl, { perMesh: { shift: "uint9", more: { format: "uint32", default: 0 }, ...wide } });
  let last = pool.add(meshIn([7]));
  const copyForEver = () => {
    for (;;) last = pool.copy(last);
  };
  refused(copyForEver, "LIMIT", `holds ${Math.floor(1_400_000 / 16)} copies`);
  pool.update(last, { values: { shift: 2 } });
  same(
    cellsAfter(gl, () => pool.draw([1, last])),
    [7, 9],
  );
});

test("an input may have the name of a variable in the pool's own shader text", (gl) => {
  const names = ["record", "records", "line", "page", "start", "list", "at"];
  const range = { min: 0, max: 255 };
  const layout = Object.fromEntries(names.map((name) => [name, { format: "unorm8", range }]));
  const pool = new MeshPool(gl, { layout, elements: "none", mode: gl.POINTS });
  const { program, capture } = probe(gl, pool.glsl(), { decodes: true });
  const id = pool.copy(pool.add({ vertices: [Object.fromEntries(names.map((name, at) => [name, at]))] }));
  near(Object.values(capture(() => pool.draw([id], { program }))), upTo(names.length), 0.001);
});

test("setValues takes rows or columns of any names, and a bad call changes nothing", (gl) => {
  const { pool } = newPool(gl);
  const first = pool.add(meshIn([0], { shift: 1, more: 100 }));
  const ids = [first, pool.copy(first), pool.add(meshIn([50]))];
  pool.setValues(ids, { shift: Uint16Array.of(2, 3, 4) }).setValues([ids[1]], [{ more: 200 }]);
  pool.setValues([], []);
  refused(() => pool.setValues(ids, { shift: [1, 2] }), "BAD_DATA", "3 ids", "2 rows");
  refused(() => pool.setValues(ids, { shfit: [1, 2, 3] }), "BAD_DATA", "shfit", "shift");
  refused(() => pool.setValues(ids, [{ shift: 1 }, { shift: 1, more: 1 }, { shift: 1 }]), "BAD_DATA", "some rows");
  same(refused(() => pool.setValues([first, 0], { shift: [1, 2] }), "BAD_DATA").row, 1);
  same(refused(() => pool.setValues(ids, { shift: [1, 2, 999] }), "OUT_OF_RANGE").row, 2);
  same(
    cellsAfter(gl, () => pool.draw()),
    [54, 102, 203],
  );
});

test("an ordered pool draws in the order of the ids, or else of adding, copies too", (gl) => {
  const { pool } = newPool(gl, { ordered: true });
  const tagged = (tag) => ({ values: { shift: (CELLS - tag) % CELLS, more: tag } });
  const topmost = (ids) => pixelsAfter(gl, () => pool.draw(ids))[1];
  const [gone, plain] = [1, 2].map((tag) => pool.add({ ...quadsIn([0]), ...tagged(tag) }));
  pool.remove(gone);
  const original = pool.add({ ...quadsIn([0]), ...tagged(3) });
  same(topmost(), 3);
  const copies = [4, 5].map((tag) => pool.copy(original, tagged(tag)));
  same(
    [undefined, [...copies, plain], [plain, copies[1], copies[0]], [...copies, original]].map(topmost),
    [5, 2, 4, 3],
  );
});

test("an ordered pool keeps 1,024 unlike meshes in one buffer", (gl) => {
  const { wrapped, count } = counting(gl);
  const { pool } = newPool(wrapped, { ordered: true });
  const ids = upTo(1024).map((at) => {
    const { vertices, elements } = quadsIn(upTo(1 + (at % 70)));
    const isDense = at % 3 === 0;
    return pool.add({
      vertices,
      elements: isDense ? [...elements, ...elements, ...elements] : elements,
      values: { shift: 0 },
    });
  });
  const last = pool.add(meshIn([400]));
  pool.draw([last]);
  same(
    count(/^bindVertexArray/, () => pool.draw(ids.reverse())),
    count(/^bindVertexArray/, () => pool.draw([last])),
  );
  same(
    cellsAfter(gl, () => pool.draw([last])),
    [400],
  );
});

test("a pool of quads gives back the index list of a large mesh", (gl) => {
  const { pool } = newPool(gl, { elements: "quads" });
  pool.add(meshIn([3], { shift: 0 }, "quads"));
  const before = pool.draw().byteLength;
  for (const quads of [3000, 40_000]) {
    const large = pool.add(meshIn(Array(quads).fill(9), { shift: 0 }, "quads"));
    pool.draw([large]).remove(large);
    ok(pool.byteLength <= before, `${pool.byteLength} bytes are left of ${quads} quads`);
    same(
      cellsAfter(gl, () => pool.draw()),
      [3],
    );
  }
});

test("another layout is refused with the attribute and its difference", (gl) => {
  const pool = new MeshPool(gl, { layout: { a: "unorm8x2", b: "float32" }, elements: "none" });
  const refusal = (layout, ...words) => refused(() => pool.add({ vertices: [], layout }), "TYPE_MISMATCH", ...words);
  same(refusal({ a: "unorm16x2", b: "float32" }, "unorm16x2", "unorm8x2").attribute, "a");
  same(refusal({ a: "unorm8x2" }, "mesh's layout lacks").attribute, "b");
  same(refusal({ a: "unorm8x2", b: "float32", c: "uint8" }, "pool's layout lacks").attribute, "c");
  same(refusal({ b: "float32", a: "unorm8x2" }, "place").attribute, "a");
});

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const MIRROR = [-1, ...IDENTITY.slice(1)];

/** Two triangles, far apart in size and place, which share one list of rows. */
function newModel(mode = WebGL2RenderingContext.TRIANGLES) {
  const layout = new Layout({ unwanted: "uint8", position: "float32x2", shade: "unorm8" });
  const position = [1000, 1000, 3000, 1000, 1000, 5000, 0.1, 0.1, 0.2, 0.1, 0.1, 0.3];
  const vertices = new Uint8Array(layout.pack({ unwanted: upTo(6), position, shade: [1, 1, 1, 0, 0, 0] }));
  const parts = [
    { name: "large", mode, first: 3, count: 3, matrices: [IDENTITY] },
    { name: "small", mode, first: 0, count: 3, matrices: [IDENTITY, MIRROR] },
  ];
  return { layout: layout.toJSON(), vertices, elements: Uint16Array.of(3, 4, 5, 0, 1, 2), parts };
}

const MODEL_LAYOUT = {
  place: { format: "unorm16x2", range: { min: 0, max: 1 }, from: "position" },
  shade: "unorm8x4",
  wet: { format: "uint8", default: 7 },
};

test("addModel winds a mirrored part back", (gl) => {
  for (const elements of ["each", "none"]) {
    const pool = new MeshPool(gl, { layout: MODEL_LAYOUT, perMesh: { side: "sint8" }, elements });
    const program = link(
      gl,
      `#version 300 es\n${pool.glsl()}
      void main() { gl_Position = vec4((decode_place() - 0.1) * vec2(decode_side() * 10, 5), 0, 1); }`,
      "#version 300 es\nout highp vec4 pixel; void main() { pixel = vec4(1); }",
    );
    const [, ...small] = pool.addModel(newModel(), (_, matrix) => ({ side: matrix[0] }));
    gl.enable(gl.CULL_FACE);
    const isSeen = (id) => pixelsAfter(gl, () => pool.draw([id], { program })).includes(255);
    same(small.map(isSeen), [true, true]);
  }
});

test("addModel converts each part, and gives it its own range", (gl) => {
  const pool = new MeshPool(gl, {
    layout: MODEL_LAYOUT,
    perMesh: { side: "sint8" },
    elements: "none",
    mode: gl.POINTS,
  });
  const model = newModel(gl.POINTS);
  const { program, capture } = probe(gl, pool.glsl(), { decodes: true });
  const add = () => pool.addModel(model, (_, matrix) => ({ side: matrix[0] }));
  const check = (ids) => {
    const { place, shade, wet, side } = capture(() => pool.draw(ids, { program, ordered: true }));
    near(place.slice(0, 3), [1000, 1000, 3000, 1000, 1000, 5000], 0.001);
    near(place.slice(3), [0.1, 0.1, 0.2, 0.1, 0.1, 0.3, 0.1, 0.1, 0.2, 0.1, 0.1, 0.3], 1e-6);
    same([shade[0], wet[0], side[3], side[8]].flat(), [1, 0, 0, 1, 7, 1, -1]);
  };
  const first = add();
  ok(first instanceof Uint32Array, "the ids are typed");
  check(first);
  const second = add();
  for (const id of first) pool.remove(id);
  check(second);
  pool.update(second[0], { vertices: [] });
  check(add());
  pool.clear();
  check(add());
});

test("a second addModel stores no rows", (gl) => {
  const { wrapped, count } = counting(gl);
  const pool = new MeshPool(wrapped, { layout: MODEL_LAYOUT });
  const program = link(
    gl,
    `#version 300 es\n${pool.glsl()} void main() { gl_Position = vec4(decode_place(), 0, 1); }`,
    "#version 300 es\nout highp vec4 pixel; void main() { pixel = vec4(1); }",
  );
  const model = newModel();
  const uploads = () => count(/^buffer(Sub)?Data/, () => pool.draw(pool.addModel(model), { program }));
  same([uploads() > 0, uploads(), pool.count], [true, 0, 6]);
});

test("a model that does not fit adds nothing", (gl) => {
  const model = newModel();
  const refusal = (props, given, values, ...wanted) => {
    const pool = new MeshPool(gl, { layout: MODEL_LAYOUT, ...props });
    refused(() => pool.addModel(given, values), ...wanted);
    same([pool.count, pool.byteLength], [0, 0]);
  };
  const withLastPart = (changes) => ({ ...model, parts: [model.parts[0], { ...model.parts[1], ...changes }] });
  refusal({ layout: { normal: "snorm8x3" } }, model, undefined, "TYPE_MISMATCH", "normal", "default");
  refusal({}, withLastPart({ mode: gl.LINES }), undefined, "TYPE_MISMATCH", "small", "LINES");
  refusal({}, withLastPart({ count: 2 }), undefined, "BAD_DATA", "2 indices");
  refusal({}, withLastPart({ count: 9 }), undefined, "DRAW_OUT_OF_RANGE", "small");
  refusal({}, Promise.resolve(model), undefined, "BAD_DATA", "fetchModel");
  refusal({ perMesh: { side: "uint8" } }, model, (_, matrix) => ({ side: matrix[0] }), "OUT_OF_RANGE", "side");
});
