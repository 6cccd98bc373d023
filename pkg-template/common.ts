// What every entry exports.
export { Layout } from "./api/layout.ts";
export { RowWriter } from "./api/row-writer.ts";
export { VertexError, type ErrorCode } from "./error.ts";
export { init, type WasmSource } from "./wasm/start.ts";
export { packIndices } from "./pack/indices.ts";
export type {
  Bytes,
  Column,
  Columns,
  Data,
  Indices,
  Row,
  Unpacked,
  UpdateOptions,
  Value,
  Welded,
} from "./types/data.ts";
export type { MeshBounds, MeshFile, MeshPart } from "./types/mesh-file.ts";
export type { Format } from "./types/formats.ts";
export type {
  AttributeOptions,
  FitBound,
  FitBounds,
  FitOptions,
  GlslOptions,
  LayoutJSON,
  LayoutLike,
  LayoutOptions,
  LayoutSpec,
  WebGpuLayout,
  WebGpuOptions,
  WgslOptions,
} from "./types/spec.ts";
export type { AttributeInfo } from "vertexpack:core";
