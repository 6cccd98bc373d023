// Edits that mostly just fill a slot, and so need no draft. Where one leads to another setup, it becomes a change.
import type { Accessor } from "vertexpack:core";
import type { Constant } from "../data/constant.ts";
import type { VertexStorage } from "../gl/vertex-storage.ts";
import { raise } from "../wasm/calls.ts";
import { NO_ACCESSOR, type EditOutcome } from "./cached-setup.ts";
import { checkConstant, decodeCodes, isWithinLimits, type KeyedConstant } from "./constants.ts";
import type { ArrayState } from "./state.ts";

/** Whether the constant only fills its slot. If so, this throws for numbers that do not suit the slot. */
function fillsSlot(array: ArrayState, outcome: EditOutcome, constant: Constant): boolean {
  const { setup, slot } = outcome;
  if (setup !== array.slots.setup && !outcome.isConstantOnly) return false;
  if (!isWithinLimits(constant, setup.facts.constants[slot])) checkConstant(outcome, constant);
  return true;
}

export function editConstant(array: ArrayState, key: string, constant: Constant, accessor: Accessor): void {
  const { slots } = array.usable();
  const outcome = slots.setup.withConstant(key, constant, accessor);
  if (outcome.setup.facts.constants[outcome.slot].areCodes) decodeCodes(outcome, constant);
  if (!fillsSlot(array, outcome, constant)) return reshapeForConstant(array, outcome, constant);
  if (outcome.setup !== slots.setup) array.mainMatch.constantLocations = outcome.setup.facts.constantLocations;
  slots.putConstant(outcome, constant);
}

/** Sets all of the constants if each only fills its slot, and returns whether they were set. */
export function fillConstants(array: ArrayState, constants: KeyedConstant[]): boolean {
  const { setup } = array.usable().slots;
  for (const { key, constant } of constants) {
    if (!fillsSlot(array, setup.withConstant(key, constant, NO_ACCESSOR), constant)) return false;
  }
  for (const { key, constant } of constants) editConstant(array, key, constant, NO_ACCESSOR);
  return true;
}

/** `outcome` must be that of an edit of the current setup. */
export function editBuffer(array: ArrayState, outcome: EditOutcome, storage: VertexStorage, offset: number): void {
  const { slots } = array;
  if (outcome.setup !== slots.setup || storage.edits) return reshapeForBuffer(array, outcome, storage, offset);
  if (offset !== slots.offsets[outcome.slot]) raise(outcome.setup.value.checkOffset(outcome.slot, offset));
  slots.putBuffer(outcome, storage, offset);
  array.afterChange();
}

// The next two are kept out of the edits, since a closure in a function costs every call an allocation.

function reshapeForConstant(array: ArrayState, outcome: EditOutcome, constant: Constant): void {
  array.change((draft) => draft.putConstant(outcome, constant));
}

function reshapeForBuffer(array: ArrayState, outcome: EditOutcome, storage: VertexStorage, offset: number): void {
  array.change((draft) => draft.putBuffer(outcome, storage, offset), { then: () => storage.keepLayout() });
}
