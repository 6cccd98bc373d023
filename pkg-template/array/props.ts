// Makes a model from the props of a `VertexArray`.
import { readProgram, type Context } from "../gl/context.ts";
import { TRIANGLES } from "../gl/enums.ts";
import { STORAGE_CHECKS } from "../gl/storage.ts";
import { packerOf } from "../api/layout.ts";
import { ANY, FLAG, optionsReader } from "../args/options.ts";
import type { VertexArrayProps } from "../types/props.ts";
import { change } from "./change.ts";
import { putContents, putLayout, readContents } from "./contents.ts";
import { MODE } from "./draw-options.ts";
import { readElements } from "./elements.ts";
import { readAttributes } from "./feeds.ts";
import { Model } from "./model.ts";

const readProps = optionsReader<VertexArrayProps>("the VertexArray props", "BAD_DATA", {
  program: ANY,
  layout: ANY,
  vertices: ANY,
  instanceLayout: ANY,
  instances: ANY,
  attributes: ANY,
  elements: ANY,
  mode: MODE,
  ...STORAGE_CHECKS,
  strict: FLAG,
  sharedVao: FLAG,
});

export function newModel(context: Context, given: unknown): Model {
  const props = readProps(given);
  const {
    program,
    attributes = {},
    elements,
    mode = TRIANGLES,
    usage,
    retain,
    strict = false,
    sharedVao = false,
  } = props;
  const model = new Model(context, { mode, usage, retain, strict, sharedVao });
  try {
    // The caller's code cannot reach this model yet, so it may run inside the change.
    change(model, (pending) => {
      pending.pair(program === undefined ? null : readProgram(program), true);
      for (const binding of [0, 1]) {
        const [layout, data] = binding ? [props.instanceLayout, props.instances] : [props.layout, props.vertices];
        if (layout !== undefined) putLayout(pending, binding, (model.packers[binding] = packerOf(layout)), binding);
        if (data !== undefined) putContents(pending, binding, readContents(model, binding, data), true);
      }
      readAttributes(
        model,
        attributes,
        elements === undefined ? undefined : readElements(model, elements, undefined),
      )(pending);
    });
    return model;
  } catch (thrown) {
    model.delete();
    throw thrown;
  }
}
