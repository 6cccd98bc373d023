// What every reader gives. Nothing in this folder needs Node or the library, so a page can use it too.
import type { GltfOrigin, MeshMorph } from "../types/mesh-file.ts";
import type { Renames } from "./renames.ts";

export const POINTS = 0;
export const LINES = 1;
export const TRIANGLES = 4;

/** Among 32-bit indices, it starts a new strip. */
export const RESTART = 2 ** 32 - 1;

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Values, never codes. Doubles stay doubles. */
export interface Column {
  data: Float32Array | Float64Array;
  size: number;
  /** The places in `data` for which the file has no number. */
  missing?: Uint32Array;
}

export type Columns = Map<string, Column>;

export interface Part {
  name: string;
  /** A GL enum. */
  mode: number;
  material?: string;
  /** Its input, where there are several. */
  file?: string;
  /** The world matrix of each node that draws it. */
  matrices: number[][];
  gltf?: GltfOrigin;
  morphs?: MeshMorph[];
  /** Parts that have the same map share their rows. */
  columns: Columns;
  indices?: Uint32Array;
}

export interface Model {
  parts: Part[];
  /** What the file has, and the parts do not. */
  notPacked: string[];
  /** How something was read, where there was a choice. */
  notes: string[];
  /** Whether its vertices are only as the parser happened to list them, so that welding them loses nothing. */
  needsWeld?: boolean;
  /** For a table: the first cell of each attribute that has no number, and so is NaN. */
  gaps?: Map<string, string>;
  /** For a table: the line of each row. */
  lines?: ArrayLike<number>;
  /** For a file of single numbers, as a table is: the attribute that each column went into, by the file's own name. */
  attributeOf?: Map<string, string>;
  /** By attribute: the error within which a range keeps the file's own grid. It is the bound where none is given. */
  gridErrors?: Map<string, number>;
  /** For a glTF: the name and the number of each morph target that it has. */
  morphNames?: string[];
}

export interface Surroundings {
  /** The bytes of a file that the model names, by a relative path that does not lead upwards. */
  openBeside(path: string): Uint8Array | Promise<Uint8Array>;
  /** Takes the share that has been read. */
  progress(share: number): void;
  /** Columns that the caller asks for by the file's own names. They are not gathered into attributes. */
  keptApart?: string[];
  renames?: Renames;
  /** The morph targets to read, by name or number. */
  morphs?: "all" | string[];
}

/** The attribute that has one morph target's differences from `base`. */
export const morphName = (base: string, at: number): string => `${base}_morph${at}`;

/** The reverse of `morphName`, or `undefined` for any other name. */
export function parseMorphName(name: string): { base: string; at: number } | undefined {
  const [, base, digits] = /^(.+)_morph(\d+)$/.exec(name) ?? [];
  return base ? { base, at: Number(digits) } : undefined;
}

export function rowsOf(columns: Columns): number {
  const [first] = columns.values();
  return first ? first.data.length / first.size : 0;
}

export const numbersLike = (columns: Column[], length: number): Column["data"] =>
  columns.some(({ data }) => data instanceof Float64Array) ? new Float64Array(length) : new Float32Array(length);

/** For a failure of the file, told in one line. */
export function refuse(cause: string): never {
  throw new Error(cause);
}
