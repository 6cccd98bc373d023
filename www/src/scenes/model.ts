// The explorer's scene: any model in any layout.
import { VertexArray } from "vertexpack";
import { centreOf } from "vertexpack-convert";
import { START, type Orbit } from "../explorer/orbit.ts";
import type { Picture } from "../explorer/picture.ts";
import type { Scene } from "../stage.ts";

/** How a picture is looked at. It changes no byte. */
export interface View {
  isZUp: boolean;
  isPoints: boolean;
  /** What each axis is multiplied by, so that all have one unit. */
  stretch: number[];
}

export interface ModelScene extends Scene {
  orbit: Orbit;
  show(program: WebGLProgram, picture: Picture, view: View): void;
}

/** The sphere around the scene's box gets this radius, which the perspective still shows whole. */
const RADIUS = 0.96;
const DEGREES = 180 / Math.PI;

export function createScene(gl: WebGL2RenderingContext): ModelScene {
  const mesh = new VertexArray(gl);
  const orbit = { ...START };
  let shown: { picture: Picture; view: View } | undefined;

  function show(program: WebGLProgram, picture: Picture, view: View): void {
    const { layout, vertices, elements, errorShares } = picture;
    // #region
    // The bytes are those of the download, and the
    // program is built on the layout's own GLSL.
    mesh.initialize({ program, layout, vertices, elements });
    mesh.setConstant("ownColor_", "#ffb354");
    // #endregion
    if (errorShares) mesh.setAttributes({ errorShare_: { data: errorShares, size: 1 } });
    else mesh.setConstant("errorShare_", 0);
    shown = { picture, view };
  }

  function draw(seconds: number, program: WebGLProgram): void {
    if (!shown?.picture.box) return;
    const { box, parts, brightest, errorShares } = shown.picture;
    const { isZUp, isPoints, stretch } = shown.view;
    const uniform = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(program, name);
    const [x, y, z] = centreOf(box);
    const size =
      (2 * RADIUS) / (Math.hypot(...box.max.map((most, axis) => (most - box.min[axis]) * stretch[axis])) || 1);
    const camera = new DOMMatrix()
      .rotateAxisAngle(1, 0, 0, orbit.pitch * DEGREES)
      .rotateAxisAngle(0, 1, 0, (orbit.yaw + seconds * 0.4) * DEGREES)
      .rotateAxisAngle(1, 0, 0, isZUp ? -90 : 0)
      .scale3d(size)
      .scale(...stretch);
    gl.uniform2f(uniform("zoom_"), (orbit.zoom * gl.canvas.height) / gl.canvas.width, orbit.zoom);
    gl.uniform2f(uniform("pan_"), orbit.panX, orbit.panY);
    gl.uniform1f(uniform("brightest_"), brightest);
    gl.uniform1i(uniform("showsErrors_"), Number(!!errorShares));
    for (const part of parts) {
      const mode = isPoints ? gl.POINTS : part.mode;
      gl.uniform1i(uniform("isSurface_"), Number(mode >= gl.TRIANGLES));
      for (const matrix of part.matrices) {
        const world = new DOMMatrix().translate(-x, -y, -z).multiply(new DOMMatrix(matrix));
        gl.uniformMatrix4fv(uniform("view_"), false, camera.multiply(world).toFloat32Array());
        // #region
        mesh.draw({ mode, ranges: [part] });
        // #endregion
      }
    }
  }

  return { mesh, orbit, draw, show };
}
