// A view from above with no perspective: what it sees, and what is under the pointer.
import { mat4, vec3 } from "gl-matrix";
import { CHUNK, originOf, TALLEST, type Place, type Terrain } from "./terrain.ts";

/** Half of the view's width, height and depth, in blocks. */
const REACH = [24, 18, 80];
const CHUNK_RADIUS = Math.hypot(CHUNK, TALLEST, CHUNK) / 2;
const BLOCKS_A_SECOND = 4;

/** How many chunks to each side of the focus are kept. That is more than the view shows. */
const KEPT_CHUNKS = 8;

export class Camera {
  readonly matrix = new Float32Array(16);
  /** It starts on a hilltop. */
  focus: Place = [88, 108];
  private seconds = 0;

  /** It travels east as time passes. It only sways, so that the arrow keys keep their directions. */
  aim(seconds: number): void {
    this.focus = [this.focus[0] + (seconds - this.seconds) * BLOCKS_A_SECOND, this.focus[1]];
    this.seconds = seconds;
    const { matrix, focus } = this;
    const [width, height, depth] = REACH;
    mat4.ortho(matrix, -width, width, -height, height, -depth, depth);
    mat4.rotateX(matrix, matrix, 0.65);
    mat4.rotateY(matrix, matrix, 0.5 + Math.sin(seconds * 0.3) * 0.2);
    mat4.translate(matrix, matrix, [-focus[0], -7, -focus[1]]);
  }

  /** The origins of the chunks around the focus. */
  chunksNear(): Place[] {
    const [x, z] = originOf(this.focus);
    const steps = Array.from({ length: KEPT_CHUNKS * 2 + 1 }, (_, at) => (at - KEPT_CHUNKS) * CHUNK);
    return steps.flatMap((stepZ) => steps.map((stepX): Place => [x + stepX, z + stepZ]));
  }

  /** Whether any of the chunk with this origin may be in view. */
  sees([x, z]: Place): boolean {
    const seen = vec3.transformMat4([0, 0, 0], [x + CHUNK / 2, TALLEST / 2, z + CHUNK / 2], this.matrix);
    return [0, 1].every((axis) => Math.abs(seen[axis]) < 1 + CHUNK_RADIUS / REACH[axis]);
  }

  /** The nearest column behind a point of the view, which runs from -1 to 1. */
  pick(terrain: Terrain, across: number, up: number): Place | undefined {
    const inverse = mat4.create();
    if (!mat4.invert(inverse, this.matrix)) return undefined;
    for (let depth = -1; depth < 1; depth += 0.0005) {
      const [x, y, z] = vec3.transformMat4([0, 0, 0], [across, up, depth], inverse);
      const place: Place = [Math.floor(x), Math.floor(z)];
      if (y > 0 && y < terrain.heightAt(place)) return place;
    }
    return undefined;
  }
}
