// Packs data that came without a layout.
import { attempt } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { sharedPacker, type Packer } from "../pack/packer.ts";
import { surveyData } from "../data/survey.ts";
import type { Model } from "./model.ts";

/** What `use` makes with a layout for `data`. `undefined` if the data shows no attribute. */
export function withInferred<T>(model: Model, data: unknown, use: (packer: Packer) => T): T | undefined {
  const shapes = surveyData(data, false);
  const infer = (withSpares: boolean): T | undefined => {
    const { core } = model;
    const layout = rust(() => core.infer(shapes, withSpares));
    return layout && use(sharedPacker(layout));
  };
  // What this program lacks may serve the next one, but must never fail this one.
  return attempt(() => infer(true)) ?? infer(false);
}
