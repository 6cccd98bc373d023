// Per-frame draws, against the GL calls that sharing a context needs.
import { Color } from "three";
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { rawBuffer } from "../js-tests/support/gl.js";
import { joined, lighting, SIDE, triangle, triangles } from "./pixels.js";
import { newScene, rawScene, rawVao, upload } from "./raw.js";

const OBJECTS = 1000;
const CALLS = OBJECTS * 5;

function constants(set) {
  const vertex = `#version 300 es
    in vec2 position; layout(location = 1) in vec4 shift;
    void main() { gl_Position = vec4(position + shift.xy, shift.zw); }`;
  const shifts = Array.from({ length: OBJECTS }, (_, at) => [(at % SIDE) / 16, Math.floor(at / SIDE) / 16, 0, 1]);
  const own = newScene(vertex);
  const array = new VertexArray(own.gl, { program: own.program, vertices: { position: triangle(0) } });
  const { gl, begin } = rawScene(triangle(0), undefined, vertex);
  return {
    vertexpack: lighting(own.gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) set(array, shifts[call % OBJECTS]).draw();
    }),
    raw: lighting(gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) {
        const shift = shifts[call % OBJECTS];
        begin();
        gl.vertexAttrib4f(1, shift[0], shift[1], shift[2], shift[3]);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        gl.bindVertexArray(null);
      }
    }),
  };
}

/** The colour's three hex digits say which pixel to light. Raw GL gets numbers that are ready. */
function colours(spell) {
  const vertex = `#version 300 es
    in vec2 position; layout(location = 1) in vec4 color;
    void main() {
      int at = int(dot(round(color.rgb * 15.0), vec3(256, 16, 1)));
      gl_Position = vec4(position + vec2(at % ${SIDE}, at / ${SIDE}) / 16.0, 0, color.a);
    }`;
  const numbers = Array.from({ length: OBJECTS }, (_, at) =>
    [at >> 8, (at >> 4) & 15, at & 15].map((digit) => digit / 15),
  );
  const values = numbers.map(spell);
  const own = newScene(vertex);
  const array = new VertexArray(own.gl, { program: own.program, vertices: { position: triangle(0) } });
  const { gl, begin } = rawScene(triangle(0), undefined, vertex);
  return {
    vertexpack: lighting(own.gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) array.setConstant("color", values[call % OBJECTS]).draw();
    }),
    raw: lighting(gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) {
        const color = numbers[call % OBJECTS];
        begin();
        gl.vertexAttrib4f(1, color[0], color[1], color[2], 1);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        gl.bindVertexArray(null);
      }
    }),
  };
}

/** Ten frames, in each of which a buffer that they do not read grows by a row. */
function stillMeshes() {
  const meshes = triangles(600);
  const own = newScene();
  const arrays = meshes.map((position) => new VertexArray(own.gl, { program: own.program, vertices: { position } }));
  const trail = new VertexBuffer(own.gl, { layout: { position: "float32x2" } });
  const point = Float32Array.of(0, 0);
  const { gl, program } = newScene();
  const vaos = meshes.map((position) => rawVao(gl, rawBuffer(gl, position)));
  const rawTrail = rawBuffer(gl, 80);
  return {
    vertexpack: lighting(own.gl, meshes.length, () => {
      for (let frame = 0; frame < 10; frame++) {
        trail.append({ position: point });
        for (let at = 0; at < arrays.length; at++) arrays[at].draw();
      }
    }),
    raw: lighting(gl, meshes.length, () => {
      for (let frame = 0; frame < 10; frame++) {
        upload(gl, rawTrail, frame * 8, point);
        for (let at = 0; at < vaos.length; at++) {
          if (gl.getParameter(gl.CURRENT_PROGRAM) !== program) gl.useProgram(program);
          gl.bindVertexArray(vaos[at]);
          gl.drawArrays(gl.TRIANGLES, 0, 3);
          gl.bindVertexArray(null);
        }
      }
    }),
  };
}

/** 60,000 indices, over triangles that repeat. */
function indexedScenes() {
  const position = joined(triangles(OBJECTS));
  const elements = Uint16Array.from({ length: 60_000 }, (_, at) => at % (OBJECTS * 3));
  const own = newScene();
  const array = new VertexArray(own.gl, { program: own.program, vertices: { position }, elements });
  return { ownGl: own.gl, array, ...rawScene(position, elements) };
}

function parts() {
  const { ownGl, array, gl, begin } = indexedScenes();
  return {
    vertexpack: lighting(ownGl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) array.draw({ first: call * 3, count: 3 });
    }),
    raw: lighting(gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++) {
        begin();
        gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, call * 6);
        gl.bindVertexArray(null);
      }
    }),
  };
}

/** Both sides start from a list of objects, as a culling pass would leave it. */
function manyRanges() {
  const { ownGl, array, gl, begin } = indexedScenes();
  const ranges = Array.from({ length: OBJECTS }, (_, at) => ({ first: at * 3, count: 3 }));
  const multi = gl.getExtension("WEBGL_multi_draw");
  const counts = new Int32Array(OBJECTS);
  const offsets = new Int32Array(OBJECTS);
  const drawRaw = () => {
    begin();
    for (let at = 0; at < OBJECTS; at++) {
      const { first, count } = ranges[at];
      if (!multi) gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_SHORT, first * 2);
      counts[at] = count;
      offsets[at] = first * 2;
    }
    multi?.multiDrawElementsWEBGL(gl.TRIANGLES, counts, 0, gl.UNSIGNED_SHORT, offsets, 0, OBJECTS);
    gl.bindVertexArray(null);
  };
  const tenTimes = (draw) => () => {
    for (let pass = 0; pass < 10; pass++) draw();
  };
  return {
    vertexpack: lighting(
      ownGl,
      OBJECTS,
      tenTimes(() => array.draw({ ranges })),
    ),
    raw: lighting(gl, OBJECTS, tenTimes(drawRaw)),
  };
}

function swaps(count, swap) {
  const own = newScene();
  const layout = { position: "float32x2" };
  const ours = triangles(count).map((position) => new VertexBuffer(own.gl, { layout, data: { position } }));
  const array = new VertexArray(own.gl, { program: own.program, layout });
  const { gl, begin } = rawScene(triangle(0));
  const buffers = triangles(count).map((position) => rawBuffer(gl, position));
  return {
    vertexpack: lighting(own.gl, count, () => {
      for (let call = 0; call < CALLS; call++) swap(array, ours[call % count]).draw();
    }),
    raw: lighting(gl, count, () => {
      for (let call = 0; call < CALLS; call++) {
        begin();
        gl.bindBuffer(gl.ARRAY_BUFFER, buffers[call % count]);
        gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 8, 0);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        gl.bindVertexArray(null);
      }
    }),
  };
}

/** Each array has a layout of its own, and on each call its buffer is refilled and its constant changes form. */
function manyShapes() {
  const vertex = `#version 300 es
    in vec2 position; in vec4 shift;
    void main() { gl_Position = vec4(position + shift.xy, 0, shift.w); }`;
  const forms = [
    [0, 0],
    [0, 0, 0],
  ];
  const scene = (count) => {
    const { gl, program } = newScene(vertex);
    const rows = triangles(OBJECTS).map((position) => ({ position }));
    const arrays = Array.from({ length: count }, (_, at) => {
      const layout = new Layout({ position: "float32x2", [`unread${at}`]: { format: "uint8", default: 0 } });
      return new VertexArray(gl, { program, layout });
    });
    let turn = 0;
    return lighting(gl, OBJECTS, () => {
      for (let call = 0; call < CALLS; call++, turn++) {
        const form = forms[Math.floor(turn / count) % 2];
        arrays[turn % count]
          .setVertices(rows[call % OBJECTS])
          .setConstant("shift", form)
          .draw();
      }
    });
  };
  return { vertexpack: scene(5000), "with 100 shapes": scene(100) };
}

/** After a `bind()`, each change must show in the vertex array object at once. */
function ownBufferAfterBind() {
  const { gl, program } = newScene();
  const array = new VertexArray(gl, { program, attributes: { position: rawBuffer(gl, joined(triangles(100))) } });
  array.bind().unbind();
  const lists = Array.from({ length: 100 }, (_, at) => Uint16Array.of(at * 3, at * 3 + 1, at * 3 + 2));
  return { vertexpack: lighting(gl, 100, () => lists.forEach((list) => array.setElementBuffer(list).draw())) };
}

const hexOf = (at) => `#${at.toString(16).padStart(3, "0")}`;
const longHexOf = (at) => `${hexOf(at).replace(/\w/g, "$&$&")}ff`;

/** Three numbers as text, three in a class, and four as text. */
const inTurn = (parts, at) => [hexOf(at), new Color().fromArray(parts), longHexOf(at)][at % 3];

const byBinding = (array, buffer) => array.bindVertexBuffer(0, buffer);
const byKey = (array, buffer) => array.setBuffer("position", buffer);

export const FRAME_RACES = {
  "frame: 5,000 × setConstant and draw": () => constants((array, shift) => array.setConstant("shift", shift)),
  "frame: the same with setAttributes": () => constants((array, shift) => array.setAttributes({ shift })),
  'frame: the same with "#f80"': () => colours((_, at) => hexOf(at)),
  "frame: the same with a Color": () => colours((parts) => new Color().fromArray(parts)),
  "frame: the same with three forms in turn": () => colours(inTurn),
  "frame: 5,000 × draw of a part": parts,
  "frame: 5,000 × bindVertexBuffer and draw": () => swaps(OBJECTS, byBinding),
  "frame: the same between two buffers": () => swaps(2, byBinding),
  "frame: the same with setBuffer": () => swaps(2, byKey),
  "frame: 5,000 calls over 5,000 shapes": manyShapes,
  "frame: 100 × change after bind()": ownBufferAfterBind,
  "frame: 10 × 600 still meshes": stillMeshes,
  "frame: 10 × 1,000 ranges": manyRanges,
};
