// What every reader gives, and every later step works on.
import type { Format } from "../../index.ts";
import type { MeshPart } from "../../types/mesh-file.ts";

export const POINTS = 0;
export const LINES = 1;
export const LINE_LOOP = 2;
export const LINE_STRIP = 3;
export const TRIANGLES = 4;
export const TRIANGLE_STRIP = 5;
export const TRIANGLE_FAN = 6;

/** Among 32-bit indices, it starts a new strip. */
export const RESTART = 2 ** 32 - 1;

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export const isIdentity = (matrix: number[]): boolean => matrix.every((number, at) => number === IDENTITY[at]);

/** Values, never codes. Doubles stay doubles. */
export interface Column {
  data: Float32Array | Float64Array;
  size: number;
  /** Another name by which --rename may know it. */
  alias?: string;
  /** The file's own names for it: one for each component, or one for all. */
  sources?: string[];
  /** The places in `data` that the file's format lets go without a number. They get the usual fill. */
  missing?: Uint32Array;
  /** Where its first blank is. Blanks are NaN, and the user has to say what fills them. */
  blank?: string;
  /** Where it first has text, if it has any. It cannot be packed then. */
  text?: string;
  /** For each component of a colour: the number that stands for 1, or 0 where the file does not say. */
  full?: number[];
  /** For each component: the step of the file's grid. */
  steps?: number[];
  /** For a matrix whose size does not show its shape. */
  matrix?: Format;
}

export type Columns = Map<string, Column>;

export interface Part extends Omit<MeshPart, "first" | "count" | "bounds"> {
  /** Parts that have the same map share their rows. */
  columns: Columns;
  indices?: Uint32Array;
  /** Whether its axes may have unlike units, such as degrees beside metres. */
  hasOwnUnits?: boolean;
  /** Set if joints place its vertices. "sizes" says that they also bring it to its size. */
  skin?: "places" | "sizes";
}

export interface Model {
  parts: Part[];
  /** What the file has, and the parts do not. */
  notPacked: string[];
  /** How something was read. None of them tells of a doubt: that is a refusal. */
  notes: string[];
  /** Whether its vertices are only as the parser happened to list them, so that welding them loses nothing. */
  needsWeld?: boolean;
  /** Whether the file leaves open if its rows are points, lines or triangles. */
  needsMode?: boolean;
  /** "gltf" has v = 0 at the top and linear colours, and "image" has it at the bottom and sRGB. */
  conventions?: "gltf" | "image";
  /** The line of each row. */
  lines?: ArrayLike<number>;
  /** The name and the number of each morph target that it has. */
  morphNames?: string[];
}

/** The indices from `first` to `first + count`, or those rows themselves where there are no indices. */
export interface Span {
  indices?: Uint32Array;
  first: number;
  count: number;
}

export interface JoinedPart extends Part, Span {
  /** The rows that its own columns became. */
  rows: Span;
}

/** A model whose parts all have the same columns and the same list of indices. */
export interface JoinedModel extends Model {
  parts: JoinedPart[];
  columns: Columns;
  indices?: Uint32Array;
}

export const partOf = (columns: Columns, mode = POINTS): Part => ({ name: "", mode, matrices: [IDENTITY], columns });

/** The columns of each set of rows, once. */
export const tablesOf = (parts: Part[]): Columns[] => [...new Set(parts.map(({ columns }) => columns))];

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
