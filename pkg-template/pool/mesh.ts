// What an id stands for, and the rows that it draws.
import type { OwnBytes } from "../pack/bytes.ts";
import type { Packer } from "../pack/packer.ts";
import type { Block } from "./shelf.ts";

/** Packed rows, and their indices in a pool where each mesh brings some. */
export interface Geometry {
  bytes: OwnBytes;
  indices: Uint32Array;
}

/** What a mesh is decoded with. */
export interface Decoding {
  packer: Packer;
  /** The words that the shader reads for the mesh: see `src/core/pool.rs`. No other mesh has this array. */
  record: Uint32Array;
}

/** The `slot` of a mesh that has its body to itself. */
export const NO_SLOT = -1;

/** A geometry as it lies in a bank. Where several meshes have one body, each of them is a *copy*. */
export class Body {
  /** `undefined` while it has no rows. */
  block: Block | undefined = undefined;
  rows = 0;
  /** The range that draws it, in its bank's indices or rows. */
  first = 0;
  count = 0;
  /** How often it has been given a geometry. */
  revision = 0;
  readonly meshes: Mesh[] = [];
}

export class Mesh implements Decoding {
  id = 0;
  /** Among the copies of its bank. */
  slot = NO_SLOT;
  /** In its body's `meshes`. */
  private rank = 0;

  constructor(
    public packer: Packer,
    public record: Uint32Array,
    public body: Body,
  ) {}

  join(body: Body): void {
    this.body = body;
    this.rank = body.meshes.push(this) - 1;
  }

  leaveBody(): void {
    const { meshes } = this.body;
    const last = meshes.pop()!;
    last.rank = this.rank;
    if (last !== this) meshes[this.rank] = last;
  }
}
