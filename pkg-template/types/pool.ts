import type { Bytes, ClosedRow, Columns, Data, Explained, Indices } from "./data.ts";
import type { LayoutLike, LayoutSpec } from "./spec.ts";

/** What a `MeshPool` starts with. */
export interface MeshPoolProps<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec> {
  /** The layout of every mesh: plain, or a bit row. */
  layout: LayoutLike<V>;
  /** A spec of the values that each mesh has once. It takes what a bit row takes. */
  perMesh?: M;
  /** `"each"`, the default: every mesh brings indices. `"quads"`: each four rows are two triangles. `"none"`: rows are drawn in order. */
  elements?: "each" | "quads" | "none";
  /** `gl.TRIANGLES`, the default, `gl.LINES` or `gl.POINTS`. */
  mode?: number;
  /** Makes every draw ordered, and keeps the meshes in as few buffers as it can. */
  ordered?: boolean;
  /** A linked program. Without one, `draw` uses the current program. */
  program?: WebGLProgram | null;
  /** The one texture unit that the pool binds, counted from 0. Default: the context's last. */
  textureUnit?: number;
}

/** What `update` replaces. */
export interface MeshUpdate<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec, Given = undefined> {
  /** Rows, columns or packed bytes. */
  vertices?: Data<V> | Bytes | Explained<Given, V>;
  /** Indices, counted from the mesh's own first row. */
  elements?: Indices;
  /** The mesh's own layout, which may differ from the pool's in its ranges alone. */
  layout?: LayoutLike;
  /** Some or all of the values that `perMesh` names. */
  values?: Partial<ClosedRow<M>>;
}

/** Options of `copy`. */
export type CopyOptions<M extends LayoutSpec = LayoutSpec> = Pick<MeshUpdate<LayoutSpec, M>, "values">;

/** Rows or columns with any of the names of `perMesh`. */
export type PoolValues<M extends LayoutSpec = LayoutSpec> = readonly Partial<ClosedRow<M>>[] | Partial<Columns<M>>;

/** The values that `perMesh` names. One with a `default` may be left out. */
export type WithValues<M extends LayoutSpec> =
  Record<never, never> extends ClosedRow<M> ? Partial<Record<"values", ClosedRow<M>>> : Record<"values", ClosedRow<M>>;

/** A new mesh. */
export type MeshData<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec, Given = undefined> = Omit<
  MeshUpdate<V, M>,
  "values" | "vertices"
> &
  Record<"vertices", Data<V> | Bytes | Explained<Given, V>> &
  WithValues<M>;

/** Options of a pool's `draw`. */
export interface PoolDrawOptions {
  /** Another program to draw the same meshes with. */
  program?: WebGLProgram;
  /** Draws in the order of the ids, or else of adding. Blending needs that, and it may take more calls. */
  ordered?: boolean;
}
