// Triangles that cover one pixel each, so that the lit pixels count what was drawn.
import { pixelAt } from "../js-tests/support/gl.js";

export const SIDE = 32;
export const VERTEX = "#version 300 es\nin vec2 position; void main() { gl_Position = vec4(position, 0, 1); }";
export const FRAGMENT = "#version 300 es\nout lowp vec4 pixel; void main() { pixel = vec4(1); }";

export function triangle(index) {
  const x = index % SIDE;
  const y = Math.floor(index / SIDE);
  return Float32Array.of(x, y, x + 1, y, x + 0.5, y + 1).map((pixels) => (pixels / SIDE) * 2 - 1);
}

export const triangles = (count) => Array.from({ length: count }, (_, index) => triangle(index));

export const joined = (arrays) => Float32Array.from(arrays.flatMap((array) => [...array]));

export const finish = (gl) => () => pixelAt(gl, 0, 0);

/** A contender whose `run` must light exactly the first `count` pixels. */
export function lighting(gl, count, run) {
  const check = () => {
    const pixels = new Uint8Array(SIDE * SIDE * 4);
    gl.clear(gl.COLOR_BUFFER_BIT);
    run();
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels.every((byte, at) => byte === (at < count * 4 ? 255 : 0));
  };
  return { run, check, settle: finish(gl) };
}
