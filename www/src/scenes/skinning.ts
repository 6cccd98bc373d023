import { VertexArray } from "vertexpack";
import { makeTentacle } from "../geometry.ts";
import type { Scene } from "../stage.ts";

const BONES = 8;

export const SHADER = `
// #region
// The vertex shader's inputs
in vec3 position;
in vec3 normal;
in uvec4 joints;
in vec4 weights;
// #endregion
uniform mat4 bones[${BONES}];
void main() {
  mat4 skin = mat4(0);
  vec3 tint = vec3(0);
  for (int i = 0; i < 4; i++) {
    skin += bones[joints[i]] * weights[i];
    tint += (0.62 + 0.38 * cos(float(joints[i]) * 0.8 + vec3(0, 2, 4))) * weights[i];
  }
  show(tilt(0.2), (skin * vec4(position, 1)).xyz * 0.22 - vec3(0, 0.8, 0), mat3(skin) * normal, tint);
}`;

/** A chain in which each bone is one unit long, and bends a little further than the last. */
function pose(seconds: number): number[] {
  const matrices: number[] = [];
  let x = 0;
  let y = 0;
  let angle = 0;
  for (let bone = 0; bone < BONES; bone++) {
    angle += Math.sin(seconds * 1.6 - bone * 0.7) * (0.12 + bone * 0.07);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    matrices.push(cos, sin, 0, 0, -sin, cos, 0, 0, 0, 0, 1, 0, x + sin * bone, y - cos * bone, 0, 1);
    x -= sin;
    y += cos;
  }
  return matrices;
}

export function createScene(gl: WebGL2RenderingContext, program: WebGLProgram): Scene {
  // #region
  // [{ position, normal, joints, weights }, …]
  const { vertices, cells } = makeTentacle(BONES);

  const mesh = new VertexArray(gl, {
    program,
    layout: {
      position: "float32x3",
      normal: "snorm8x3",
      joints: "uint8x4",
      weights: { format: "unorm8x4", sumToOne: true },
    },
    vertices,
    elements: cells,
  });

  function draw(seconds: number, program: WebGLProgram): void {
    const bones = gl.getUniformLocation(program, "bones");
    gl.uniformMatrix4fv(bones, false, pose(seconds));
    mesh.draw();
  }
  // #endregion
  return { mesh, draw };
}
