// The block world's scene: every chunk in one vertex buffer and one index buffer.
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import type { Scene } from "../stage.ts";
import type { Camera } from "../world/camera.ts";
import { CHUNKS, type Place, type Terrain } from "../world/terrain.ts";

// #region
// 45 bits, where plain formats take 12 bytes.
const spec = { corner: "uint8-5-8", block: "uint8-5-8", face: "uint3" } as const;
const layout = new Layout(spec, { align: "bits" });
// #endregion

export const SHADER = `
${layout.glsl()}
uniform mat4 camera;
uniform uvec2 cursor;
const vec3 NORMALS[5] = vec3[](vec3(0, 1, 0), vec3(1, 0, 0), vec3(-1, 0, 0), vec3(0, 0, 1), vec3(0, 0, -1));
void main() {
  uvec3 corner = decode_corner(), block = decode_block();
  uint face = decode_face();
  vec3 ground = mix(vec3(0.3, 0.68, 0.42), vec3(0.95, 1.0, 0.95), smoothstep(5.0, 14.0, float(block.y)));
  if (block.y <= 3u) ground = vec3(0.2, 0.48, 0.9);
  // Every other chunk is darker, to show where they meet.
  ground *= ((block.x ^ block.z) & 8u) == 0u ? 1.0 : 0.86;
  if (face > 0u) ground *= 0.75;
  show(mat3(1), vec3(0), NORMALS[face], block.xz == cursor ? vec3(1.3, 0.8, 0.25) : ground);
  gl_Position = camera * vec4(corner, 1);
}`;

export interface World {
  terrain: Terrain;
  camera: Camera;
  /** Takes a line about each frame. */
  report(text: string): void;
}

export interface BlockScene extends Scene {
  cursor: Place;
  /** Builds a chunk's faces and uploads them. */
  store(chunk: number): void;
}

/** Where a chunk is in the two buffers, and how many indices fit there. */
type Slot = Record<"chunk" | "firstRow" | "first" | "count" | "room", number>;

export function createScene(gl: WebGL2RenderingContext, program: WebGLProgram, world: World): BlockScene {
  const { terrain, camera } = world;
  const slots: Slot[] = [];
  // #region
  const vertices = new VertexBuffer(gl, { layout, usage: "dynamic" });
  const elements = new IndexBuffer(gl, { usage: "dynamic" });
  const mesh = new VertexArray(gl, { program, vertices, elements });

  // A chunk gets room at the end, with some to spare.
  function newSlot(chunk: number, quads: number): Slot {
    const [firstRow, first] = [vertices.count, elements.count];
    vertices.resize(firstRow + quads * 4);
    elements.resize(first + quads * 6);
    return { chunk, firstRow, first, count: 0, room: quads * 6 };
  }

  function store(chunk: number): void {
    const faces = terrain.facesOf(chunk);
    const count = faces.indices.length;
    if (count > (slots[chunk]?.room ?? 0)) {
      slots[chunk] = newSlot(chunk, count / 6 + 8);
    }
    const { firstRow, first } = slots[chunk];
    vertices.update(firstRow, faces.vertices);
    elements.update(first, faces.indices, { baseVertex: firstRow });
    slots[chunk].count = count;
  }

  function drawVisible(): number {
    const ranges = slots.filter(({ chunk }) => camera.sees(chunk));
    mesh.draw({ ranges });
    return ranges.length;
  }
  // #endregion

  function draw(seconds: number, current: WebGLProgram): void {
    camera.aim(seconds);
    gl.uniformMatrix4fv(gl.getUniformLocation(current, "camera"), false, camera.matrix);
    gl.uniform2uiv(gl.getUniformLocation(current, "cursor"), scene.cursor);
    world.report(`${drawVisible()} of ${slots.length} chunks in one draw`);
  }

  for (let chunk = 0; chunk < CHUNKS * CHUNKS; chunk++) store(chunk);
  const scene = { mesh, draw, store, cursor: camera.focus };
  return scene;
}
