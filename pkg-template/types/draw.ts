/** One part of a draw. Other keys are ignored. */
export interface DrawRange {
  /** The first vertex, or the first index of an indexed array. */
  readonly first: number;
  /** Vertices or indices. */
  readonly count: number;
  /** Default: as many as the data has. */
  readonly instanceCount?: number;
}

/** The parts of a draw, as one list for each key of a `DrawRange`. The lists are not changed. */
export interface TypedRanges {
  /** The first vertex or index of each. */
  readonly firsts: Int32Array | Uint32Array;
  /** The vertices or indices of each. */
  readonly counts: Int32Array | Uint32Array;
  /** The instances of each. Default: as many as the data has. */
  readonly instanceCounts?: Int32Array | Uint32Array;
  /** How many are in use. Default: all. */
  readonly length?: number;
}

/** Options of `draw`. */
export interface DrawOptions {
  /** The primitive. Default: the array's own. */
  mode?: number;
  /** The first vertex, or the first index of an indexed array. Default 0. */
  first?: number;
  /** Vertices or indices. Default: all from `first`. */
  count?: number;
  /** Default: as many as the data has. */
  instanceCount?: number;
  /** Every instanced input starts that many rows in. */
  firstInstance?: number;
  /** Every per-vertex input starts that many rows in. It is for indexed draws. */
  baseVertex?: number;
  /** Several parts, in place of `first`, `count` and `instanceCount`. */
  ranges?: readonly DrawRange[] | TypedRanges;
  /** Another program to draw the same data with. */
  program?: WebGLProgram;
}

/** What a draw of all the data needs. */
export interface DrawParams {
  /** The fewest vertices among the inputs that are read; 0 if none reads a buffer. */
  vertexCount: number;
  /** The fewest instances among them; 1 when not instanced. */
  instanceCount: number;
  /** 0 when not indexed. */
  indexCount: number;
  /** The GL type of the indices; 0 when not indexed. */
  indexType: number;
  /** Whether there are indices. */
  isIndexed: boolean;
  /** Whether an input that is read has a divisor. */
  isInstanced: boolean;
}
