// The block world's scene: the chunks near the camera are the meshes of one pool.
import { Layout, MeshPool } from "vertexpack";
import type { Scene } from "../stage.ts";
import type { Camera } from "../world/camera.ts";
import { counted } from "../world/counted.ts";
import { WATER_LEVEL, type Place, type Terrain } from "../world/terrain.ts";
import { Props } from "./props.ts";

// #region
// 27 bits a row. The chunk's origin is in no row.
const spec = { corner: "uint4-5-4", block: "uint3-5-3", face: "uint3" } as const;
const options = {
  layout: new Layout(spec, { align: "bits" }),
  perMesh: { origin: "sint32x2" },
  elements: "quads",
} as const;
// #endregion

export const shaderFor = (gl: WebGL2RenderingContext): string => `
${new MeshPool(gl, options).glsl()}
uniform mat4 camera;
uniform ivec2 cursor;
const vec3 NORMALS[5] = vec3[](vec3(0, 1, 0), vec3(1, 0, 0), vec3(-1, 0, 0), vec3(0, 0, 1), vec3(0, 0, -1));
void main() {
  ivec2 origin = decode_origin();
  ivec3 block = ivec3(decode_block());
  uint face = decode_face();
  vec3 ground = mix(vec3(0.3, 0.68, 0.42), vec3(0.95, 1.0, 0.95), smoothstep(5.0, 14.0, float(block.y)));
  if (block.y <= ${WATER_LEVEL}) ground = vec3(0.2, 0.48, 0.9);
  // Every other chunk is darker, to show where they meet.
  ground *= ((origin.x ^ origin.y) & 8) == 0 ? 1.0 : 0.86;
  if (face > 0u) ground *= 0.75;
  show(mat3(1), vec3(0), NORMALS[face], origin + block.xz == cursor ? vec3(1.3, 0.8, 0.25) : ground);
  gl_Position = camera * vec4(vec3(decode_corner()) + vec3(origin.x, 0, origin.y), 1);
}`;

/** Of one frame. */
export type Figures = Record<"drawn" | "meshes" | "calls" | "bytes" | "props" | "propBytes", number>;

export interface World {
  terrain: Terrain;
  camera: Camera;
  report(figures: Figures): void;
}

export interface BlockScene extends Scene {
  cursor: Place;
  /** Builds the faces of the chunk with this origin again. */
  rebuild(origin: Place): void;
}

export function createScene(context: WebGL2RenderingContext, program: WebGLProgram, world: World): BlockScene {
  const { terrain, camera } = world;
  const tally = { calls: 0 };
  const gl = counted(context, tally);
  const props = new Props(context, terrain);
  // #region
  const pool = new MeshPool(gl, { ...options, program });
  const ids = new Map<string, number>();

  // Chunks come and go as the camera travels.
  function stream(near: Place[]): void {
    const wanted = new Set(near.map(String));
    for (const [key, id] of ids) {
      if (wanted.has(key)) continue;
      pool.remove(id);
      props.remove(key);
      ids.delete(key);
    }
    for (const origin of near) {
      if (ids.has(String(origin))) continue;
      const vertices = terrain.facesOf(origin);
      ids.set(String(origin), pool.add({ vertices, values: { origin } }));
      props.put(origin);
    }
  }

  function rebuild(origin: Place): void {
    const id = ids.get(String(origin));
    if (!id) return;
    pool.update(id, { vertices: terrain.facesOf(origin) });
    props.put(origin);
  }

  function drawVisible(near: Place[]): Place[] {
    const visible = near.filter((origin) => camera.sees(origin));
    pool.draw(visible.map((origin) => ids.get(String(origin))!));
    return visible;
  }
  // #endregion

  function draw(seconds: number, current: WebGLProgram): void {
    camera.aim(seconds);
    gl.uniformMatrix4fv(gl.getUniformLocation(current, "camera"), false, camera.matrix);
    gl.uniform2iv(gl.getUniformLocation(current, "cursor"), scene.cursor);
    const near = camera.chunksNear();
    tally.calls = 0;
    stream(near);
    const visible = drawVisible(near);
    const ofChunks = { drawn: visible.length, meshes: pool.count, calls: tally.calls, bytes: pool.byteLength };
    world.report({ ...ofChunks, props: props.draw(visible, camera.matrix), propBytes: props.pool.byteLength });
  }

  function setProgram(next: WebGLProgram): void {
    pool.setProgram(next);
    props.relink();
  }

  const scene = { mesh: { setProgram }, draw, rebuild, cursor: camera.focus };
  return scene;
}
