// What came before the program that gives it meaning. Only our own copies of it are read here.
import { attempt } from "../error.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import { rust } from "../wasm/calls.ts";
import { sharedPacker, type Packer } from "../pack/packer.ts";
import type { Change } from "./change.ts";
import { withInferred } from "./infer.ts";
import { place } from "./loose.ts";
import type { Model } from "./model.ts";

export const BINDINGS = 16;

function settleLoose(change: Change): void {
  const { model } = change;
  const isFinal = model.core.hasInputs();
  model.loose = model.loose.flatMap((loose) => {
    if (!model.core.hasFeed(loose.turn)) return [];
    if (loose.isGuessed && !isFinal) return [loose];
    // A guess that works is better than a refusal.
    const supply = loose.isGuessed ? attempt(() => place(model, loose)) : place(model, loose);
    supply?.(change, loose.turn);
    if (isFinal) return supply || loose.isGuessed ? [] : [loose];
    return [{ ...loose, isGuessed: supply !== undefined }];
  });
}

/** A stand-in that has had all of the storage's edits, so that a bad one leaves the storage as it was. */
function rehearse({ context, edits = [] }: VertexStorage, packer: Packer): VertexStorage {
  const trial = new VertexStorage(context, {}, packer);
  for (const edit of edits) trial.edit(...edit);
  return trial;
}

/** The first of its edits that shows any attribute decides the layout. */
export function rehearseInferred(model: Model, storage: VertexStorage): VertexStorage | undefined {
  for (const [verb, data] of storage.edits ?? []) {
    const trial = verb === "resize" ? undefined : withInferred(model, data, (packer) => rehearse(storage, packer));
    if (trial) return trial;
  }
  return undefined;
}

function rehearseForUnfed({ core }: Model, storage: VertexStorage): VertexStorage | undefined {
  const layout = rust(() => core.layoutForUnfed());
  return layout && rehearse(storage, sharedPacker(layout));
}

export function adoptTrial(storage: VertexStorage, trial: VertexStorage): void {
  storage.set(trial.contents());
  storage.usePacker(trial.packer!);
}

function waitingStorages(model: Model): VertexStorage[] {
  const storages = Array.from({ length: BINDINGS }, (_, binding) => model.storageAt(binding));
  return [...new Set(storages)].filter((storage): storage is VertexStorage => !!storage?.edits && !storage.isDeleted);
}

function settleBindings({ model, writes }: Change): void {
  const { core, buffers, context } = model;
  const isFinal = core.hasInputs();
  // Beside attributes that have their places, a guess could take a location that is meant for another.
  const mayGuess = !isFinal && (!core.hasPlaces() || !context.isLive());
  const waiting = waitingStorages(model);
  const withData = waiting.filter((storage) => storage.hasWaitingData());
  // Empty data comes last: it stands for the inputs that nothing else feeds.
  for (const storage of new Set([...withData, ...waiting])) {
    const hasData = withData.includes(storage);
    if (!isFinal && (!mayGuess || !hasData || storage.packer)) continue;
    const trial = hasData ? rehearseInferred(model, storage) : rehearseForUnfed(model, storage);
    if (trial) buffers.note(buffers.storages.indexOf(storage), trial);
    // A layout that no data asked for must not hide what feeds the next program.
    for (let binding = 0; trial && !hasData && binding < BINDINGS; binding++) {
      if (model.storageAt(binding) === storage) core.stopWaiting(binding);
    }
    writes.push(() => {
      if (trial) adoptTrial(storage, trial);
      if (isFinal && storage.packer) storage.edits = undefined;
    });
  }
  writes.push(() => stopWaiting(model));
}

function stopWaiting(model: Model): void {
  model.hasWaiting = false;
  for (let binding = 0; binding < BINDINGS; binding++) {
    const storage = model.storageAt(binding);
    if (storage?.edits) model.hasWaiting = true;
    else if (storage) model.core.stopWaiting(binding);
  }
}

/** The last step of every change: packs whatever the array now knows enough of. */
export function settle(change: Change): void {
  if (change.model.loose.length > 0) settleLoose(change);
  if (change.model.hasWaiting) settleBindings(change);
}

/** The guesses have been drawn with, and so are what the caller means. */
export function keepGuesses(model: Model): void {
  model.loose = model.loose.filter(({ isGuessed }) => !isGuessed);
  if (!model.hasWaiting) return;
  for (const storage of waitingStorages(model)) if (storage.packer) storage.edits = undefined;
  stopWaiting(model);
}
