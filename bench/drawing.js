// The work that needs GL. Each contender has a context of its own, since some keep a copy of its state.
import { luma } from "@luma.gl/core";
import { webgl2Adapter } from "@luma.gl/webgl";
import createRegl from "regl";
import * as twgl from "twgl.js";
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { createContext, link, rawBuffer } from "../js-tests/support/gl.js";
import { holds, LAYOUTS, makeColumns, viewsOf } from "./data.js";
import { HAND_LOOPS } from "./hand-loops.js";
import { finish, FRAGMENT, lighting, SIDE, triangles, VERTEX } from "./pixels.js";
import { rawVao, readBack } from "./raw.js";

export function updateInstances(count) {
  const layout = new Layout(LAYOUTS.instance);
  const columns = makeColumns(layout, count);
  const length = count * layout.stride;
  const updating = (gl, buffer, run) => {
    const check = () => (run(), holds(layout, readBack(gl, buffer, length), columns));
    return { run, check, settle: finish(gl) };
  };
  const ownGl = createContext();
  const ours = new VertexBuffer(ownGl, { layout, data: new ArrayBuffer(length), usage: "dynamic" });
  const gl = createContext();
  const buffer = gl.createBuffer();
  const views = viewsOf(new ArrayBuffer(length));
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, length, gl.DYNAMIC_DRAW);
  return {
    vertexpack: updating(ownGl, ours.handle, () => ours.update(0, columns)),
    "hand loop": updating(gl, buffer, () => {
      HAND_LOOPS.instance.columns[0](views, columns, count);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, views.u8);
    }),
  };
}

const INDICES = new Uint16Array([0, 1, 2]);

// Each of these returns its context, and a function that draws every triangle once.

function withVertexpack(meshes, isList) {
  const gl = createContext();
  const program = link(gl, VERTEX, FRAGMENT);
  const arrays = meshes.map((position) => new VertexArray(gl, { program, vertices: { position }, elements: INDICES }));
  if (isList) return [gl, () => VertexArray.drawAll(arrays)];
  return [
    gl,
    () => {
      for (let at = 0; at < arrays.length; at++) arrays[at].draw();
    },
  ];
}

/** `asksProgram` adds the one query by which `draw` copes with other code on the context. */
function withRawGl(meshes, asksProgram) {
  const gl = createContext();
  const program = link(gl, VERTEX, FRAGMENT);
  gl.useProgram(program);
  const arrays = meshes.map((position) =>
    rawVao(gl, rawBuffer(gl, position), rawBuffer(gl, INDICES, gl.ELEMENT_ARRAY_BUFFER)),
  );
  return [
    gl,
    () => {
      for (let at = 0; at < arrays.length; at++) {
        if (asksProgram && gl.getParameter(gl.CURRENT_PROGRAM) !== program) gl.useProgram(program);
        gl.bindVertexArray(arrays[at]);
        gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
        gl.bindVertexArray(null);
      }
    },
  ];
}

function withTwgl(meshes) {
  const gl = createContext();
  const programInfo = twgl.createProgramInfo(gl, [VERTEX, FRAGMENT]);
  const objects = meshes.map((data) => {
    const bufferInfo = twgl.createBufferInfoFromArrays(gl, { position: { data, numComponents: 2 }, indices: INDICES });
    return { programInfo, vertexArrayInfo: twgl.createVertexArrayInfo(gl, programInfo, bufferInfo), uniforms: {} };
  });
  return [gl, () => twgl.drawObjectList(gl, objects)];
}

/** regl is for WebGL1. Its fastest way is one batch over vertex array objects. */
function withRegl(meshes) {
  const gl = createContext("webgl");
  const regl = createRegl({ gl, extensions: ["OES_vertex_array_object"] });
  const batch = meshes.map((data) => ({
    vao: regl.vao({ attributes: [{ buffer: regl.buffer(data), size: 2 }], elements: INDICES }),
  }));
  const command = regl({
    vert: "attribute vec2 position; void main() { gl_Position = vec4(position, 0, 1); }",
    frag: "void main() { gl_FragColor = vec4(1); }",
    attributes: { position: 0 },
    vao: regl.prop("vao"),
    depth: { enable: false },
  });
  return [gl, () => command(batch)];
}

/** A render pass, which is the layer below luma.gl's `Model` and does less for each draw. */
async function withLuma(meshes) {
  const canvas = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE });
  const device = await luma.createDevice({
    type: "webgl",
    adapters: [webgl2Adapter],
    createCanvasContext: { canvas, autoResize: false, useDevicePixels: false },
    webgl: { antialias: false },
    debug: false,
  });
  const bufferLayout = [{ name: "position", format: "float32x2" }];
  const vs = device.createShader({ stage: "vertex", source: VERTEX });
  const fs = device.createShader({ stage: "fragment", source: FRAGMENT });
  const pipeline = device.createRenderPipeline({ vs, fs, bufferLayout, topology: "triangle-list" });
  while (pipeline.linkStatus === "pending") await new Promise((resolve) => setTimeout(resolve, 10));
  const arrays = meshes.map((data) => {
    const array = device.createVertexArray({ shaderLayout: pipeline.shaderLayout, bufferLayout });
    array.setBuffer(0, device.createBuffer({ data }));
    array.setIndexBuffer(device.createBuffer({ data: INDICES, usage: 0x10 }));
    return array;
  });
  const options = { indexCount: 3 };
  return [
    device.gl,
    () => {
      const pass = device.beginRenderPass({ clearColor: false, clearDepth: false, clearStencil: false });
      pass.setPipeline(pipeline);
      for (let at = 0; at < arrays.length; at++) {
        pass.setVertexArray(arrays[at]);
        pass.draw(options);
      }
      pass.end();
    },
  ];
}

/** A page has only 16 contexts, so with `isAlone` the other libraries get none. */
export async function drawArrays(count, passes, { isList, isAlone }) {
  const meshes = triangles(count);
  const drawing = ([gl, drawAll]) =>
    lighting(gl, count, () => {
      for (let pass = 0; pass < passes; pass++) drawAll();
    });
  const vertexpack = drawing(withVertexpack(meshes, isList));
  if (isAlone) return { vertexpack };
  return {
    vertexpack,
    "the same GL calls": drawing(withRawGl(meshes, true)),
    "without the query": drawing(withRawGl(meshes, false)),
    "luma.gl": drawing(await withLuma(meshes)),
    regl: drawing(withRegl(meshes)),
    "twgl.js": drawing(withTwgl(meshes)),
  };
}
