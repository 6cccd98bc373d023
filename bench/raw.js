// Set-up for the races of per-frame calls.
import { createContext, link, rawBuffer } from "../js-tests/support/gl.js";
import { FRAGMENT, VERTEX } from "./pixels.js";

export function newScene(vertex = VERTEX) {
  const gl = createContext();
  return { gl, program: link(gl, vertex, FRAGMENT, (own) => gl.bindAttribLocation(own, 0, "position")) };
}

/** A vertex array object of positions, and of indices if there are any. */
export function rawVao(gl, buffer, elements) {
  const vao = gl.createVertexArray();
  gl.bindVertexArray(vao);
  if (elements) gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, elements);
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.bindVertexArray(null);
  return vao;
}

export function rawScene(positions, indices, vertex) {
  const { gl, program } = newScene(vertex);
  const buffer = rawBuffer(gl, positions);
  const elements = indices && rawBuffer(gl, indices, gl.ELEMENT_ARRAY_BUFFER);
  const vao = rawVao(gl, buffer, elements);
  /** What sharing a context needs before each draw. */
  const begin = () => {
    if (gl.getParameter(gl.CURRENT_PROGRAM) !== program) gl.useProgram(program);
    gl.bindVertexArray(vao);
  };
  return { gl, buffer, elements, begin };
}

export function readBack(gl, buffer, length) {
  const bytes = new Uint8Array(length);
  gl.bindBuffer(gl.COPY_READ_BUFFER, buffer);
  gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, bytes);
  return bytes;
}

export function upload(gl, buffer, offset, bytes) {
  const before = gl.getParameter(gl.COPY_WRITE_BUFFER_BINDING);
  gl.bindBuffer(gl.COPY_WRITE_BUFFER, buffer);
  gl.bufferSubData(gl.COPY_WRITE_BUFFER, offset, bytes);
  gl.bindBuffer(gl.COPY_WRITE_BUFFER, before);
}
