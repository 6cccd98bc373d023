// Values for one key whose meaning depends on the input that reads them: a constant, or a column.
import { fail, located } from "../error.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import { rust } from "../wasm/calls.ts";
import { packNew } from "../pack/chunks.ts";
import { sharedPacker } from "../pack/packer.ts";
import type { Numbers } from "../data/forms.ts";
import { failWrong } from "../args/options.ts";
import { columnShape } from "../data/survey.ts";
import { openColumn } from "../data/table.ts";
import type { Change } from "./change.ts";
import type { Model } from "./model.ts";

export interface Loose {
  key: string;
  data: unknown;
  size?: number;
  format?: string;
  divisor?: number;
  /** Set for a bare array that is short enough to be a constant. */
  constant?: Numbers;
  /** When it was supplied. */
  turn: number;
  /** Whether it has been given a meaning without a program, which the first program may overrule. */
  isGuessed: boolean;
}

/** Feeds a key, inside a change. */
export type Supply = (change: Change, turn: number) => void;

export const constantSupply =
  (key: string, { values, size, elementType }: Numbers, accessor?: object): Supply =>
  ({ model }, turn) =>
    rust(() => model.core.setConstant(key, values, size, elementType, accessor, turn));

/** Makes a constant or a buffer of it, if the array knows enough of its input by now. */
export function place(model: Model, { key, data, size, format, divisor, constant }: Loose): Supply | undefined {
  return located(key, () => {
    if (constant && rust(() => model.core.takesAsConstant(key, constant.values, constant.size))) {
      return constantSupply(key, constant);
    }
    const shape =
      columnShape(key, data) ?? failWrong("BAD_DATA", "the value", "a buffer, numbers, { data, size } or null", data);
    if (size === 0) fail("BAD_DATA", "size is 0, but must be 1 to 16.");
    if (size) [shape.width, shape.hasSize] = [size, true];
    const { core } = model;
    const layout = rust(() => core.columnLayout(key, shape, format));
    if (!layout) return undefined;
    const storage = new VertexStorage(model.context, model.settings, sharedPacker(layout));
    const packer = storage.packer!;
    storage.set(packNew(packer, openColumn(packer, data, size ?? 0)));
    return (change, turn) =>
      rust(() => model.core.setBuffer(key, change.addMade(storage), undefined, { divisor }, turn));
  });
}
