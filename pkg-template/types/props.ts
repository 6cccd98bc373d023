import type { Accessor } from "vertexpack:core";
import type { IndexBuffer } from "../api/index-buffer.ts";
import type { VertexBuffer } from "../api/vertex-buffer.ts";
import type { Bytes, Column, Data, Explained, Indices, ForeignColumn, Value } from "./data.ts";
import type { Format } from "./formats.ts";
import type { LayoutLike, LayoutSpec } from "./spec.ts";

/** How often a buffer changes. */
export type Usage = "static" | "dynamic" | "stream";

/** An input's name, a location, or `name__LOCATION_n` for one column of a matrix. */
export type Key = string | number;

/** A `WebGLBuffer`. The DOM's own type is empty, and would let strings and arrays pass. */
export type GlBuffer = WebGLBuffer & object & Partial<Record<"length" | "data" | "buffer" | "then", never>>;

/** What a binding point can be filled with. */
export type BufferData<S extends LayoutSpec = LayoutSpec> = Data<S> | Bytes | VertexBuffer;

/** How indices are read. */
export interface ElementOptions {
  /** `gl.UNSIGNED_BYTE`, `gl.UNSIGNED_SHORT` or `gl.UNSIGNED_INT`. A `WebGLBuffer` needs it. */
  type?: number;
  /** How many to use. Default: all. */
  count?: number;
}

/** Indices, or a buffer of them. */
export type Elements =
  | Indices
  | Bytes
  | IndexBuffer
  | GlBuffer
  | readonly [IndexBuffer | GlBuffer, ElementOptions]
  | (Record<"buffer", IndexBuffer | GlBuffer> & ElementOptions)
  | null;

/** Values to pack into a buffer of their own. */
export interface AttributeData {
  /** One value for each vertex or instance. */
  data: Column;
  /** Numbers a value in flat data. Default: as many as the format or the input has. */
  size?: number;
  /** How to store them. Default: 32 bits of the input's type. */
  format?: Format;
  /** Instances that share a value; 0 advances per vertex. */
  divisor?: number;
}

/** What feeds one input. Numbers are a constant if they fit the input, and otherwise data. */
export type AttributeValue =
  | VertexBuffer
  | GlBuffer
  | readonly [VertexBuffer | GlBuffer, Accessor?]
  | (Record<"buffer", VertexBuffer | GlBuffer> & Accessor)
  | Value
  | readonly Value[]
  | ForeignColumn
  | AttributeData
  | null;

/** Values by key. */
export interface Attributes {
  /** The key `elements` sets the indices. */
  readonly [key: Key]: AttributeValue | undefined;
}

/** Options of `setBindingLayout`. */
export interface BindingOptions {
  /** Instances that share a row. Default 0, which advances per vertex. */
  divisor?: number;
}

/** How buffers are kept. */
export interface StorageProps {
  /** How often the contents change. Default `"static"`. */
  usage?: Usage;
  /** Keep a CPU copy, so that the contents survive context loss. Default true. */
  retain?: boolean;
}

/** What a `VertexBuffer` starts with. */
export interface VertexBufferProps<S extends LayoutSpec = LayoutSpec, Given = undefined> extends StorageProps {
  /** How rows are packed. */
  layout?: LayoutLike<S>;
  /** With a layout: rows, columns or packed bytes. Without: raw bytes. */
  data?: Data<S> | Bytes | Explained<Given, S>;
  /** How raw bytes are read. A typed array gives its `type`. */
  accessor?: Accessor;
  /** Rows to make room for. */
  capacity?: number;
}

/** What an `IndexBuffer` starts with. */
export interface IndexBufferProps extends StorageProps {
  /** The indices. */
  data?: Indices;
  /** Indices to make room for. */
  capacity?: number;
}

/** Options of an `IndexBuffer`'s edits. */
export interface IndexOptions {
  /** It is added to every index but a restart. */
  baseVertex?: number;
}

/** What a `VertexArray` starts with. */
export interface VertexArrayProps<
  V extends LayoutSpec = LayoutSpec,
  I extends LayoutSpec = LayoutSpec,
  GivenVertices = undefined,
  GivenInstances = undefined,
> extends StorageProps {
  /** A linked program. It gives names, sizes and types. */
  program?: WebGLProgram | null;
  /** The layout of binding 0. Default: from the program and the data. */
  layout?: LayoutLike<V>;
  /** The data of binding 0. */
  vertices?: BufferData<V> | Explained<GivenVertices, V>;
  /** The layout of binding 1, which advances per instance. */
  instanceLayout?: LayoutLike<I>;
  /** The data of binding 1. */
  instances?: BufferData<I> | Explained<GivenInstances, I>;
  /** Constants and further buffers, as for `setAttributes`. */
  attributes?: Attributes;
  /** The indices. */
  elements?: Elements;
  /** The primitive. Default `gl.TRIANGLES`. */
  mode?: number;
  /** Default true: an input that nothing feeds is `MISSING_ATTRIBUTE`. With false, it reads (0, 0, 0, 1). */
  strict?: boolean;
  /** Use the one vertex array object that all such arrays on the context share. */
  sharedVao?: boolean;
}

/** `null`, unless the data was given. */
export type NullUnless<Given> = undefined extends Given ? null : never;
