// Indices that were given as a column. No input would read them, and the draw would show the vertices in order.
import { isArray, isObject } from "../args/inspect.ts";
import { fail } from "../error.ts";
import type { Packer } from "../pack/packer.ts";
import type { Slots } from "./slots.ts";

export function failStrayIndices(key: string): never {
  const fix = "Give indices as the prop elements, or to setElementBuffer, and take this key out";
  return fail("BAD_DATA", `no input reads this column. ${fix}.`, key);
}

/** It lets data pass while neither a program nor a layout says what is read. */
export function checkNoStrayIndices({ setup, packers }: Slots, binding: number, data: unknown): void {
  const { strayKeys, bindings } = setup.facts;
  const { route } = bindings[binding];
  if (!isObject(data) || isArray(data) || ArrayBuffer.isView(data) || route === "wait") return;
  for (let at = 0; at < strayKeys.length; at++) {
    const key = strayKeys[at];
    if (data[key] !== undefined && !(route === "pack" && isPacked(packers[binding]!, key))) failStrayIndices(key);
  }
}

const isPacked = ({ fields }: Packer, key: string): boolean =>
  fields.some((field) => (field.keys ?? [field.key]).includes(key));
