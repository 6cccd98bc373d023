// The vertex set-up of usual tutorial programs, in raw GL and in the library's shortest form.
import { VertexArray } from "vertexpack";
import { ok, same, thrownBy } from "../support/assert.js";
import { link, rawBuffer } from "../support/gl.js";
import { pixelsAfter } from "../support/pool.js";
import { test } from "../support/suite.js";

const CORNERS = [-0.9, -0.9, 0.9, -0.9, 0, 0.9];
const QUAD = [-0.8, -0.8, 0.8, -0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8, 0.8];
const COLOURS = Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255);
/** -1, -1, 1, -1, 0 and 1. */
const HALVES = Uint16Array.of(0xbc00, 0xbc00, 0x3c00, 0xbc00, 0, 0x3c00);
const MATRICES = [-0.5, 0.5].flatMap((x) => [0.4, 0, 0, 0, 0, 0.4, 0, 0, 0, 0, 1, 0, x, 0, 0, 1]);
const JOINTS = Uint8Array.of(0, 1, 0, 0, 1, 2, 0, 0, 2, 0, 0, 0);
const WEIGHTS = [0.5, 0.5, 0, 0, 0.25, 0.75, 0, 0, 1, 0, 0, 0];
const sized = (data, size) => ({ data, size });

/**
 * `raw` gets a function that points an input at new data, and draws. `shortest` is the props and the options of a
 * first try. Where that is refused, `advice` has the words of the message, and `advised` what they lead to.
 */
const TUTORIALS = {
  "flat xyz into a vec4": {
    shader: "in vec4 position; void main() { gl_Position = position; tint = vec4(1); }",
    raw: (gl, point) => (point("position", [-1, -1, 0, 1, -1, 0, 0, 1, 0], 3), gl.drawArrays(gl.TRIANGLES, 0, 3)),
    shortest: [{ vertices: { position: [-1, -1, 0, 1, -1, 0, 0, 1, 0] } }],
  },
  "a flat quad into a vec4": {
    shader: "in vec4 position; void main() { gl_Position = position; tint = vec4(1); }",
    raw: (gl, point) => (point("position", QUAD, 2), gl.drawArrays(gl.TRIANGLES, 0, 6)),
    shortest: [{ vertices: { position: QUAD } }],
    advice: "{ data, size }",
    advised: [{ vertices: { position: sized(QUAD, 2) } }],
  },
  "byte colours": {
    shader: "in vec2 position; in vec4 color; void main() { gl_Position = vec4(position, 0, 1); tint = color; }",
    raw(gl, point) {
      point("position", CORNERS, 2);
      point("color", COLOURS, 3, { type: gl.UNSIGNED_BYTE, normalized: true });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
    shortest: [{ vertices: { position: CORNERS, color: COLOURS } }],
    advice: "unorm8x3",
    advised: [
      { layout: { position: "float32x2", color: "unorm8x3" }, vertices: { position: CORNERS, color: COLOURS } },
    ],
  },
  "half floats": {
    shader: "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); tint = vec4(1); }",
    raw: (gl, point) => (point("position", HALVES, 2, { type: gl.HALF_FLOAT }), gl.drawArrays(gl.TRIANGLES, 0, 3)),
    shortest: [{ layout: { position: "float16x2" }, vertices: { position: HALVES } }],
    advice: '{ data, format: "float16x2" }',
    advised: [{ layout: { position: "float16x2" }, vertices: { position: { data: HALVES, format: "float16x2" } } }],
  },
  "an instanced mat4": {
    shader:
      "in vec2 position; in mat4 model; void main() { gl_Position = model * vec4(position, 0, 1); tint = vec4(1); }",
    raw(gl, point) {
      point("position", CORNERS, 2);
      for (const column of [0, 1, 2, 3]) point("model", MATRICES, 4, { column, stride: 64, divisor: 1 });
      gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, 2);
    },
    shortest: [{ attributes: { position: CORNERS, model: MATRICES } }],
    advice: "divisor",
    advised: [{ attributes: { position: CORNERS, model: { data: MATRICES, divisor: 1 } } }],
  },
  "skinning with a uvec4": {
    shader: `in vec4 position, weights; in uvec4 joints;
      void main() { gl_Position = position; gl_Position.x += dot(vec4(joints), weights) / 8.0; tint = weights; }`,
    raw(gl, point) {
      point("position", CORNERS, 2);
      point("weights", WEIGHTS, 4);
      point("joints", JOINTS, 4, { type: gl.UNSIGNED_BYTE, isInteger: true });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
    shortest: [{ vertices: { position: CORNERS, weights: WEIGHTS, joints: JOINTS } }],
  },
  "constants alone": {
    shader:
      "in vec4 position; in float size; void main() { gl_Position = position; gl_PointSize = size; tint = vec4(1); }",
    raw(gl, _, program) {
      gl.vertexAttrib2f(gl.getAttribLocation(program, "position"), 0.5, 0);
      gl.vertexAttrib1f(gl.getAttribLocation(program, "size"), 6);
      gl.drawArrays(gl.POINTS, 0, 1);
    },
    shortest: [{ attributes: { position: [0.5, 0], size: 6 }, mode: 0 }],
    advice: "count",
    advised: [{ attributes: { position: [0.5, 0], size: 6 }, mode: 0 }, { count: 1 }],
  },
};

function pointerFor(gl, program) {
  return (name, data, size, { type = gl.FLOAT, normalized, isInteger, column = 0, stride = 0, divisor = 0 } = {}) => {
    const location = gl.getAttribLocation(program, name) + column;
    gl.bindBuffer(gl.ARRAY_BUFFER, rawBuffer(gl, Array.isArray(data) ? Float32Array.from(data) : data));
    if (isInteger) gl.vertexAttribIPointer(location, size, type, stride, 0);
    else gl.vertexAttribPointer(location, size, type, normalized, stride, column * 16);
    gl.vertexAttribDivisor(location, divisor);
    gl.enableVertexAttribArray(location);
  };
}

for (const [title, { shader, raw, shortest, advice, advised = shortest }] of Object.entries(TUTORIALS)) {
  test(title, (gl) => {
    const paint = "#version 300 es\nin lowp vec4 tint; out lowp vec4 pixel; void main() { pixel = tint; }";
    const program = link(gl, `#version 300 es\nout vec4 tint;\n${shader}`, paint);
    const draw = (props, options) => new VertexArray(gl, { program, ...props }).draw(options);
    if (advice) ok(thrownBy(() => draw(...shortest)).message.includes(advice), `the refusal names ${advice}`);
    const ours = pixelsAfter(gl, () => draw(...advised));
    gl.bindVertexArray(gl.createVertexArray());
    const wanted = pixelsAfter(gl, () => raw(gl, pointerFor(gl, program), program));
    ok(wanted.some(Boolean), "raw GL draws something");
    same(ours, wanted);
  });
}
