// An endless world as plain data: a height for each column of blocks, and the faces of each chunk.

/** Columns along one side of a chunk. */
export const CHUNK = 8;
export const TALLEST = 24;
export const WATER_LEVEL = 3;

export type Place = [x: number, z: number];

/** Columns of quads, four rows to each. Places count from the chunk's origin. */
export type Faces = Record<"corner" | "block" | "face", number[]>;

/** For faces 1 to 4: the step to the neighbour, then the two ends of the edge that they share. */
const WALLS = [
  [1, 0, 1, 1, 1, 0],
  [-1, 0, 0, 0, 0, 1],
  [0, 1, 0, 1, 1, 1],
  [0, -1, 1, 0, 0, 0],
];

function hills(x: number, z: number): number {
  const broad = Math.sin(x * 0.11 + Math.sin(z * 0.07) * 2) * Math.cos(z * 0.13 + 1);
  return Math.max(WATER_LEVEL, Math.round(6 + broad * 6 + Math.sin(x * 0.31 + z * 0.23) * 1.4));
}

/** The first column of the chunk that has this place. */
export const originOf = ([x, z]: Place): Place => [Math.floor(x / CHUNK) * CHUNK, Math.floor(z / CHUNK) * CHUNK];

export class Terrain {
  /** The heights that were changed, by place. */
  private readonly built = new Map<string, number>();

  heightAt([x, z]: Place): number {
    return this.built.get(`${x},${z}`) ?? hills(x, z);
  }

  /** Adds or takes blocks, and returns the origins of the chunks whose faces may have changed. */
  raise([x, z]: Place, blocks: number): Place[] {
    this.built.set(`${x},${z}`, Math.min(Math.max(this.heightAt([x, z]) + blocks, 1), TALLEST));
    return WALLS.map(([stepX, stepZ]) => originOf([x + stepX, z + stepZ]));
  }

  /** The top of each column, and each wall that rises above its neighbour. */
  facesOf([left, back]: Place): Faces {
    const faces: Faces = { corner: [], block: [], face: [] };
    for (let at = 0; at < CHUNK * CHUNK; at++) {
      const x = at % CHUNK;
      const z = Math.floor(at / CHUNK);
      const top = this.heightAt([left + x, back + z]);
      const addQuad = (face: number, ...corners: number[][]): void => {
        for (const [stepX, y, stepZ] of corners) {
          faces.corner.push(x + stepX, y, z + stepZ);
          faces.block.push(x, top, z);
          faces.face.push(face);
        }
      };
      addQuad(0, [0, top, 0], [0, top, 1], [1, top, 1], [1, top, 0]);
      WALLS.forEach(([stepX, stepZ, x0, z0, x1, z1], wall) => {
        const foot = this.heightAt([left + x + stepX, back + z + stepZ]);
        if (foot < top) addQuad(wall + 1, [x0, foot, z0], [x1, foot, z1], [x1, top, z1], [x0, top, z0]);
      });
    }
    return faces;
  }
}
