// The build of src/parsers, as scripts/lib/bundle.js links it.

declare module "vertexpack:parsers/link" {
  export const IMPORTS: WebAssembly.Imports;
  export function attach(exports: WebAssembly.Exports): WebAssembly.Memory;
}

declare module "vertexpack:parsers/binary" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
