// Data that came without a layout. This file shows Rust the data's shapes, and packs the data by the layout that Rust infers.
import type { Guess, KeyedColumn, Question } from "vertexpack:core";
import { failWrong } from "../args/options.ts";
import { columnShape, surveyData } from "../data/survey.ts";
import { attempt, fail, isOwnError, located, type VertexError } from "../error.ts";
import type { Context } from "../gl/context.ts";
import { insist } from "../gl/insist.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import { packNew } from "../pack/chunks.ts";
import { repack } from "../pack/decode.ts";
import type { Packer } from "../pack/packer.ts";
import type { StorageProps } from "../types/props.ts";
import type { CachedSetup } from "./cached-setup.ts";
import type { KeyedData, Slots } from "./slots.ts";
import { checkNoStrayIndices, failStrayIndices } from "./stray-indices.ts";

/** The array whose waiting data is being packed. Read `slots` again after the caller's code has run. */
export interface WaitingArray {
  readonly context: Context;
  readonly settings: StorageProps;
  readonly slots: Slots;
}

/** Gives a key its feed, in a draft. */
export type DraftEdit = (draft: Slots) => void;

const packerFor = ({ slots }: WaitingArray, question: Question): Packer | undefined =>
  (slots.setup.infer(question) as Packer | false) || undefined;

/** `undefined` if the data is no column. */
function keyedColumn(key: string, { data, size, format }: KeyedData): KeyedColumn | undefined {
  const shape = columnShape(key, data);
  if (!shape || !size) return shape && { shape, format };
  const length = shape.width > 0 ? shape.length : Math.floor(shape.length / size);
  return { shape: { ...shape, width: size, length, hasSize: true }, format };
}

const isConstant = ({ slots }: WaitingArray, key: string, { constant }: KeyedData): boolean =>
  constant !== undefined && slots.setup.takesAsConstant(key, constant);

/** What shows the row count of a key's column: those of `all` that advance with it, and the binding that does. */
function neighboursOf(array: WaitingArray, { divisor = 0 }: KeyedData, all: ReadonlyMap<string, KeyedData>) {
  const beside = [...all].flatMap(([key, other]) => {
    const isAlike = (other.divisor ?? 0) === divisor;
    // A bad neighbour is refused in its own turn.
    return (isAlike && attempt(() => !isConstant(array, key, other) && keyedColumn(key, other))) || [];
  });
  const bound = divisor <= 1 ? array.slots.boundAt(divisor) : undefined;
  const counted = bound?.edits ? attempt(() => rehearseRows(array, bound)) : bound;
  return { beside, rows: counted?.packer && counted.rowsIn(counted.length) };
}

/**
 * Makes a constant or a buffer of a key's data, if the array knows enough of that key's input by now.
 * `all` has the data of that key, and of those that came with it.
 */
export function decideKey(
  array: WaitingArray,
  key: string,
  all: ReadonlyMap<string, KeyedData>,
  timing: "now" | "waited",
): DraftEdit | undefined {
  const given = all.get(key)!;
  const { data, size, format, divisor, constant } = given;
  if (isConstant(array, key, given)) return (draft) => draft.feedConstant(key, constant!, timing);
  const { hasInputs, strayKeys } = array.slots.setup.facts;
  if (hasInputs && strayKeys.includes(key)) failStrayIndices(key);
  const column =
    keyedColumn(key, given) ?? failWrong("BAD_DATA", "the value", "a buffer, numbers, { data, size } or null", data);
  if (size === 0) fail("BAD_DATA", "size is 0, but must be 1 to 16.");
  const isFlat = hasInputs && column.shape.width === 0 && !format;
  const neighbours = isFlat ? neighboursOf(array, given, all) : { beside: [], rows: undefined };
  const packer = packerFor(array, { column: { column, ...neighbours } });
  if (!packer) return undefined;
  const storage = new VertexStorage(array.context, array.settings, packer);
  storage.set(packNew(packer, packer.takeTable().openColumn(data, size ?? 0)));
  return (draft) => {
    draft.made.push(storage);
    draft.feedBuffer(key, storage, { divisor }, timing);
  };
}

/** What `use` makes with a layout for rows or columns. `undefined` if they get none. */
export function withLayoutFor<T>(
  array: WaitingArray,
  data: unknown,
  guess: Guess,
  use: (packer: Packer) => T,
): T | undefined {
  const shapes = surveyData(data, false);
  const refused = new Array<string>();
  for (;;) {
    const packer = packerFor(array, { rows: { shapes, refused, guess } });
    try {
      return packer && use(packer);
    } catch (thrown) {
      // An attribute that this program does not read may serve the next program, but must never fail this call.
      const unread = packer!.fields.filter(({ hasDefault }) => hasDefault).map(({ name }) => name);
      if (!isOwnError(thrown) || unread.length === 0) throw thrown;
      const { attribute = "" } = thrown as VertexError;
      refused.push(...(unread.includes(attribute) ? [attribute] : unread));
    }
  }
}

/** A stand-in that has had all of the storage's edits, so that a bad edit leaves the storage as it was. */
function rehearse({ context, edits = [] }: VertexStorage, packer: Packer): VertexStorage {
  const trial = new VertexStorage(context, {}, packer);
  for (const edit of edits) trial.edit(...edit);
  return trial;
}

/** A stand-in for a waiting buffer. The first of the buffer's edits that shows any attribute decides the layout. */
export function rehearseRows(
  array: WaitingArray,
  storage: VertexStorage,
  replacesGuess = false,
): VertexStorage | undefined {
  const hasGuess = storage.packer !== undefined;
  if (!storage.hasWaitingData()) {
    const packer = packerFor(array, { noRows: { hasGuess } });
    return packer && rehearse(storage, packer);
  }
  const guess = replacesGuess ? "replace" : hasGuess ? "keep" : array.context.isLive() ? "first" : "replace";
  for (const [verb, data] of storage.edits ?? []) {
    const trial = verb !== "resize" && withLayoutFor(array, data, guess, (packer) => rehearse(storage, packer));
    if (trial) return trial;
  }
  return undefined;
}

export function adoptTrial(storage: VertexStorage, trial: VertexStorage): void {
  storage.set(trial.contents());
  storage.usePacker(trial.packer!);
}

function settleKeys(array: WaitingArray): void {
  const { slots } = array;
  for (const { label, isDue, isGuess } of slots.setup.facts.waitingKeys) {
    if (!isDue) continue;
    const decide = () => located(label, () => decideKey(array, label, slots.waiting, "waited"));
    // A guess that works is better than a refusal.
    (isGuess ? attempt(decide) : decide())?.(slots);
  }
}

/** Tells the setup the layout of the buffer in a slot. */
function showLayout(slots: Slots, slot: number, packer: Packer, waits: boolean, yields = false): void {
  const outcome = slots.setup.with({ bufferLayout: { slot, waits, yields } }, packer);
  slots.take(outcome);
  if (outcome.packsFor !== null) slots.packers[outcome.packsFor] = packer;
}

/** Whether a buffer has got a layout, or data that may give it one, which the setup may not know of. */
export function isBehind({ setup, buffers }: Slots): boolean {
  for (let slot = 0; slot < buffers.length; slot++) {
    const storage = buffers[slot] as VertexStorage;
    if (setup.facts.buffers[slot].awaitsLayout && (storage.packer || storage.edits)) return true;
  }
  return false;
}

/** Returns the stand-in for each waiting buffer of a binding, where it gets a new layout. */
function settleRows(array: WaitingArray, isFinal: boolean): Map<VertexStorage, VertexStorage | undefined> {
  const { slots } = array;
  const trials = new Map<VertexStorage, VertexStorage | undefined>();
  const bound = slots.setup.facts.bindings.map((_, binding) => slots.boundAt(binding));
  const waiting = [...new Set(bound)].filter((item): item is VertexStorage => !!item?.edits && !item.isDeleted);
  const show = (storage: VertexStorage, trial: VertexStorage | undefined, yields: boolean): void => {
    trials.set(storage, trial);
    const { packer } = trial ?? storage;
    slots.buffers.forEach((buffer, slot) => {
      if (packer && buffer === storage) showLayout(slots, slot, packer, !isFinal, yields && trial !== undefined);
    });
  };
  // All rows are asked about before any gets a place, so that one guess does not rule out the next.
  const withData = waiting.filter((storage) => storage.hasWaitingData());
  for (const storage of slots.indices ? [] : withData) {
    for (const [, data] of storage.edits!) checkNoStrayIndices(slots, bound.indexOf(storage), data);
  }
  withData.map((storage) => rehearseRows(array, storage)).forEach((trial, at) => show(withData[at], trial, false));
  // Empty data comes last, and its layout must not hide what feeds the next program.
  for (const storage of waiting) if (!trials.has(storage)) show(storage, rehearseRows(array, storage), true);
  return trials;
}

const isWaiting = (storage: unknown): boolean => (storage as VertexStorage | undefined)?.edits !== undefined;

/** An unread attribute that was kept as floats is packed again for a program that reads it as integers. */
function retypeUnread(array: WaitingArray, trials: Map<VertexStorage, VertexStorage | undefined>): void {
  const { slots } = array;
  slots.setup.facts.bindings.forEach(({ needsRetyping, slot }, binding) => {
    const storage = slots.boundAt(binding);
    // Other arrays, and raw GL, would go on reading the old type.
    if (!needsRetyping || !storage?.packer || trials.has(storage)) return;
    if (storage.isGiven || slots.newlyGiven.includes(storage) || storage.mayFeedBack) return;
    const packer = packerFor(array, { retyped: { binding } })!;
    const trial = new VertexStorage(array.context, {}, packer);
    trial.set(repack(storage.packer, storage.contents(), packer));
    trials.set(storage, trial);
    showLayout(slots, slot!, packer, false);
  });
}

export const hasWaitingData = ({ waiting, buffers }: Slots): boolean => waiting.size > 0 || buffers.some(isWaiting);

/** Whether the program of `matched`, which is the array's setup as that program sees it, would have data packed. */
export function hasDataToPack({ facts }: CachedSetup, { buffers }: Slots): boolean {
  return (
    facts.waitingKeys.some(({ isDue }) => isDue) ||
    facts.bindings.some(({ needsRetyping }) => needsRetyping) ||
    buffers.some((storage) => isWaiting(storage) && (storage as VertexStorage).hasWaitingData())
  );
}

/**
 * The last edit of every change: packs whatever the draft now knows enough of. Returns a function that writes
 * the packed data to the buffers, once the draft has passed its checks. With `isDrawn`, guesses are final.
 */
export function settle(array: WaitingArray, isDrawn: boolean): (() => void) | undefined {
  const { slots } = array;
  const needsRetyping = slots.setup.facts.bindings.some((binding) => binding.needsRetyping);
  if (!hasWaitingData(slots) && !isBehind(slots) && !needsRetyping) return undefined;
  const isFinal = isDrawn || slots.setup.facts.hasInputs;
  slots.setup.facts.buffers.forEach(({ awaitsLayout }, slot) => {
    const storage = slots.buffers[slot] as VertexStorage;
    if (awaitsLayout && storage.packer) showLayout(slots, slot, storage.packer, storage.edits !== undefined);
  });
  settleKeys(array);
  const trials = settleRows(array, isFinal);
  retypeUnread(array, trials);
  if (isFinal) slots.take(slots.setup.with("keepGuesses"));
  slots.waiting = new Map(slots.setup.facts.waitingKeys.map(({ label }) => [label, slots.waiting.get(label)!]));
  return () => {
    for (const [storage, trial] of trials) {
      if (trial) insist(() => adoptTrial(storage, trial));
      if (isFinal) storage.keepLayout();
    }
  };
}
