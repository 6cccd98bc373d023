// Modules that scripts/lib/bundle.js makes during the build.

declare module "vertexpack:binary" {
  export const BYTE_COUNT: number;
  /** After this, every byte is in the first stream. */
  export const CODE_END: number;
  /** In base64. */
  export const BYTES_BY_RANK: string;
  /** In base64: for each role and each byte, the role of the next byte. */
  export const NEXT_ROLES: string;
  export const STREAM_OF_ROLE: number[];
  /** Where each stream is in `TEXT`. */
  export const STREAM_STARTS: number[];
  export const SINGLES: number;
  export const TEXT: string;
}

declare module "vertexpack:link" {
  export const IMPORTS: WebAssembly.Imports;
  /** The name of a custom section in the binary that goes with this glue. */
  export const STAMP: string;
  export function attach(exports: WebAssembly.Exports): WebAssembly.Memory;
}

declare module "vertexpack:gathers" {
  export const GATHERERS: (typeof import("../data/gather.ts").gatherer)[];
}
