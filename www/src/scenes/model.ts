// The explorer's scene: any dataset in any layout.
import { VertexArray, type Layout } from "vertexpack";
import type { Dataset } from "../explorer/dataset.ts";
import type { Scene } from "../stage.ts";

export const SHADER = `
in vec3 position;
in vec3 normal;
in vec3 color;
uniform vec3 scale;
uniform vec3 bias;
void main() { show(tilt(0.2) * turn(0.35 + seconds * 0.4), position * scale + bias, normal, color); }`;

export interface ModelScene extends Scene {
  show(dataset: Dataset, layout: Layout): void;
}

/** Undoes the position's `range`, then brings the model to the middle of the view. */
function placement({ attributes }: Dataset, layout: Layout): Record<"scale" | "bias", number[]> {
  const { min = [], max = [], extent = 1 } = attributes.find(({ name }) => name === "position") ?? {};
  const { scale = [], bias = [] } = layout.attributes.find(({ name }) => name === "position") ?? {};
  const zoom = 1.55 / (extent || 1);
  const middle = (axis: number): number => ((min[axis] ?? 0) + (max[axis] ?? 0)) / 2;
  return {
    scale: [0, 1, 2].map((axis) => (scale[axis] ?? 1) * zoom),
    bias: [0, 1, 2].map((axis) => ((bias[axis] ?? 0) - middle(axis)) * zoom),
  };
}

export function createScene(gl: WebGL2RenderingContext, firstProgram: WebGLProgram): ModelScene {
  const mesh = new VertexArray(gl);
  let program: WebGLProgram = firstProgram;
  let uniforms = {};

  function show(dataset: Dataset, layout: Layout): void {
    const { data, cells } = dataset;
    const has = (wanted: string): boolean => layout.attributes.some(({ name }) => name === wanted);
    // #region
    // The bunny's data is [{ position, normal }, …]
    mesh.initialize({
      program,
      layout,
      vertices: data,
      elements: cells,
      mode: cells ? gl.TRIANGLES : gl.POINTS,
    });
    if (!has("color")) mesh.setConstant("color", [1, 0.7, 0.33]);
    // #endregion
    if (!has("normal")) mesh.setConstant("normal", [0, 0.5, 1]);
    uniforms = has("position") ? placement(dataset, layout) : {};
  }

  function draw(): void {
    const values = Object.entries<number[]>(uniforms);
    for (const [name, value] of values) gl.uniform3fv(gl.getUniformLocation(program, name), value);
    if (values.length > 0) mesh.draw();
  }

  const setProgram = (next: WebGLProgram): VertexArray => mesh.setProgram((program = next));
  return { mesh: { describe: () => mesh.describe(), setProgram }, draw, show };
}
