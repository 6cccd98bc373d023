// What only Direct3D gets wrong. These tests hold on every system, so they notice a return of the cause there too.
import { Layout, MeshPool, VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { probe, spied } from "../support/gl.js";
import { cellsAfter, newPool, quadsIn } from "../support/pool.js";
import { test } from "../support/suite.js";

test("a pool's GLSL declares its inputs before it mentions gl_VertexID", (gl) => {
  for (const align of [4, "bits"]) {
    const text = new MeshPool(gl, {
      layout: new Layout({ a: "uint8", b: "mat2" }, { align }),
      perMesh: { c: "uint8" },
    }).glsl();
    const lastInput = text.lastIndexOf(" in highp ");
    ok(lastInput >= 0 && lastInput < text.indexOf("gl_VertexID"), text);
  }
});

test("an input that would hide what a pool's GLSL needs is refused", (gl) => {
  const glslWith = (name) => new MeshPool(gl, { layout: { [name]: "float32" }, perMesh: { c: "snorm8" } }).glsl();
  for (const name of ["texelFetch", "floatBitsToInt", "max", "vertexpack_bank"]) {
    same(refused(() => glslWith(name), "BAD_LAYOUT", "Rename").attribute, name);
  }
  for (const name of ["page", "group", "at", "starts"]) probe(gl, glslWith(name), { decodes: true });
});

test("no bank has a hint that makes gl_VertexID count from elsewhere", (gl) => {
  for (const elements of ["each", "quads"]) {
    const { pool } = newPool(gl, { elements });
    const shifts = [10, 20, 30, 40, 50, 60, 70, 80];
    const ids = shifts.map((shift) => pool.add({ ...quadsIn([0], elements), values: { shift } }));
    same(
      cellsAfter(gl, () => pool.draw(ids.toReversed())),
      shifts,
    );
  }
  const hints = [];
  const watched = spied(gl, (name) => {
    if (name === "vertexAttribPointer") hints.push(gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_USAGE));
  });
  const { pool } = newPool(watched);
  pool.add({ ...quadsIn([0]), values: { shift: 0 } });
  pool.draw();
  same(hints.at(-1), gl.DYNAMIC_COPY);
});

const TURNS = [
  [1, 2, 3, 4],
  [0, 100, 7, 1],
];

test("fit gives a matrix of whole numbers a format that a mat input reads", (gl) => {
  const { program, seen } = probe(gl, "in mat2 turn;");
  for (const [align, sign] of [
    [4, 1],
    [1, 1],
    [1, -1],
  ]) {
    const vertices = TURNS.map(([a, b, c, d]) => ({
      turn: [
        [a, b * sign],
        [c, d],
      ],
    }));
    const layout = Layout.fit(vertices, {}, { align });
    same(
      seen(new VertexArray(gl, { program, layout, vertices })).turn,
      vertices.map(({ turn }) => turn.flat()),
    );
  }
});

test("a mat input refuses integer formats, however they come", (gl) => {
  const { program, seen } = probe(gl, "layout(location = 0) in mat2 turn;");
  const layout = { turn: { format: "uint8x2", columns: 2 } };
  const raw = new VertexBuffer(gl, { data: Int16Array.from(TURNS.flat()) });
  for (const props of [
    { layout, vertices: { turn: TURNS } },
    { attributes: { turn: { data: TURNS, format: "sint16x2" } } },
    { attributes: { turn: raw } },
    { attributes: { turn__LOCATION_0: [raw, { size: 2 }], 1: [1, 2] } },
  ]) {
    refused(() => new VertexArray(gl, { program, ...props }), "TYPE_MISMATCH", "Windows", "turn");
  }
  refused(() => seen(new VertexArray(gl, { layout, vertices: { turn: TURNS } })), "TYPE_MISMATCH", "Windows");
});

test("a stored matrix of integers draws through its decoder", (gl) => {
  for (const format of ["uint8x2", "sint16x2", "uint32x2"]) {
    const layout = Layout.fromJSON(new Layout({ id: "uint8", turn: { format, columns: 2 } }).toJSON());
    const vertices = layout.pack({ id: [1, 2], turn: TURNS });
    const { program, seen } = probe(gl, layout.glsl({ decode: "constants" }), { decodes: true });
    for (const own of [program, undefined]) {
      same(seen(new VertexArray(gl, { program: own, layout, vertices })), { id: [1, 2], turn: TURNS });
    }
    const constant = new VertexArray(gl, { program, vertices: { id: [1] }, attributes: { turn: TURNS[1] } });
    same(seen(constant).turn, [TURNS[1]]);
    const pool = new MeshPool(gl, { layout, elements: "none", mode: gl.POINTS });
    const pooled = probe(gl, pool.glsl(), { decodes: true });
    pool.setProgram(pooled.program).add({ vertices });
    same(pooled.capture(() => pool.draw()).turn, TURNS);
  }
});
