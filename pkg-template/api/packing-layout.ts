import { guarded } from "../wasm/calls.ts";
import type { Data, Fitted } from "../types/data.ts";
import type { FitBounds, FitOptions, LayoutJSON, LayoutSpec } from "../types/spec.ts";
import { fit, fitAll } from "../pack/fit.ts";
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
    bounds?: B,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(Layout, fit(data, bounds, options)));
  }

  /** One layout for all of the meshes, so that they share a program and a grid. */
  static fitAll<D extends Data, B extends FitBounds = FitBounds>(
    list: readonly D[],
    bounds?: B,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(Layout, fitAll(list, bounds, options)));
  }
}
