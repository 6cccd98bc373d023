// The manual's `drawModel`, on a scene whose nodes move its parts, judged by where the picture is lit.
import { same } from "../support/assert.js";

// The manual's setup.js, which loads after this, finds the same context.
const gl = document.body
  .appendChild(document.createElement("canvas"))
  .getContext("webgl2", { preserveDrawingBuffer: true });

/** A corner of the canvas is a quarter of it. They go from the lower left to the upper right. */
function litCorners() {
  const pixel = new Uint8Array(4);
  return [0, 1, 2, 3].map((corner) => {
    const [x, y] = [corner % 2, corner >> 1].map((half) => 0.25 + half / 2);
    gl.readPixels(x * gl.drawingBufferWidth, y * gl.drawingBufferHeight, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return pixel[0] > 0;
  });
}

export async function checkPlaces(drawModel, cornersByStem) {
  for (const [stem, corners] of Object.entries(cornersByStem)) {
    gl.clear(gl.COLOR_BUFFER_BIT);
    await drawModel(stem);
    same([litCorners(), gl.getError()], [corners, gl.NO_ERROR], stem);
  }
}
