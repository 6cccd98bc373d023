// The page's side of scenes.test.js: what the shader gets from a module's `draw()`.
import { ok, same } from "../support/assert.js";

const gl = document.createElement("canvas").getContext("webgl2");
gl.enable(gl.RASTERIZER_DISCARD);

function link(glsl) {
  const program = gl.createProgram();
  const hasNormal = glsl.includes("decode_normal");
  const vertexShader = `${glsl} out vec3 place_, normal_; void main() {
    place_ = vec3(decode_position()); normal_ = ${hasNormal ? "vec3(decode_normal())" : "vec3(0)"};
    gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }`;
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertexShader],
    [gl.FRAGMENT_SHADER, "void main() {}"],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    ok(gl.getShaderParameter(shader, gl.COMPILE_STATUS), gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.transformFeedbackVaryings(program, ["place_", "normal_"], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  return program;
}

/** The place and the normal of each of the first `count` rows, under the uniforms as they stand. */
function captured(count) {
  const [buffer, got] = [gl.createBuffer(), new Float32Array(count * 6)];
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, got.byteLength, gl.STREAM_COPY);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, count);
  gl.endTransformFeedback();
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, got);
  gl.deleteBuffer(buffer);
  return got;
}

/**
 * Transform feedback takes no indices. So each draw call of the module is answered by capturing all rows in the state
 * that it has set, and picking those that it names. Gives, for `draw()` and then for `draw(part)` of the first part, a
 * list of draws: the mode, whether the front is clockwise, and six numbers for each corner.
 */
export async function readBack(module) {
  const { indices } = await module.fetchBytes();
  let draws;
  const record = (mode, first, count) => {
    const rows = captured(module.vertexCount);
    const cornerAt = (_, at) => [...rows.subarray((indices?.[first + at] ?? first + at) * 6).subarray(0, 6)];
    draws.push({
      mode,
      isClockwise: gl.getParameter(gl.FRONT_FACE) === gl.CW,
      corners: Array.from({ length: count }, cornerAt),
    });
  };
  const recorders = {
    drawArrays: record,
    drawElements: (mode, count, _, offset) => record(mode, offset / indices.BYTES_PER_ELEMENT, count),
  };
  const model = await module.load(new Proxy(gl, { get: (_, key) => recorders[key] ?? gl[key].bind?.(gl) ?? gl[key] }));
  gl.useProgram(link(module.glsl));
  const results = [undefined, module.parts[0]].map((part) => {
    draws = [];
    model.draw(part);
    return draws;
  });
  same([gl.getError(), gl.getParameter(gl.FRONT_FACE)], [gl.NO_ERROR, gl.CCW]);
  model.delete();
  return JSON.stringify(results);
}
