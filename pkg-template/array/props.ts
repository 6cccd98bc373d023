// Makes an array from the props of a `VertexArray`.
import { ANY, FLAG, optionsReader } from "../args/options.ts";
import { readProgram, type Context } from "../gl/context.ts";
import { TRIANGLES } from "../gl/enums.ts";
import { STORAGE_CHECKS } from "../gl/storage.ts";
import { packerOf } from "../pack/spec.ts";
import type { VertexArrayProps } from "../types/props.ts";
import { raise } from "../wasm/calls.ts";
import { MODE } from "./draw-options.ts";
import { readElements } from "./elements.ts";
import { changeAttributes, readAttributes } from "./feeds.ts";
import { checkDoubts } from "./match-checks.ts";
import { putLayout, putRows, readRows } from "./rows.ts";
import { ArrayState } from "./state.ts";
import { checkNoStrayIndices } from "./stray-indices.ts";
import { deleteArray } from "./lifetime.ts";

const readProps = /* @__PURE__ */ optionsReader<VertexArrayProps>("the VertexArray props", "BAD_DATA", {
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

export function newArray(context: Context, given: unknown, hasRecords = false): ArrayState {
  const props = readProps(given);
  const { program, attributes = {}, elements, usage, retain } = props;
  const { mode = TRIANGLES, strict = true, sharedVao = false } = props;
  const checked = program === undefined ? null : readProgram(program);
  const array = new ArrayState(context, checked, mode, { usage, retain, strict, sharedVao }, hasRecords);
  // No one else can reach the array yet, so its own slots serve as a draft.
  const { slots, mainMatch } = array;
  try {
    slots.take(slots.setup.withProgram(mainMatch.facts, true));
    for (const binding of [0, 1]) {
      const layout = binding ? props.instanceLayout : props.layout;
      const data = binding ? props.instances : props.vertices;
      if (layout !== undefined) putLayout(slots, binding, packerOf(layout), binding);
      if (elements === undefined) checkNoStrayIndices(slots, binding, data);
      if (data !== undefined) putRows(slots, binding, readRows(array, binding, data)!, true);
    }
    const indices = elements === undefined ? undefined : readElements(context, elements);
    // This is also what checks all of the above.
    changeAttributes(array, readAttributes(array, attributes, indices));
    raise(array.slots.setup.decoderFailure(mainMatch.facts.marks));
    checkDoubts(array.slots.setup, array.slots, array.slots.describeBuffers());
    return array;
  } catch (thrown) {
    deleteArray(array);
    throw thrown;
  }
}
