import { guarded } from "../wasm/calls.ts";
import type { Data, Fitted } from "../types/data.ts";
import type { ExactBounds, FitBounds, FitOptions, LayoutJSON, LayoutSpec } from "../types/spec.ts";
import { fit, fitAll, fitEach } from "../pack/fit.ts";
import { LayoutBase, layoutOf } from "./layout-base.ts";
import { readStored } from "../pack/spec.ts";

/** Where each attribute sits in a row, and how it is stored. This one has no GL code. */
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
}
