import { bindAttribLocations } from "vertexpack:core";
import { contextOf, readProgram } from "../gl/context.ts";
import { guarded, rust } from "../wasm/calls.ts";
import { fit } from "../pack/fit.ts";
import { LayoutBase, layoutOf } from "./layout-base.ts";
import { readStored } from "../pack/spec.ts";
import type { Data } from "../types/data.ts";
import type { FitBounds, LayoutJSON, LayoutSpec } from "../types/spec.ts";

/** Where each attribute sits in a row, and how it is stored. It needs no GL and no DOM. */
export class Layout<const S extends LayoutSpec = LayoutSpec> extends LayoutBase<S> {
  /** Opens what `toJSON` gave, as an object or as text. */
  static fromJSON<S extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string | object): Layout<S> {
    return guarded(() => layoutOf(Layout, readStored(json)));
  }

  /** The smallest layout within the bounds. An attribute without one loses nothing that float32 keeps. */
  static fit(data: Data, bounds?: FitBounds): Layout {
    return guarded(() => layoutOf(Layout, fit(data, bounds)));
  }

  /** Calls `bindAttribLocation` for every attribute. Call it before linking. */
  bindLocations(gl: WebGL2RenderingContext, program: WebGLProgram): void {
    guarded(() => {
      const [context, checked] = [contextOf(gl), readProgram(program)];
      const locations = context.locations();
      rust(() => bindAttribLocations(context.shield, checked, this.packer.core, locations));
    });
  }
}
