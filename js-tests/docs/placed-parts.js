// The manual's `drawModel`, on a scene whose nodes move its parts, judged by where the picture is lit.
import { same } from "../support/assert.js";
import { pixelAt } from "../support/gl.js";

// The manual's gl.js, which loads after this, finds the same context.
const gl = document.body
  .appendChild(document.createElement("canvas"))
  .getContext("webgl2", { preserveDrawingBuffer: true });

/** A corner of the canvas is a quarter of it. They go from the lower left to the upper right. */
const litCorners = () => [-0.5, 0.5].flatMap((y) => [-0.5, 0.5].map((x) => pixelAt(gl, x, y)[0] > 0));

export async function checkPlaces(drawModel, cornersByStem) {
  for (const [stem, corners] of Object.entries(cornersByStem)) {
    gl.clear(gl.COLOR_BUFFER_BIT);
    await drawModel(`${stem}.mesh.json`);
    same([litCorners(), gl.getError()], [corners, gl.NO_ERROR], stem);
  }
}
