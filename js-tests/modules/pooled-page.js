// Draws models from one pool, and the files that they came from with three.js, and compares the pictures.
import { mat4 } from "gl-matrix";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { MeshPool } from "vertexpack";
import { fetchModel } from "vertexpack/load";
import { link } from "../support/gl.js";

const SIDE = 256;

const shading = (position, uv, model) => `out vec3 tint;
  void main() { gl_Position = ${model} * vec4(${position}, 1); tint = vec3(${uv}, gl_Position.z * 0.5 + 0.5); }`;
const FRAGMENT = "in highp vec3 tint; out highp vec4 pixel; void main() { pixel = vec4(tint, 1); }";

const newContext = () =>
  Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE }).getContext("webgl2", {
    antialias: false,
  });

function pixelsOf(gl) {
  const pixels = new Uint8Array(SIDE * SIDE * 4);
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

/** Puts a model into one cell of a grid of four by two, turned by an angle of that cell's own. */
function placeIn(cell, { min, max }) {
  const scale = 0.5 / Math.hypot(...max.map((end, axis) => end - min[axis]));
  const place = mat4.fromTranslation(mat4.create(), [(cell % 4) / 2 - 0.75, Math.floor(cell / 4) - 0.5, 0]);
  mat4.scale(place, mat4.rotateY(place, place, cell + 0.5), [scale, scale, scale]);
  return mat4.translate(
    place,
    place,
    max.map((end, axis) => -(end + min[axis]) / 2),
  );
}

function withPool(placed) {
  const gl = newContext();
  const range = { min: 0, max: 1 };
  const layout = { uv: { format: "unorm16x2", range }, position: { format: "unorm16x3", range } };
  const pool = new MeshPool(gl, { layout, perMesh: { model: "mat4" } });
  const vertex = pool.glsl() + shading("decode_position()", "decode_uv()", "decode_model()");
  pool.setProgram(link(gl, `#version 300 es\n${vertex}`, `#version 300 es\n${FRAGMENT}`));
  for (const { model, place } of placed) pool.addModel(model, (_, matrix) => ({ model: mat4.mul([], place, matrix) }));
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  pool.draw();
  return pixelsOf(gl);
}

async function withThree(placed) {
  const gl = newContext();
  const vertexShader = `in vec3 position; in vec2 uv; uniform mat4 modelMatrix; ${shading("position", "uv", "modelMatrix")}`;
  const material = new THREE.RawShaderMaterial({ glslVersion: THREE.GLSL3, vertexShader, fragmentShader: FRAGMENT });
  const scene = new THREE.Scene();
  for (const { stem, place } of placed) {
    const { scene: loaded } = await new GLTFLoader().loadAsync(`/${stem}.glb`);
    loaded.updateMatrixWorld();
    loaded.traverse(({ geometry, matrixWorld }) => {
      if (!geometry) return;
      const mesh = Object.assign(new THREE.Mesh(geometry, material), { matrixAutoUpdate: false, frustumCulled: false });
      mesh.matrix.fromArray(place).multiply(matrixWorld);
      scene.add(mesh);
    });
  }
  const renderer = new THREE.WebGLRenderer({ canvas: gl.canvas, context: gl });
  renderer.setClearColor(0, 0);
  renderer.render(scene, new THREE.OrthographicCamera());
  return pixelsOf(gl);
}

/** Each model is placed twice. Returns how many pixels three.js covers, and how many of all differ. */
export async function compare(stems) {
  const models = await Promise.all(stems.map((stem) => fetchModel(`/${stem}.mesh.json`)));
  const placed = [...models, ...models].map((model, cell) => ({
    model,
    stem: stems[cell % stems.length],
    place: placeIn(cell, model.bounds),
  }));
  const [ours, theirs] = [withPool(placed), await withThree(placed)];
  const counts = { covered: 0, different: 0 };
  for (let at = 0; at < ours.length; at += 4) {
    if (theirs[at + 3] > 0) counts.covered++;
    if ([0, 1, 2, 3].some((channel) => Math.abs(ours[at + channel] - theirs[at + channel]) > 2)) counts.different++;
  }
  return counts;
}
