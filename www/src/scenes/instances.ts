import { VertexArray, VertexBuffer } from "vertexpack";
import { makeShard } from "../geometry.ts";
import type { Scene } from "../stage.ts";

const MOST = 100_000;

export const SHADER = `
in vec3 position;
in vec3 normal;
in mat4 model;
in vec3 color;
void main() { show(tilt(0.75), (model * vec4(position, 1)).xyz, mat3(model) * normal, color * 1.3); }`;

/** Evenly spread numbers in [0, 1), so that any count fills the whole spiral. */
const spread = (index: number, step: number): number => (index * step) % 1;

const radiusOf = (index: number): number => 0.08 + spread(index, 0.7548776662) * 0.92;

function move(model: Float32Array, seconds: number): void {
  const count = model.length / 16;
  const size = 0.42 / count ** 0.42;
  for (let index = 0, at = 0; index < count; index++) {
    const radius = radiusOf(index);
    const arm = (index % 3) * 2.094 + (spread(index, 0.569840291) - 0.5) ** 3 * 6;
    const orbit = arm + radius * 3.2 - seconds * 0.3;
    const cos = Math.cos(index + seconds) * size;
    const sin = Math.sin(index + seconds) * size;
    model[at] = model[at + 5] = cos;
    model[at + 1] = sin;
    model[at + 4] = -sin;
    model[at + 10] = size;
    model[at + 12] = Math.cos(orbit) * radius;
    model[at + 13] = (spread(index, 0.4142135624) - 0.5) * 0.14;
    model[at + 14] = Math.sin(orbit) * radius;
    model[at + 15] = 1;
    at += 16;
  }
}

const rainbow = (index: number): number[] =>
  [0, 2, 4].map((phase) => 0.6 + 0.4 * Math.cos(radiusOf(index) * 5 + phase));

export interface InstanceScene extends Scene {
  setCount(count: number): void;
  useOwnColors(isOn: boolean): void;
}

export function createScene(gl: WebGL2RenderingContext, program: WebGLProgram): InstanceScene {
  const amber = [1, 0.7, 0.33];
  const color = Array.from({ length: MOST }, (_, index) => rainbow(index));
  let model = new Float32Array();
  // #region
  const mesh = new VertexArray(gl, {
    program,
    vertices: makeShard(),
    instanceLayout: { model: "mat4" },
    instances: [],
    attributes: { color: amber },
    usage: "dynamic",
  });
  const colors = new VertexBuffer(gl, {
    layout: { color: "unorm8x3" },
    data: { color },
  });

  function setCount(count: number): void {
    model = new Float32Array(count * 16);
    mesh.setInstances({ model });
  }

  function useOwnColors(isOn: boolean): void {
    if (isOn) mesh.setBuffer("color", colors, { divisor: 1 });
    else mesh.setConstant("color", amber);
  }

  function draw(seconds: number): void {
    move(model, seconds);
    mesh.instances?.update(0, { model });
    mesh.draw();
  }
  // #endregion
  return { mesh, draw, setCount, useOwnColors };
}
