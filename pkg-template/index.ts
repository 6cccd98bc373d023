// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the typings bundler follows only the entry
/// <reference path="./load/generated.d.ts" />
export { VertexArray } from "./array.ts";
export { VertexBuffer } from "./buffer.ts";
export { VertexError, type ErrorCode } from "./error.ts";
export { packIndices } from "./indices.ts";
export { Layout } from "./layout.ts";
export { init, type WasmSource } from "./load/start.ts";
export type { Bytes, Column, Columns, Data, Indices, Row, Unpacked, Value } from "./types/data.ts";
export type { Format } from "./types/formats.ts";
export type {
  Attributes,
  AttributeValue,
  BufferData,
  Elements,
  Key,
  Usage,
  VertexArrayProps,
  VertexBufferProps,
} from "./types/props.ts";
export type { AttributeOptions, FitBounds, LayoutLike, LayoutSpec } from "./types/spec.ts";
export type {
  Accessor,
  AttributeDescription,
  AttributeInfo,
  BindingOptions,
  DrawOptions,
  DrawParams,
  ElementOptions,
  FitBound,
  GlslOptions,
  LayoutJSON,
  LayoutOptions,
  WebGpuLayout,
  WebGpuOptions,
} from "vertexpack:core";
