// A pool's values, ranges, errors and room.
import { Layout, MeshPool, VertexArray } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { probe, recorded, spied } from "../support/gl.js";
import { cellsAfter, counter, layoutFrom, newPool, PER_MESH, pixelsAfter, quadsIn } from "../support/pool.js";
import { DISPOSE, test } from "../support/suite.js";

const meshIn = (cells, values = { shift: 0 }) => ({ ...quadsIn(cells), values });

function pointPool(gl, props) {
  const pool = new MeshPool(gl, { elements: "none", mode: gl.POINTS, ...props });
  const { program, capture } = probe(gl, pool.glsl(), { decodes: true });
  pool.setProgram(program);
  return { pool, seen: (ids) => capture(() => pool.draw(ids, { ordered: true })) };
}

test("each mesh's values reach its rows, in every kind of format", (gl) => {
  const perMesh = {
    place: "mat4",
    id: "uint32",
    step: "sint5x2",
    tint: { format: "unorm8x3", default: [1, 1, 1] },
    height: { format: "unorm12", range: { min: 100, max: 4195 } },
  };
  const { pool, seen } = pointPool(gl, { layout: { row: "uint8" }, perMesh });
  const place = Array.from({ length: 16 }, (_, at) => at - 0.5);
  const values = { place, id: 2 ** 32 - 1, step: [-16, 15], height: 107 };
  const first = pool.add({ vertices: { row: [1, 2] }, values });
  const second = pool.add({ vertices: [{ row: 3 }], values: { ...values, id: 7, tint: "#f00" } });
  pool.update(first, { values: { step: [3, -3] } });
  const { height, ...exact } = seen([second, first]);
  near(height, [107, 107, 107], 0.001);
  same(exact, {
    row: [3, 1, 2],
    place: [place, place, place],
    id: [7, 2 ** 32 - 1, 2 ** 32 - 1],
    step: [values.step, [3, -3], [3, -3]],
    tint: [
      [1, 0, 0],
      [1, 1, 1],
      [1, 1, 1],
    ],
  });
});

test("the layouts of fitEach share a pool, and each mesh is decoded with its own range", (gl) => {
  const random = seeded(3);
  const cloud = ([size, start]) => ({
    position: Array.from({ length: 40 }, () => [0, 1, 2].map(() => start + random() * size)),
  });
  const models = [
    [1, -5],
    [30, 100],
    [0, 7],
  ].map(cloud);
  for (const align of [undefined, "bits"]) {
    const layouts = Layout.fitEach(models, { position: { error: 0.001, remap: true } }, { align });
    const { pool, seen } = pointPool(gl, { layout: layouts[0] });
    same(new MeshPool(gl, { layout: layouts[2] }).glsl(), pool.glsl());
    const ids = models.map((vertices, at) => pool.add({ vertices, layout: layouts[at] }));
    near(
      seen(ids).position,
      models.flatMap(({ position }) => position),
      0.00102,
    );
    refused(() => pool.add({ vertices: [], layout: { position: "float32x3" } }), "TYPE_MISMATCH");
  }
});

test("lines are drawn, and no line joins two meshes", (gl) => {
  const { pool } = newPool(gl, { mode: gl.LINES });
  const vertices = { cell: [0, 2], corner: [4, 4] };
  for (const shift of [0, 8]) pool.add({ vertices, elements: [0, 1], values: { shift } });
  const pixels = pixelsAfter(gl, () => pool.draw());
  same(
    [2, 10, 18].map((pixel) => pixels[pixel * 4]),
    [1, 0, 1],
  );
});

test("ordered draws in the order of the ids, across banks", (gl) => {
  const { pool } = newPool(gl);
  const sizes = [1, 5000, 1];
  const ids = sizes.map((size, at) => pool.add(meshIn(Array(size).fill(10 - at), { shift: 0, more: at })));
  for (const order of [
    [0, 1, 2],
    [2, 0, 1],
    [2, 1, 0],
  ]) {
    const pixels = pixelsAfter(gl, () =>
      pool.draw(
        order.map((at) => ids[at]),
        { ordered: true },
      ),
    );
    same(pixels[10 * 8 + 1], order[2]);
  }
});

test("ids that are removed or are none are refused, and nothing is drawn", (gl) => {
  const { pool } = newPool(gl);
  const [kept, gone] = [1, 2].map((cell) => pool.add(meshIn([cell])));
  pool.remove(gone);
  const later = pool.add(meshIn([3]));
  same(
    [kept, gone, later, "1", undefined].map((id) => pool.has(id)),
    [true, false, true, false, false],
  );
  for (const [id, code] of [[gone, "DELETED"], ...[0, 99, 1.5, "1", null, NaN].map((junk) => [junk, "BAD_DATA"])]) {
    refused(() => pool.remove(id), code);
    refused(() => pool.update(id, {}), code);
    same(
      cellsAfter(gl, () => same(refused(() => pool.draw([kept, id]), code).row, 1)),
      [],
    );
  }
  refused(() => pool.draw(kept), "BAD_DATA");
  pool.clear();
  refused(() => pool.draw([kept]), "DELETED");
  same([pool.count, pool.byteLength, pool.add(meshIn([])) > later], [0, 0, true]);
  pool[DISPOSE]();
  pool.delete();
  refused(() => pool.count, "DELETED");
  refused(() => pool.draw(), "DELETED");
});

test("a bad mesh is refused, and changes nothing", (gl) => {
  const { pool } = newPool(gl);
  const id = pool.add(meshIn([1, 2]));
  const { byteLength } = pool;
  const cases = [
    [{ elements: [0, 1, 4] }, "DRAW_OUT_OF_RANGE"],
    [{ elements: Uint16Array.of(0, 1, 0xffff) }, "BAD_DATA"],
    [{ elements: [0, 1] }, "BAD_DATA"],
    [{ values: { shift: 512 } }, "OUT_OF_RANGE"],
    [{ values: { shift: 1, shfit: 1 } }, "BAD_DATA"],
    [{ vertices: { cell: [1] } }, "BAD_DATA"],
    [{ layout: layoutFrom(0, "bits") }, "TYPE_MISMATCH"],
    [{ indices: [] }, "BAD_DATA"],
  ];
  for (const [bad, code] of cases) {
    refused(() => pool.add({ ...meshIn([7]), ...bad }), code);
    refused(() => pool.update(id, { ...meshIn([7], { shift: 9 }), ...bad }), code);
  }
  refused(() => pool.update(id, { vertices: quadsIn([7]).vertices }), "DRAW_OUT_OF_RANGE");
  refused(() => pool.add(quadsIn([7])), "BAD_DATA", "shift");
  refused(() => pool.add({ ...meshIn([7]), elements: undefined }), "BAD_DATA");
  same([cellsAfter(gl, () => pool.draw()), pool.count, pool.byteLength], [[1, 2], 1, byteLength]);
  for (const elements of ["quads", "none"]) {
    const other = newPool(gl, { elements }).pool;
    refused(() => other.add({ vertices: { cell: [1, 1], corner: [0, 1] }, values: { shift: 0 } }), "BAD_DATA");
    refused(() => other.add(meshIn([1, 2, 3])), "BAD_DATA");
  }
});

test("bad props are refused", (gl) => {
  const layout = layoutFrom(0);
  refused(() => new MeshPool(gl, { layout, perMesh: { cell: "float32" } }), "BAD_LAYOUT", "cell");
  refused(() => new MeshPool(gl, {}), "BAD_LAYOUT");
  refused(() => new MeshPool({}, { layout }), "BAD_CONTEXT");
  refused(() => new MeshPool(gl, { layout, textureUnit: 999 }), "LIMIT");
  for (const bad of [{ mode: gl.TRIANGLE_STRIP }, { elements: "some" }, { elements: "quads", mode: gl.LINES }])
    refused(() => new MeshPool(gl, { layout, ...bad }), "BAD_DATA");
});

test("decoders that do not fit are refused, and others serve as any program does", (gl) => {
  const { pool, program } = newPool(gl);
  pool.add(meshIn([1], { shift: 2 }));
  const strangers = [
    { layout: layoutFrom(0, "bits"), perMesh: PER_MESH },
    { layout: layoutFrom(0), perMesh: { ...PER_MESH, shift: "uint10" } },
    { layout: layoutFrom(0), perMesh: { first: "float32", ...PER_MESH } },
  ].map((props) => counter(gl, new MeshPool(gl, props).glsl()));
  for (const stranger of strangers) {
    same(
      cellsAfter(gl, () => refused(() => pool.draw(null, { program: stranger }), "TYPE_MISMATCH")),
      [],
    );
    refused(() => pool.setProgram(stranger).draw(), "TYPE_MISMATCH");
  }
  const array = new VertexArray(gl, { layout: layoutFrom(0), ...quadsIn([1]) });
  refused(() => array.draw({ program }), "TYPE_MISMATCH");
  same(
    cellsAfter(gl, () => pool.draw(null, { program })),
    [3],
  );
  gl.useProgram(null);
  refused(() => pool.setProgram(null).draw(), "BAD_PROGRAM");
  gl.useProgram(counter(gl, pool.glsl()));
  same(
    cellsAfter(gl, () => pool.draw()),
    [3],
  );
});

test("a layout's own decoders serve until a mesh has another range", (gl) => {
  const layout = layoutFrom(0);
  const still = "uint decode_shift() { return 0u; } uint decode_more() { return 0u; }";
  const program = counter(gl, `${layout.glsl({ decode: "constants" })}\n${still}`);
  const pool = new MeshPool(gl, { layout, program });
  pool.add(quadsIn([4]));
  same(
    cellsAfter(gl, () => pool.draw()),
    [4],
  );
  pool.add({ ...quadsIn([9]), layout: layoutFrom(5) });
  refused(() => pool.draw(), "TYPE_MISMATCH");
});

test("room is reused, growth sends nothing again, and a still frame makes few calls", (gl) => {
  let sent = 0;
  const { watched, calls } = recorded(
    spied(gl, (name, args) => {
      if (name === "bufferSubData") sent += args[4];
      if (name === "bufferData") sent += args[1].byteLength ?? 0;
      if (/^(multiD|d)rawElements/.test(name)) same(args[2], gl.UNSIGNED_SHORT);
    }),
  );
  const { pool } = newPool(watched);
  const random = seeded(5);
  const shapes = Array.from({ length: 115 }, (_, at) => meshIn(Array(8 + at).fill(at)));
  const bytesOf = ({ vertices, elements }) => vertices.cell.length * layoutFrom(0).stride + elements.length * 2;
  const anyShape = () => shapes[Math.floor(random() * shapes.length)];
  const liveBytes = () => meshes.reduce((sum, { shape }) => sum + bytesOf(shape), 0);
  const meshes = [];
  const growTo = (count) => {
    while (meshes.length < count) {
      const shape = anyShape();
      const id = pool.add(shape);
      if (meshes.push({ shape, id }) % 10 === 0) pool.draw([id]);
    }
    pool.draw();
  };
  // Only a small pool's first doublings may send old data again.
  growTo(200);
  const bytesOfSmallPool = liveBytes();
  sent = 0;
  growTo(2000);
  const added = liveBytes() - bytesOfSmallPool;
  ok(sent < added * 1.2, `${sent} bytes were sent for ${added}`);
  for (let edit = 0; edit < 6000; edit++) {
    const mesh = meshes[Math.floor(random() * meshes.length)];
    mesh.shape = anyShape();
    pool.update(mesh.id, mesh.shape);
  }
  ok(pool.byteLength <= liveBytes() * 1.45, `${pool.byteLength} bytes hold ${liveBytes()}`);
  const visible = meshes.filter(() => random() < 0.48).map(({ id }) => id);
  pool.draw();
  calls.length = 0;
  pool.draw(visible);
  if (gl.getExtension("WEBGL_multi_draw")) ok(calls.length < 150, `${calls.length} calls: ${calls}`);
  pool.update(visible[0], { values: { shift: 1 } });
  sent = 0;
  pool.draw();
  same(sent, 0);
  for (const { id } of meshes.splice(100)) pool.remove(id);
  ok(pool.byteLength < liveBytes() * 3, `${pool.byteLength} bytes hold ${liveBytes()}`);
});

test("a pool holds 100,000 meshes", (gl) => {
  const { pool } = newPool(gl, { elements: "quads" });
  const vertices = layoutFrom(0).pack(quadsIn([0], "quads").vertices);
  const ids = Array.from({ length: 100_000 }, (_, at) => pool.add({ vertices, values: { shift: at % 500 } }));
  same(
    cellsAfter(gl, () => pool.draw([ids[1], ids[50_002], ids[99_999]])),
    [1, 2, 499],
  );
});
