// The block world's bunnies: one model, and a copy of it on some of the chunks.
import { Layout, MeshPool } from "vertexpack";
import { makeBunny } from "../geometry.ts";
import { link, withCamera } from "../shaders.ts";
import { CHUNK, WATER_LEVEL, type Place, type Terrain } from "../world/terrain.ts";

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const SHADER = `uniform mat4 camera;
void main() {
  mat3 turned = turn(decode_angle());
  show(mat3(1), vec3(0), turned * decode_normal(), vec3(1.05, 0.95, 1));
  gl_Position = camera * vec4(turned * decode_position() * 0.3 + decode_place(), 1);
}`;

/** The bunny in the form that `fetchModel` gives. */
function bunnyModel(): Parameters<MeshPool["addModel"]>[0] {
  const { vertices, cells } = makeBunny();
  const layout = new Layout({ position: "float32x3", normal: "float32x3" });
  const elements = Uint16Array.from(cells.flat());
  const part = { name: "bunny", mode: WebGL2RenderingContext.TRIANGLES, first: 0, count: elements.length };
  return {
    layout: layout.toJSON(),
    vertices: new Uint8Array(layout.pack(vertices)),
    elements,
    parts: [{ ...part, matrices: [IDENTITY] }],
  };
}

export class Props {
  readonly pool: MeshPool;
  private readonly original: number;
  /** By the origin of their chunk. */
  private readonly ids = new Map<string, number>();
  private program!: WebGLProgram;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly terrain: Terrain,
  ) {
    // #region
    // The bunnies have a pool of their own.
    this.pool = new MeshPool(gl, {
      layout: { position: "float16x3", normal: "snorm8x3" },
      perMesh: { place: "float32x3", angle: "float32" },
    });
    const values = { place: [0, 0, 0], angle: 0 };
    [this.original] = this.pool.addModel(bunnyModel(), () => values);
    // #endregion
    this.relink();
  }

  relink(): void {
    this.program = link(this.gl, withCamera(this.pool.glsl() + SHADER));
    this.pool.setProgram(this.program);
  }

  /** Stands a bunny in the middle of one chunk in five, unless that is water. */
  put(origin: Place): void {
    this.remove(String(origin));
    const [x, z] = origin.map((start) => start + CHUNK / 2);
    const height = this.terrain.heightAt([x, z]);
    if ((origin[0] + origin[1] * 2) % 5 !== 0 || height <= WATER_LEVEL) return;
    // #region
    const values = { place: [x + 0.5, height, z + 0.5], angle: x * z };
    const id = this.pool.copy(this.original, { values });
    // #endregion
    this.ids.set(String(origin), id);
  }

  remove(key: string): void {
    const id = this.ids.get(key);
    if (id) this.pool.remove(id);
    this.ids.delete(key);
  }

  /** Draws those of these chunks, and returns how many. */
  draw(origins: Place[], camera: Float32Array): number {
    const { gl, program } = this;
    const ids = origins.flatMap((origin) => this.ids.get(String(origin)) ?? []);
    gl.useProgram(program);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "camera"), false, camera);
    this.pool.draw(ids);
    return ids.length;
  }
}
