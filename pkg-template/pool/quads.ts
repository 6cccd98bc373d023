// The one list of indices that serves all the banks of a pool of quads.
import { IndexBuffer } from "../api/index-buffer.ts";
import type { Context } from "../gl/context.ts";
import type { Bank } from "./bank.ts";

const CORNERS = [0, 1, 2, 0, 2, 3];

/** More rows need 32 bits. Such meshes have a second list, so that all others keep 16. */
const MOST_SHARED_ROWS = 65532;

const kindFor = (rows: number): "narrow" | "wide" => (rows > MOST_SHARED_ROWS ? "wide" : "narrow");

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
    const list = (this[kindFor(rows)] ??= new IndexBuffer(this.context.gl));
    if (list.count < rows * 1.5) list.set(quadIndices(rows));
    return list;
  }

  /** Gives back a list that is far longer than these banks need. */
  fitTo(banks: Bank[]): void {
    for (const kind of ["narrow", "wide"] as const) {
      const list = this[kind];
      const users = banks.filter(({ rows }) => kindFor(rows) === kind);
      const rows = users.reduce((most, bank) => Math.max(most, bank.rows), 0);
      if (!list || list.count <= rows * 1.5 * 2) continue;
      for (const bank of users) bank.dropArray();
      this[kind] = undefined;
      list.delete();
      if (rows > 0) this.listFor(rows);
    }
  }

  delete(): void {
    this.narrow?.delete();
    this.wide?.delete();
    this.narrow = this.wide = undefined;
  }
}
