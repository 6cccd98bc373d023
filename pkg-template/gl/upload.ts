// Uploads go through a copy target, which belongs to no vertex array, and leave its binding as it was.
import { COPY_WRITE_BUFFER } from "./enums.ts";

/** Returns what `unbindForUpload` needs. */
export function bindForUpload(gl: WebGL2RenderingContext, buffer: WebGLBuffer): WebGLBuffer | null {
  const before = gl.getParameter(COPY_WRITE_BUFFER) as WebGLBuffer | null;
  gl.bindBuffer(COPY_WRITE_BUFFER, buffer);
  return before;
}

export function unbindForUpload(gl: WebGL2RenderingContext, before: WebGLBuffer | null): void {
  gl.bindBuffer(COPY_WRITE_BUFFER, before);
}

/** Sends `length` of `bytes`, from `from`, to `offset` in the bound buffer. */
export function send(
  gl: WebGL2RenderingContext,
  offset: number,
  bytes: Uint8Array,
  from: number,
  length: number,
): void {
  // To GL, a length of 0 means all the rest.
  if (length > 0) gl.bufferSubData(COPY_WRITE_BUFFER, offset, bytes, from, length);
}

/** Gives a buffer `capacity` bytes, which start with the first `length` of `bytes`. */
export function fill(
  gl: WebGL2RenderingContext,
  buffer: WebGLBuffer,
  bytes: Uint8Array,
  length: number,
  capacity: number,
  hint: number,
): void {
  const before = bindForUpload(gl, buffer);
  if (length === capacity && length === bytes.length) gl.bufferData(COPY_WRITE_BUFFER, bytes, hint);
  else {
    gl.bufferData(COPY_WRITE_BUFFER, capacity, hint);
    send(gl, 0, bytes, 0, length);
  }
  unbindForUpload(gl, before);
}
