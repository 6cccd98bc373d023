import { VertexArray, VertexBuffer } from "vertexpack";
import { refused, same } from "../support/assert.js";
import { GREEN, halves, lossOf, painter, rawBuffer, RED, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

const layout = { position: "float32x2" };
const [LEFT, RIGHT] = [{ position: TRIANGLES.slice(0, 3) }, { position: TRIANGLES.slice(3) }];

test("construct, update, draw and delete while lost; restore; twice over", async (gl) => {
  const { lose, restore } = lossOf(gl);
  let program = painter(gl);
  const old = new VertexArray(gl, {
    program,
    layout,
    vertices: LEFT,
    elements: [0, 1, 2],
    attributes: { color: RED },
  }).draw();
  for (const [round, sharedVao] of [false, true].entries()) {
    const [doomed, outlived] = [0, 1].map(() => new VertexArray(gl, { program, layout, vertices: LEFT, sharedVao }));
    const lost = lose();
    // The first of these calls come before the browser has sent its event.
    old.draw().vertices.update(0, [RIGHT, LEFT][round]);
    const vertices = [LEFT, RIGHT][round];
    const early = new VertexArray(gl, {
      program,
      vertices,
      attributes: { color: [GREEN, GREEN, GREEN] },
      sharedVao,
    }).draw();
    await lost;
    const late = new VertexArray(gl, { program: gl.createProgram(), layout, vertices: [], sharedVao });
    late.vertices.append(vertices);
    late.setConstant("color", GREEN).setElementBuffer([0, 1, 2]).bind().unbind().draw().describe();
    doomed.delete();
    await restore();
    gl.getError();

    outlived.delete();
    refused(() => old.draw(), "BAD_PROGRAM", "setProgram");
    program = painter(gl);
    for (const young of [early, late]) {
      const drawBoth = () => [old, young].forEach((array) => array.setProgram(program).draw());
      same(halves(gl, drawBoth), round === 0 ? ["green", "red"] : ["red", "green"]);
    }
    same(gl.getError(), gl.NO_ERROR);
  }
});

test("what cannot come back is DATA_LOST until it is supplied again", async (gl) => {
  const { lose, restore } = lossOf(gl);
  const colours = new Float32Array([RED, RED, RED].flat());
  const vertices = new VertexBuffer(gl, { layout, data: LEFT, retain: false });
  const array = new VertexArray(gl, {
    program: painter(gl),
    vertices,
    attributes: { color: rawBuffer(gl, colours) },
  }).draw();
  await lose();
  await restore();
  gl.getError();

  array.setProgram(painter(gl));
  refused(() => array.draw(), "DATA_LOST", "Supply it again");
  refused(() => vertices.read(), "DATA_LOST");
  vertices.set(RIGHT);
  same(refused(() => array.draw(), "DATA_LOST").attribute, "color");
  same(
    halves(gl, () => array.setBuffer("color", rawBuffer(gl, colours)).draw()),
    ["empty", "red"],
  );
});

test("the picture returns inside the page's own restore handler", async (gl) => {
  const { lose, restore } = lossOf(gl);
  let picture;
  gl.canvas.addEventListener(
    "webglcontextrestored",
    () => (picture = halves(gl, () => array.setProgram(painter(gl)).draw())),
  );
  const array = new VertexArray(gl, { program: painter(gl), vertices: RIGHT, attributes: { color: RED } });
  await lose();
  gl.getError();
  await restore();
  same(picture, ["empty", "red"]);
});

test("buffers of one size that are overwritten in turn each come back with their own last rows", async (gl) => {
  const { lose, restore } = lossOf(gl);
  const buffers = [0, 1].map(() => new VertexBuffer(gl, { layout: { id: "uint32" }, data: { id: [0, 0] } }));
  for (let step = 0; step < 6; step++) buffers[step % 2].update(0, { id: [step, step + 10] });
  refused(() => buffers[1].update(0, { id: [7, -1] }), "OUT_OF_RANGE");
  buffers[0].update(0, { id: [9] });
  const contents = () => buffers.flatMap((buffer) => [...new Uint32Array(buffer.read())]);
  same(contents(), [9, 14, 5, 15]);
  await lose();
  await restore();
  gl.getError();
  same(contents(), [9, 14, 5, 15]);
});

test("a loss whose event is stopped is still noticed, and a forged event changes nothing", async (gl) => {
  const parent = document.createElement("div");
  parent.append(gl.canvas);
  const array = triangles(gl, { elements: [0, 1, 2] }).draw();
  gl.canvas.dispatchEvent(new Event("webglcontextlost"));
  same(
    halves(gl, () => array.draw()),
    ["red", "empty"],
  );

  const [{ restore }, extension] = [lossOf(gl), gl.getExtension("WEBGL_lose_context")];
  await new Promise((resolve) => {
    const stop = (event) => (event.preventDefault(), event.stopImmediatePropagation(), setTimeout(resolve));
    parent.addEventListener("webglcontextlost", stop, true);
    extension.loseContext();
  });
  await restore();
  gl.getError();
  same(
    halves(gl, () => array.setProgram(painter(gl)).draw()),
    ["red", "empty"],
  );
});
