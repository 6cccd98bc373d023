// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the typings bundler follows only the entry
/// <reference path="./wasm/generated.d.ts" />
export * from "./common.ts";
export { IndexBuffer } from "./api/index-buffer.ts";
export { MeshPool } from "./pool/mesh-pool.ts";
export { VertexArray } from "./api/vertex-array.ts";
export { VertexBuffer } from "./api/vertex-buffer.ts";
export type { DrawOptions, DrawParams, DrawRange, TypedRanges } from "./types/draw.ts";
export type {
  Attributes,
  AttributeValue,
  BindingOptions,
  BufferData,
  ElementOptions,
  Elements,
  IndexBufferProps,
  IndexOptions,
  Key,
  Usage,
  VertexArrayProps,
  VertexBufferProps,
} from "./types/props.ts";
export type { CopyOptions, MeshData, MeshPoolProps, MeshUpdate, PoolDrawOptions, PoolValues } from "./types/pool.ts";
export type { LocationOptions } from "./types/spec.ts";
export type { Accessor, AttributeDescription } from "vertexpack:core";
