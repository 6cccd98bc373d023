// Gives a program's inputs the locations that a layout has for them.
import { bindAttribLocations } from "vertexpack:core";
import { optionsReader, WHOLE } from "../args/options.ts";
import type { Packer } from "../pack/packer.ts";
import type { LocationOptions } from "../types/spec.ts";
import { rust } from "../wasm/calls.ts";
import { contextOf, readProgram } from "./context.ts";

const readOptions = /* @__PURE__ */ optionsReader<LocationOptions>("the bindLocations options", "BAD_LAYOUT", {
  firstLocation: WHOLE,
});

export function bindLocations(packer: Packer, gl: WebGL2RenderingContext, program: unknown, options: unknown): void {
  const context = contextOf(gl);
  const checked = readProgram(program);
  const { firstLocation = 0 } = readOptions(options);
  const locations = context.locations();
  rust(() => bindAttribLocations(context.catchingGl, checked, packer.core, firstLocation, locations));
}
