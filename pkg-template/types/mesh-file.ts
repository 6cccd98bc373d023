import type { MeshBounds, MeshPart } from "./mesh-part.ts";

export type * from "./mesh-part.ts";

/** Some components of every bit row, in whole bytes, as one piece of the file of vertices. */
export interface MeshStream {
  /** Of the piece. */
  byteLength: number;
  /** For each component: its first bit in the row, and how many bits it has. */
  fields: [firstBit: number, bits: number][];
}

/** The `.mesh.json` that the command line writes. */
export interface MeshFile {
  /** Of this format. */
  version: 1 | 2 | 3;
  /** The rows of all parts together. */
  vertexCount: number;
  /** The indices of all parts together. */
  indexCount: number;
  /** Set if the rows and the indices are encoded for meshoptimizer's decoder. */
  compression?: "meshopt" | "meshopt-bytes";
  /** Under "meshopt-bytes": the bytes of a bit row. */
  stride?: number;
  /** Under "meshopt-bytes": the pieces of the file of vertices. */
  streams?: MeshStream[];
  /** In version 3: what positions, matrices and bounds are relative to. */
  origin?: [number, number, number];
  /** In the order of the input. */
  parts: MeshPart[];
  /** Of the packed positions, as the parts' matrices place them. */
  bounds?: MeshBounds;
}

/** A stored layout as it comes from a file. */
export interface StoredLayout {
  /** Of the stored form. */
  version: number;
  /** Bytes a row. */
  stride: number;
  /** In declaration order. */
  attributes: object[];
}

/** A model, ready for an array, a pool or WebGPU. The length of each array's `buffer` is a multiple of 4. */
export interface Model {
  /** The stored JSON. */
  layout: StoredLayout;
  /** The packed rows. */
  vertices: Uint8Array & Record<"buffer", ArrayBuffer>;
  /** The indices, if there are any. */
  elements?: (Uint16Array | Uint32Array) & Record<"buffer", ArrayBuffer>;
  /** Each serves as one of the `ranges` of `draw`. */
  parts: MeshPart[];
  /** Of the scene, as the parts' matrices place it. */
  bounds?: MeshBounds;
  /** What positions, matrices and bounds are relative to. It is zeros unless the scene is far from zero. */
  origin: [number, number, number];
}
