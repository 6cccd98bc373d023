// Bit rows: packing, fitting and drawing them.
import { Layout, VertexArray } from "vertexpack";
import { createContext, link, pixelAt } from "../js-tests/support/gl.js";
import { LAYOUTS, makeColumns } from "./data.js";

const BITS = { align: "bits" };

const meshColumns = (count) => makeColumns(new Layout(LAYOUTS.mesh), count);

const isNear = (read, wanted, error) => wanted.every((value, at) => Math.abs(read[at] - value) <= error);

/** 14 + 14 + 13 bits of position, 3 × 10 of normal and 2 × 12 of UV, with no check. */
function shifts(words, { position, normal, texCoord }, count) {
  for (let row = 0, at = 0; row < count; row++, at += 3) {
    const x = ((position[at] + 10) * (16383 / 20) + 0.5) | 0;
    const y = ((position[at + 1] + 10) * (16383 / 20) + 0.5) | 0;
    const z = ((position[at + 2] + 10) * (8191 / 20) + 0.5) | 0;
    const nx = ((normal[at] * 511 + 1024.5) | 0) & 1023;
    const ny = ((normal[at + 1] * 511 + 1024.5) | 0) & 1023;
    const nz = ((normal[at + 2] * 511 + 1024.5) | 0) & 1023;
    const u = (texCoord[row * 2] * 4095 + 0.5) | 0;
    const v = (texCoord[row * 2 + 1] * 4095 + 0.5) | 0;
    words[at] = x | (y << 14) | (z << 28);
    words[at + 1] = (z >> 4) | (nx << 9) | (ny << 19) | (nz << 29);
    words[at + 2] = (nz >> 3) | (u << 7) | (v << 19);
  }
}

export function packBitRow(count) {
  const position = { format: "unorm14-14-13", range: { min: -10, max: 10 } };
  const layout = new Layout({ position, normal: "snorm10x3", texCoord: "unorm12x2" }, BITS);
  const columns = meshColumns(count);
  const words = new Int32Array(count * 3);
  const holds = () => Object.entries(layout.unpack(words)).every(([name, read]) => isNear(read, columns[name], 0.0013));
  const filling = (run) => ({ run, check: () => (words.fill(0), run(), holds()) });
  return {
    vertexpack: filling(() => layout.packInto(words, columns)),
    "hand loop": filling(() => shifts(words, columns, count)),
  };
}

const BOUNDS = {
  position: { size: 3, error: 1e-4, relative: true, remap: true },
  normal: { error: 0.005, direction: true },
  texCoord: { error: 1.2e-4 },
};

export function fitBitRow(count) {
  const fitting = (rows, options) => {
    const columns = meshColumns(rows);
    const run = () => Layout.fit(columns, BOUNDS, options);
    return { run, check: () => run().stride === (options ? 12 : 16) };
  };
  return {
    vertexpack: fitting(count, BITS),
    "without bits": fitting(count),
    "ten times the rows": fitting(count * 10, BITS),
  };
}

/** Points, timed until the picture is there. Most are clipped, so that the vertex shader is the work. */
export function drawBitRow(count) {
  const vertices = meshColumns(count);
  const drawing = (options) => {
    const gl = createContext();
    const layout = Layout.fit(vertices, BOUNDS, options);
    const vertex = `#version 300 es
      ${layout.glsl({ decode: "automatic" })}
      out vec4 tint;
      void main() {
        gl_PointSize = 32.0;
        gl_Position = vec4(gl_VertexID == 0 ? vec3(0) : decode_position() * 1000.0, 1);
        tint = vec4(decode_texCoord(), decode_normal().z, 1);
      }`;
    const program = link(
      gl,
      vertex,
      "#version 300 es\nin lowp vec4 tint; out lowp vec4 pixel; void main() { pixel = tint; }",
    );
    const array = new VertexArray(gl, { program, layout, vertices, mode: gl.POINTS });
    const run = () => (array.draw(), pixelAt(gl, 0, 0));
    return {
      run,
      check: () =>
        isNear(
          run(),
          [...vertices.texCoord.subarray(0, 2)].map((part) => part * 255),
          1,
        ),
    };
  };
  return { vertexpack: drawing(BITS), "plain formats": drawing() };
}
