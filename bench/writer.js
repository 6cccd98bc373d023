// Rows that are made one by one in each frame: a RowWriter against a batcher that checks nothing.
import * as library from "vertexpack";
import { createContext, link } from "../js-tests/support/gl.js";
import { lighting, SIDE } from "./pixels.js";

const ROWS = 9000;
const LIT = 1000;
const LAYOUT = { position: "float32x3", color: "unorm8x4" };

const programFor = (gl) =>
  link(
    gl,
    `#version 300 es
    layout(location = 0) in vec3 position; layout(location = 1) in vec4 color; out vec4 tint;
    void main() { gl_Position = vec4(position, 1); gl_PointSize = 1.0; tint = color * 2.0; }`,
    "#version 300 es\nin lowp vec4 tint; out lowp vec4 pixel; void main() { pixel = tint; }",
  );

const middleOf = (pixel) => ((pixel + 0.5) / SIDE) * 2 - 1;

/** A scene's own objects. The shader doubles each colour, so that every pixel that is drawn is white. */
const POINTS = Array.from({ length: ROWS }, (_, row) => {
  const [r, g, b, a] = [3, 5, 7, 11].map((period) => 0.6 + (row % period) / 30);
  return { x: middleOf((row % LIT) % SIDE), y: middleOf(Math.floor((row % LIT) / SIDE)), z: row / ROWS, r, g, b, a };
});

/** An engine compiles `push` for all that it has seen, so the page has seen other widths too. */
function useOtherWidths() {
  for (const width of [2, 5, 12, 20, 28]) {
    const spec = Object.fromEntries(Array.from({ length: width }, (_, at) => [`a${at}`, "float32"]));
    const writer = new library.RowWriter(spec);
    const row = Array.from({ length: width }, (_, at) => at + 0.5);
    for (let count = 0; count < 20_000; count++) writer.push(...row);
    writer.take();
  }
}

function withWriter() {
  useOtherWidths();
  const gl = createContext();
  const writer = new library.RowWriter(LAYOUT);
  const array = new library.VertexArray(gl, {
    program: programFor(gl),
    layout: LAYOUT,
    mode: gl.POINTS,
    usage: "stream",
  });
  return lighting(gl, LIT, () => {
    for (let row = 0; row < ROWS; row++) {
      const { x, y, z, r, g, b, a } = POINTS[row];
      writer.push(x, y, z, r, g, b, a);
    }
    array.setVertices(writer.take()).draw();
  });
}

class Batcher {
  floats = new Float32Array(ROWS * 4);
  bytes = new Uint8Array(this.floats.buffer);
  count = 0;

  push(x, y, z, r, g, b, a) {
    const { floats, bytes } = this;
    const at = this.count++ * 4;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    bytes[at * 4 + 12] = r * 255 + 0.5;
    bytes[at * 4 + 13] = g * 255 + 0.5;
    bytes[at * 4 + 14] = b * 255 + 0.5;
    bytes[at * 4 + 15] = a * 255 + 0.5;
  }
}

function byHand() {
  const gl = createContext();
  const batcher = new Batcher();
  gl.useProgram(programFor(gl));
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 16, 0);
  gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, true, 16, 12);
  for (const location of [0, 1]) gl.enableVertexAttribArray(location);
  return lighting(gl, LIT, () => {
    batcher.count = 0;
    for (let row = 0; row < ROWS; row++) {
      const { x, y, z, r, g, b, a } = POINTS[row];
      batcher.push(x, y, z, r, g, b, a);
    }
    gl.bufferData(gl.ARRAY_BUFFER, batcher.bytes, gl.STREAM_DRAW);
    gl.drawArrays(gl.POINTS, 0, batcher.count);
  });
}

export const writeRows = () => ({ vertexpack: withWriter(), "by hand": byHand() });
