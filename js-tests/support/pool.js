// Meshes for a pool whose picture counts them: each primitive adds 1 to the pixels of its cell.
import { Layout, MeshPool } from "vertexpack";
import { link } from "./gl.js";

const SIDE = 32;

/** A cell is two pixels side by side, and each triangle of its quad covers one. */
export const CELLS = (SIDE * SIDE) / 2;

export const PER_MESH = { shift: "uint9", more: { format: "uint32", default: 0 } };

/** `cell` runs from `from` to `from + 1023`, so that a mesh which is decoded with another's range lands elsewhere. */
export const layoutFrom = (from, align) =>
  new Layout(
    { cell: { format: align ? "unorm10" : "unorm16", range: { min: from, max: from + 1023 } }, corner: "uint8" },
    { align },
  );

export const counter = (gl, glsl) =>
  link(
    gl,
    `#version 300 es
    ${glsl}
    flat out float tag;
    void main() {
      int cell = (int(round(decode_cell())) + int(decode_shift() + decode_more())) % ${CELLS};
      vec2[5] corners = vec2[](vec2(0, 0), vec2(2, 0), vec2(2, 1), vec2(0, 1), vec2(0.5, 0.5));
      vec2 pixel = vec2(cell * 2 % ${SIDE}, cell * 2 / ${SIDE}) + corners[decode_corner()];
      gl_Position = vec4(pixel / ${SIDE / 2}.0 - 1.0, 0, 1);
      gl_PointSize = 1.0;
      tag = float(decode_more());
    }`,
    "#version 300 es\nflat in highp float tag; out highp vec4 pixel; void main() { pixel = vec4(1, tag, 0, 0) / 255.0; }",
  );

/** The corners of each cell's rows, and the indices of its primitives, by the pool's `elements`. */
const SHAPES = {
  each: { corners: [3, 2, 1, 0], indices: [3, 2, 1, 3, 1, 0] },
  quads: { corners: [0, 1, 2, 3] },
  none: { corners: [0, 1, 2, 0, 2, 3] },
};

/** A quad in each of the cells. */
export function quadsIn(cells, kind = "each") {
  const { corners, indices } = SHAPES[kind];
  const vertices = { cell: cells.flatMap((cell) => corners.map(() => cell)), corner: cells.flatMap(() => corners) };
  return { vertices, elements: indices && cells.flatMap((_, at) => indices.map((index) => at * 4 + index)) };
}

export function newPool(gl, props = {}) {
  const pool = new MeshPool(gl, { layout: layoutFrom(0), perMesh: PER_MESH, ...props });
  const program = counter(gl, pool.glsl());
  return { pool: pool.setProgram(program), program };
}

export function pixelsAfter(gl, draw) {
  const pixels = new Uint8Array(SIDE * SIDE * 4);
  gl.clear(gl.COLOR_BUFFER_BIT);
  draw();
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

/** How many primitives cover each pixel, up to 255. */
export function countsAfter(gl, draw) {
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  return pixelsAfter(gl, draw).filter((_, at) => at % 4 === 0);
}

/** The cells whose quads were drawn, in order, with repeats. Half a quad is NaN. */
export function cellsAfter(gl, draw) {
  const counts = countsAfter(gl, draw);
  const cellAt = (_, cell) => (counts[cell * 2] === counts[cell * 2 + 1] ? Array(counts[cell * 2]).fill(cell) : NaN);
  return Array.from({ length: CELLS }, cellAt).flat();
}
