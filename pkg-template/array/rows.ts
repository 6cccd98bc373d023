// The buffers and layouts of binding points.
import { failWrong, isWhole } from "../args/options.ts";
import { isBytes } from "../args/typed.ts";
import { surveyData } from "../data/survey.ts";
import { isRecord, type Keyed } from "../args/inspect.ts";
import { divisorOf, isForeignColumn } from "../data/foreign.ts";
import { attempt, fail } from "../error.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import type { FreshBytes } from "../pack/bytes.ts";
import { bytesOf } from "../pack/chunks.ts";
import type { Packer } from "../pack/packer.ts";
import { givenStorage, isBuffer } from "./buffers.ts";
import type { Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";
import { checkNoStrayIndices } from "./stray-indices.ts";
import { adoptTrial, rehearseRows, withLayoutFor } from "./waiting.ts";
import { catchUp } from "./prepare.ts";

export const readBinding = (value: unknown): number =>
  isWhole(value) && value < 16 ? value : failWrong("BAD_BINDING", "binding", "a whole number from 0 to 15", value);

export function putLayout(draft: Slots, binding: number, packer: Packer, divisor: number): void {
  draft.take(draft.setup.with({ bindingLayout: { binding, divisor } }, packer));
  draft.packers[binding] = packer;
}

/** With `keepsLayout`, a given buffer is read with the binding's layout and not its own. */
export function putRows(draft: Slots, binding: number, storage: VertexStorage, keepsLayout: boolean): void {
  const isNew = !storage.owner && !storage.isBorrowed;
  const options = { isNew, isWaiting: storage.edits !== undefined, keepsLayout };
  if (isNew) draft.made.push(storage);
  draft.putBuffer(draft.setup.with({ rows: { binding, options } }, storage.packer), storage, 0);
}

/** The buffer at a binding, if rows that `packer` packs can go into it with no other change to the array. */
function refillable(slots: Slots, binding: number, packer: Packer): VertexStorage | undefined {
  const { value, facts } = slots.setup;
  const { slot, route } = facts.bindings[binding];
  const storage = slots.boundAt(binding);
  if (!storage?.packer || storage.isDeleted || slots.offsets[slot!] > 0) return undefined;
  const isAlike = value.refillsWith(binding, packer.core) && (route !== "pack" || storage.packer.computesLike(packer));
  return isAlike ? storage : undefined;
}

/** Returns a new buffer of the bytes, or `undefined` if the binding's buffer has taken them. */
function store(array: ArrayState, binding: number, packer: Packer, bytes: FreshBytes): VertexStorage | undefined {
  const old = refillable(array.usable().slots, binding, packer);
  const storage = old ?? new VertexStorage(array.context, array.settings, packer);
  storage.set(bytes);
  storage.keepLayout();
  return old ? undefined : storage;
}

/** Kept out of `readRows`, since a closure in a function costs every call of that function an allocation. */
function packInferred(array: ArrayState, data: unknown): [Packer, FreshBytes] | undefined {
  return withLayoutFor(array, data, "keep", (packer) => [packer, bytesOf(packer, data)]);
}

/** All attributes of a binding advance together. */
function checkDivisors(columns: Keyed, divisor: number): void {
  for (const key in columns) {
    const column = columns[key];
    const stated = isForeignColumn(column) ? divisorOf(column) : undefined;
    if (typeof stated !== "number" || stated <= 1 || stated === divisor) continue;
    const fix = "Pass it under attributes, where each has a divisor of its own";
    fail("BAD_DATA", `its meshPerAttribute is ${stated}, but instances have a divisor of ${divisor}. ${fix}.`, key);
  }
}

/** The buffer for binding 0 or 1 from now on, or `undefined` if the binding's present buffer took the data. */
export function readRows(array: ArrayState, binding: number, data: unknown): VertexStorage | undefined {
  if (isBuffer(data)) return givenStorage(array.context, data);
  const { setup, packers } = array.slots;
  const { route, divisor } = setup.facts.bindings[binding];
  const packer = packers[binding];
  if (binding === 1 && isRecord(data)) checkDivisors(data, packer ? divisor : 1);
  const isPacked = isBytes(data);
  const inferred = route === "infer" && !isPacked && packInferred(array, data);
  if (inferred) return store(array, binding, ...inferred);
  if (packer && (route !== "wait" || isPacked)) return store(array, binding, packer, bytesOf(packer, data));
  const storage = new VertexStorage(array.context, array.settings);
  // Rust refuses a buffer that has no layout and waits for none.
  if (isPacked) return storage;
  storage.edits = [];
  storage.edit("set", data, 0);
  return storage;
}

const keysIn = ({ edits }: VertexStorage): string =>
  surveyData(edits?.[0]?.[1] ?? [], false)
    .map(({ name }) => name)
    .join();

/** Puts waiting data into the buffer that the binding has, if the same layout may serve. */
function refillWaiting(array: ArrayState, binding: number, waiting: VertexStorage): boolean {
  const { slots } = array;
  const data = waiting.edits?.[0][1];
  const old = slots.boundAt(binding);
  if (old?.edits && !old.packer && !old.isDeleted && keysIn(old) === keysIn(waiting)) {
    old.edit("set", data, 0);
    array.change();
    return true;
  }
  const packer = slots.packers[binding];
  const storage = packer && refillable(slots, binding, packer);
  if (!storage) return false;
  const refill = (): boolean => {
    storage.edit("set", data, 0);
    return true;
  };
  if (attempt(refill)) return true;
  // Other data needs another guess. If there is none, trying again raises the error.
  const trial = rehearseRows(array, waiting, true);
  if (trial) adoptTrial(waiting, trial);
  else storage.edit("set", data, 0);
  return !trial;
}

function replaceRows(array: ArrayState, binding: number, storage: VertexStorage): void {
  if (storage.edits && !storage.owner && refillWaiting(array.usable(), binding, storage)) return;
  array.change((draft) => putRows(draft, binding, storage, false));
}

export function setRows(array: ArrayState, binding: number, data: unknown): void {
  if (array.slots.boundAt(binding)?.packer) catchUp(array);
  checkNoStrayIndices(array.slots, binding, data);
  const storage = readRows(array, binding, data);
  if (storage) replaceRows(array, binding, storage);
}

/** Gives an empty buffer whose layout is inferred the layout of its first rows. Returns whether it has taken them. */
function takeFirstRows(array: ArrayState, binding: number, storage: VertexStorage, data: unknown): boolean {
  const isOpen = (): boolean => {
    const { slots } = array;
    const isInferred = slots.boundAt(binding) === storage && slots.setup.facts.bindings[binding].route === "infer";
    return isInferred && !storage.isGiven && storage.length === 0;
  };
  if (!isOpen() || isBytes(data)) return false;
  checkNoStrayIndices(array.slots, binding, data);
  const [packer, bytes] = packInferred(array, data) ?? [];
  // The caller's getters have run, and may have changed the array.
  if (!packer || !bytes?.length || !isOpen()) return false;
  const trial = new VertexStorage(array.context, {}, packer);
  trial.set(bytes);
  const options = { isNew: true, isWaiting: false, keepsLayout: false };
  const then = (): void => {
    adoptTrial(storage, trial);
    storage.keepLayout();
  };
  array.change(
    (draft) => draft.putBuffer(draft.setup.with({ rows: { binding, options } }, packer), storage, 0, false),
    { then },
  );
  return true;
}

/** The buffer at a binding, for the caller. No rows fix no width, so an empty one asks the array about its first. */
export function storageToLend(array: ArrayState, binding: number): VertexStorage | undefined {
  const storage = array.slots.boundAt(binding);
  if (storage?.length === 0 && !storage.owner) askAboutFirstRows(array, binding, storage);
  return storage;
}

function askAboutFirstRows(array: ArrayState, binding: number, storage: VertexStorage): void {
  storage.takeFirstRows = (data) => takeFirstRows(array, binding, storage, data);
}

export function unbindBuffer(array: ArrayState, binding: number): void {
  array.change((draft) => draft.take(draft.setup.with({ unbind: { binding } })));
}
