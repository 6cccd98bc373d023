import type { Accessor, ElementOptions, PackedFields, VertexArrayFields, VertexBufferFields } from "vertexpack:core";
import type { VertexBuffer } from "../buffer.ts";
import type { Bytes, Column, Data, Indices, Value } from "./data.ts";
import type { LayoutLike, LayoutSpec } from "./spec.ts";

/** How often a buffer changes. */
export type Usage = "static" | "dynamic" | "stream";

/** An input's name, a location, or `name__LOCATION_n` for one column of a matrix. */
export type Key = string | number;

/** A `WebGLBuffer`. The DOM's own type is empty, and would let strings and arrays pass. */
export type GlBuffer = WebGLBuffer & object & Partial<Record<"length" | "data" | "buffer", never>>;

/** What a binding point can be filled with. */
export type BufferData<S extends LayoutSpec = LayoutSpec> = Data<S> | Bytes | VertexBuffer;

/** Indices, or your own buffer of them. */
export type Elements =
  | Indices
  | Bytes
  | GlBuffer
  | readonly [GlBuffer, ElementOptions]
  | (Record<"buffer", GlBuffer> & ElementOptions)
  | null;

/** What feeds one input. Numbers are a constant if they fit the input, and otherwise data. */
export type AttributeValue =
  | VertexBuffer
  | GlBuffer
  | readonly [VertexBuffer | GlBuffer, Accessor?]
  | (Record<"buffer", VertexBuffer | GlBuffer> & Accessor)
  | Value
  | readonly Value[]
  | (Record<"data", Column> & PackedFields)
  | null;

/** Values by key. */
export interface Attributes {
  /** The key `elements` sets the indices. */
  readonly [key: Key]: AttributeValue | undefined;
}

/** What a `VertexBuffer` starts with. */
export interface VertexBufferProps<S extends LayoutSpec = LayoutSpec> extends Omit<
  VertexBufferFields,
  "layout" | "data"
> {
  /** How rows are packed. */
  layout?: LayoutLike<S>;
  /** With a layout: rows, columns or packed bytes. Without: raw bytes. */
  data?: Data<S> | Bytes;
}

/** What a `VertexArray` starts with. */
export interface VertexArrayProps<V extends LayoutSpec = LayoutSpec, I extends LayoutSpec = LayoutSpec> extends Omit<
  VertexArrayFields,
  "layout" | "vertices" | "instanceLayout" | "instances"
> {
  /** The layout of binding 0. Default: from the program and the data. */
  layout?: LayoutLike<V>;
  /** The data of binding 0. */
  vertices?: BufferData<V>;
  /** The layout of binding 1, which advances per instance. */
  instanceLayout?: LayoutLike<I>;
  /** The data of binding 1. */
  instances?: BufferData<I>;
}
