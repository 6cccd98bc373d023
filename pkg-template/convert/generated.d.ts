// The builds of src/parsers and src/las, and Draco's decoder, as scripts/lib/bundle.js links them.

declare module "vertexpack:*/link" {
  export const IMPORTS: WebAssembly.Imports;
  export function attach(exports: WebAssembly.Exports): WebAssembly.Memory;
}

declare module "vertexpack:*/binary" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "draco3d/draco_decoder_nodejs.js" {
  export { createDecoderModule as default } from "draco3d";
}

/** The code of one of our files, for a module of --emit. */
declare module "vertexpack:text/*" {
  const text: { typed: string; plain: string };
  export default text;
}
