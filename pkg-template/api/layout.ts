import { bindAttribLocations } from "vertexpack:core";
import { optionsReader, WHOLE } from "../args/options.ts";
import { contextOf, readProgram } from "../gl/context.ts";
import { guarded, rust } from "../wasm/calls.ts";
import { fit, fitAll, fitEach } from "../pack/fit.ts";
import { LayoutBase, layoutOf } from "./layout-base.ts";
import { readStored } from "../pack/spec.ts";
import type { Data, Fitted } from "../types/data.ts";
import type { ExactBounds, FitBounds, FitOptions, LayoutJSON, LayoutSpec, LocationOptions } from "../types/spec.ts";

const readLocationOptions = /* @__PURE__ */ optionsReader<LocationOptions>("the bindLocations options", "BAD_LAYOUT", {
  firstLocation: WHOLE,
});

/** Where each attribute sits in a row, and how it is stored. It needs no GL and no DOM. */
export class Layout<const S extends LayoutSpec = LayoutSpec> extends LayoutBase<S> {
  /** Opens what `toJSON` gave, as an object or as text. */
  static fromJSON<S extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string | object): Layout<S> {
    return guarded(() => layoutOf(Layout, readStored(json)));
  }

  /** The smallest layout within the bounds. An attribute without one loses nothing that float32 keeps. */
  static fit<D extends Data, B extends FitBounds = FitBounds>(
    data: D,
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(Layout, fit(data, bounds, options)));
  }

  /** One layout for all of the meshes, so that they share a program and a grid. */
  static fitAll<D extends Data, B extends FitBounds = FitBounds>(
    list: readonly D[],
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(Layout, fitAll(list, bounds, options)));
  }

  /** A layout for each mesh. They differ only in their ranges, so they share a program through `decode: "automatic"`. */
  static fitEach<D extends Data, B extends FitBounds = FitBounds>(
    list: readonly D[],
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>>[] {
    return guarded(() => fitEach(list, bounds, options).map((packer) => layoutOf(Layout, packer)));
  }

  /** Calls `bindAttribLocation` for every input. Call it before linking. */
  bindLocations(gl: WebGL2RenderingContext, program: WebGLProgram, options?: LocationOptions): void {
    guarded(() => {
      const [context, checked] = [contextOf(gl), readProgram(program)];
      const { firstLocation = 0 } = readLocationOptions(options);
      const locations = context.locations();
      rust(() => bindAttribLocations(context.catchingGl, checked, this.packer.core, firstLocation, locations));
    });
  }
}
