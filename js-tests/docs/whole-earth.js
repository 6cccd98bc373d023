// Reads back what the shader of the manual's recipe gets, all over the map.
import { near } from "../support/assert.js";
import { feedBack } from "../support/gl.js";

const EDGE = 20_037_508;

export function checkCentimetres(VertexArray, { layout, glsl, setCamera }, { gl, link }) {
  const program = link(`${glsl} void main() { gl_Position = tint = vec4(fromCamera(), 0, 1); gl_PointSize = 1.0; }`);
  gl.transformFeedbackVaryings(program, ["tint"], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  const target = gl.createBuffer();
  const offsets = Array.from({ length: 200 }, (_, at) => [Math.sin(at) * 16_000, Math.cos(at * 3) * 16_000]);
  for (let turn = 0; turn < 20; turn++) {
    const [camera, got] = [[Math.cos(turn) * EDGE, Math.sin(turn * 7) * EDGE], new Float32Array(offsets.length * 4)];
    const vertices = offsets.map((offset) => ({ position: offset.map((metres, axis) => camera[axis] + metres) }));
    setCamera(gl, program, camera);
    gl.bindBuffer(gl.COPY_READ_BUFFER, target);
    gl.bufferData(gl.COPY_READ_BUFFER, got, gl.STREAM_COPY);
    gl.bindBuffer(gl.COPY_READ_BUFFER, null);
    feedBack(gl, program, target, () => new VertexArray(gl, { program, layout, vertices, mode: gl.POINTS }).draw());
    gl.bindBuffer(gl.COPY_READ_BUFFER, target);
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, got);
    near(
      got,
      offsets.map((offset) => [...offset, 0, 1]),
      0.01,
    );
  }
}
