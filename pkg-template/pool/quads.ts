// The one list of indices that serves all the banks of a pool of quads.
import { IndexBuffer } from "../api/index-buffer.ts";
import type { Context } from "../gl/context.ts";

const CORNERS = [0, 1, 2, 0, 2, 3];

/** More rows need 32 bits. Such meshes have a second list, so that all others keep 16. */
const MOST_SHARED_ROWS = 65532;

function quadIndices(rows: number): Uint32Array {
  const indices = new Uint32Array(rows * 1.5);
  for (let row = 0, at = 0; row < rows; row += 4) for (const corner of CORNERS) indices[at++] = row + corner;
  return indices;
}

export class QuadLists {
  private narrow: IndexBuffer | undefined = undefined;
  private wide: IndexBuffer | undefined = undefined;

  constructor(private readonly context: Context) {}

  get byteLength(): number {
    return (this.narrow?.storage.capacity ?? 0) + (this.wide?.storage.capacity ?? 0);
  }

  /** A list that reaches that many rows. */
  listFor(rows: number): IndexBuffer {
    const { gl } = this.context;
    const list = rows > MOST_SHARED_ROWS ? (this.wide ??= new IndexBuffer(gl)) : (this.narrow ??= new IndexBuffer(gl));
    if (list.count < rows * 1.5) list.set(quadIndices(rows));
    return list;
  }

  delete(): void {
    this.narrow?.delete();
    this.wide?.delete();
    this.narrow = this.wide = undefined;
  }
}
