// Modules that scripts/lib/bundle.js makes during the build.

declare module "vertexpack:binary" {
  export const BYTE_COUNT: number;
  export const BYTES_BY_RANK: number[];
  export const SINGLES: number;
  export const TEXT: string;
}

declare module "vertexpack:glue" {
  export const IMPORTS: WebAssembly.Imports;
  export function attach(exports: WebAssembly.Exports): void;
}

declare module "vertexpack:gathers" {
  export const GATHERS: import("../read/gather.ts").Gather[];
}
