// Geometry that changes, against the same uploads by hand.
import * as twgl from "twgl.js";
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import { createContext } from "../js-tests/support/gl.js";
import { holds, LAYOUTS, makeColumns, makeRows, viewsOf } from "./data.js";
import { HAND_LOOPS } from "./hand-loops.js";
import { finish, FRAGMENT, joined, lighting, triangle, triangles, VERTEX } from "./pixels.js";
import { newScene, rawScene, readBack, upload } from "./raw.js";

const ROWS = 2000;

/** A thousand rows, all over a buffer of `count`. The draw is of one point, so that it costs nothing itself. */
function scatteredUpdates(count) {
  const layout = new Layout(LAYOUTS.mesh);
  const columns = makeColumns(layout, 1000);
  const edits = makeRows("mesh", columns, 1000).map((row) => [row]);
  const places = edits.map((_, at) => (at * 7919) % count);
  const { stride } = layout;
  const isEdited = (bytes) =>
    holds(
      layout,
      Uint8Array.from(places.flatMap((row) => [...bytes.subarray(row * stride, (row + 1) * stride)])),
      columns,
    );
  const own = newScene();
  const vertices = new VertexBuffer(own.gl, { layout, data: new ArrayBuffer(count * stride), usage: "dynamic" });
  const array = new VertexArray(own.gl, { program: own.program, vertices });
  const one = { count: 1 };
  const ours = () => {
    for (let at = 0; at < edits.length; at++) vertices.update(places[at], edits[at]);
    array.draw(one);
  };
  const { gl, buffer, begin } = rawScene(count * stride);
  const views = viewsOf(new ArrayBuffer(stride));
  const byHand = () => {
    for (let at = 0; at < edits.length; at++) {
      HAND_LOOPS.mesh.objects[0](views, edits[at], 1);
      upload(gl, buffer, places[at] * stride, views.u8);
    }
    begin();
    gl.drawArrays(gl.TRIANGLES, 0, 1);
    gl.bindVertexArray(null);
  };
  return {
    vertexpack: { run: ours, check: () => (ours(), isEdited(new Uint8Array(vertices.read()))), settle: finish(own.gl) },
    "by hand": {
      run: byHand,
      check: () => (byHand(), isEdited(readBack(gl, buffer, count * stride))),
      settle: finish(gl),
    },
  };
}

function writeColours(u8, color, count) {
  for (let at = 12, from = 0; from < count * 4; at += 16, from += 4) {
    u8[at] = color[from] * 255 + 0.5;
    u8[at + 1] = color[from + 1] * 255 + 0.5;
    u8[at + 2] = color[from + 2] * 255 + 0.5;
    u8[at + 3] = color[from + 3] * 255 + 0.5;
  }
}

export function updateColumn(count) {
  const layout = new Layout({ position: "float32x3", color: "unorm8x4" });
  const columns = makeColumns(layout, count);
  const { color } = columns;
  const grey = () => new Uint8Array(layout.pack({ ...columns, color: new Uint8Array(count * 4) }));
  const own = newScene();
  const array = new VertexArray(own.gl, { program: own.program, layout, vertices: grey(), usage: "dynamic" });
  const ours = () => (array.vertices.update(0, { color }, { only: ["color"] }), array.draw({ count: 1 }));
  const copy = grey();
  const { gl, buffer } = rawScene(copy);
  const byHand = () => (writeColours(copy, color, count), upload(gl, buffer, 0, copy));
  return {
    vertexpack: {
      run: ours,
      check: () => (ours(), holds(layout, array.vertices.read(), columns)),
      settle: finish(own.gl),
    },
    "by hand": {
      run: byHand,
      check: () => (byHand(), holds(layout, readBack(gl, buffer, copy.length), columns)),
      settle: finish(gl),
    },
  };
}

/** Each edit is followed by a draw that needs a range check, since one index is past the data. */
function indexUpdates() {
  const ours = (count) => {
    const { gl, program } = newScene();
    const elements = new IndexBuffer(gl, { data: new Uint16Array(count).fill(9, -1), usage: "dynamic" });
    const array = new VertexArray(gl, { program, vertices: { position: triangle(0) }, elements });
    const indices = [0, 1, 2];
    return lighting(gl, 1, () => {
      for (let first = 0; first < 1500; first += 3) {
        elements.update(first, indices);
        array.draw({ first, count: 3 });
      }
    });
  };
  return { vertexpack: ours(6000), "ten times the buffer": ours(60_000) };
}

/** A `VertexArray` leaves its pointer calls until its first draw, so this is raced with a draw and without. */
function shortLives(isTimedWithDraw) {
  const meshes = triangles(200);
  const indices = Uint16Array.of(0, 1, 2);
  const own = newScene();
  const gl = createContext();
  const programInfo = twgl.createProgramInfo(gl, [VERTEX, FRAGMENT]);
  gl.useProgram(programInfo.program);
  const contender = (context, live) => ({
    ...lighting(context, meshes.length, () => meshes.forEach((mesh) => live(mesh, true))),
    run: () => meshes.forEach((mesh) => live(mesh, isTimedWithDraw)),
  });
  return {
    vertexpack: contender(own.gl, (position, isDrawn) => {
      const array = new VertexArray(own.gl, { program: own.program, vertices: { position }, elements: indices });
      if (isDrawn) array.draw();
      array.delete();
    }),
    "twgl.js": contender(gl, (data, isDrawn) => {
      const buffers = twgl.createBufferInfoFromArrays(gl, { position: { data, numComponents: 2 }, indices });
      const info = twgl.createVertexArrayInfo(gl, programInfo, buffers);
      if (isDrawn) {
        twgl.setBuffersAndAttributes(gl, programInfo, info);
        twgl.drawBufferInfo(gl, info);
      }
      gl.deleteVertexArray(info.vertexArrayObject);
      gl.deleteBuffer(buffers.attribs.position.buffer);
      gl.deleteBuffer(buffers.indices);
    }),
  };
}

/** A triangle and a fourth corner that adds nothing to it. */
const quad = (index) => joined([triangle(index), triangle(index).subarray(0, 2)]);
const QUAD_INDICES = [0, 1, 2, 0, 2, 3];

function refills() {
  const position = joined(Array.from({ length: 100 }, (_, index) => quad(index)));
  const indices = Uint16Array.from({ length: 600 }, (_, at) => Math.floor(at / 6) * 4 + QUAD_INDICES[at % 6]);
  const own = newScene();
  const array = new VertexArray(own.gl, { program: own.program, layout: { position: "float32x2" }, usage: "stream" });
  const { gl, buffer, begin } = rawScene(position, indices);
  return {
    vertexpack: lighting(own.gl, 100, () => {
      for (let call = 0; call < 100; call++) array.setVertices({ position }).setElementBuffer(indices).draw();
    }),
    raw: lighting(gl, 100, () => {
      for (let call = 0; call < 100; call++) {
        begin();
        gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
        gl.bufferData(gl.ARRAY_BUFFER, position, gl.STREAM_DRAW);
        gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STREAM_DRAW);
        gl.drawElements(gl.TRIANGLES, 600, gl.UNSIGNED_SHORT, 0);
        gl.bindVertexArray(null);
      }
    }),
  };
}

function appends() {
  const quads = Array.from({ length: ROWS }, (_, index) => ({ position: quad(index % 1000) }));
  const own = newScene();
  const vertices = new VertexBuffer(own.gl, { layout: { position: "float32x2" }, usage: "stream" });
  const elements = new IndexBuffer(own.gl, { usage: "stream" });
  const array = new VertexArray(own.gl, { program: own.program, vertices, elements });
  const raw = rawScene(ROWS * 32, ROWS * 12);
  const { gl } = raw;
  const corners = new Float32Array(ROWS * 8);
  const indices = new Uint16Array(ROWS * 6);
  return {
    vertexpack: lighting(own.gl, 1000, () => {
      vertices.clear();
      elements.clear();
      for (let at = 0; at < ROWS; at++) {
        elements.append(QUAD_INDICES, { baseVertex: vertices.count });
        vertices.append(quads[at]);
      }
      array.draw();
    }),
    "by hand": lighting(gl, 1000, () => {
      for (let at = 0; at < ROWS; at++) {
        for (let corner = 0; corner < 6; corner++) indices[at * 6 + corner] = at * 4 + QUAD_INDICES[corner];
        corners.set(quads[at].position, at * 8);
      }
      upload(gl, raw.elements, 0, indices);
      upload(gl, raw.buffer, 0, corners);
      raw.begin();
      gl.drawElements(gl.TRIANGLES, ROWS * 6, gl.UNSIGNED_SHORT, 0);
      gl.bindVertexArray(null);
    }),
  };
}

export const EDIT_RACES = {
  "edit: 1,000 of 10,000 rows, and draw": () => scatteredUpdates(10_000),
  "edit: 1,000 of a million rows, and draw": () => scatteredUpdates(1_000_000),
  "edit: 500 × update of indices and draw": indexUpdates,
  "edit: 200 × create and delete": () => shortLives(false),
  "edit: 200 × create, draw and delete": () => shortLives(true),
  "edit: 100 × refill and draw": refills,
  "edit: clear and 2,000 quads": appends,
};
