// The packing-only entry.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the typings bundler follows only the entry
/// <reference path="./wasm/generated.d.ts" />
export * from "./common.ts";
