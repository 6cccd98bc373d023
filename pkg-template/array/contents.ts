// The buffers and layouts of binding points.
import { Origin, Route } from "vertexpack:core";
import { attempt, fail } from "../error.ts";
import { isGlBuffer } from "../gl/context.ts";
import { SPARE_ROWS } from "../gl/spare.ts";
import type { OwnBytes, Storage } from "../gl/storage.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import { rust } from "../wasm/calls.ts";
import { bytesOf } from "../pack/chunks.ts";
import type { Packer } from "../pack/packer.ts";
import { tagOf } from "../args/inspect.ts";
import { failWrong, isWhole } from "../args/options.ts";
import { surveyData } from "../data/survey.ts";
import { isBytes } from "../args/typed.ts";
import { VertexBuffer } from "../api/vertex-buffer.ts";
import { attachIfExposed } from "./attach.ts";
import { change, type Change } from "./change.ts";
import { withInferred } from "./infer.ts";
import type { Model } from "./model.ts";
import { NONE } from "./record.ts";
import { adoptTrial, BINDINGS, rehearseInferred } from "./waiting.ts";

export const readBinding = (value: unknown): number =>
  isWhole(value) && value < BINDINGS
    ? value
    : failWrong("BAD_BINDING", "binding", "a whole number from 0 to 15", value);

const BUFFER_TAGS = ["WebGLBuffer", "vertexpack.VertexBuffer", "vertexpack.IndexBuffer"];

/** Whether it is meant as a buffer, though it may be of the wrong kind. */
export const isBuffer = (value: unknown): boolean => BUFFER_TAGS.includes(tagOf(value));

export function checkSameContext<T extends Storage>(model: Model, storage: T): T {
  if (storage.context.shared === model.context.shared) return storage;
  return fail("BAD_CONTEXT", "the buffer belongs to another context. Make one for this context.");
}

/** From a `VertexBuffer` or a `WebGLBuffer`. */
export function givenStorage(model: Model, buffer: unknown): VertexStorage {
  if (buffer instanceof VertexBuffer) return checkSameContext(model, buffer.alive());
  if (isGlBuffer(buffer)) return new VertexStorage(model.context, {}).borrow(buffer as WebGLBuffer);
  return failWrong("BAD_BINDING", "buffer", "a VertexBuffer of this entry, or a WebGLBuffer", buffer);
}

/** Offsets into a buffer hold for one layout only, so a guess at that has to stand. */
export function fixLayout(storage: VertexStorage): void {
  if (storage.packer) storage.edits = undefined;
}

/** New contents for binding 0 or 1: a buffer, or packed rows. */
export type Contents = { storage: VertexStorage; isNew: boolean } | { packer: Packer; bytes: OwnBytes };

export function readContents(model: Model, binding: number, data: unknown): Contents {
  if (isBuffer(data)) return { storage: givenStorage(model, data), isNew: false };
  const packWith = (packer: Packer): Contents => ({ packer, bytes: bytesOf(packer, data, SPARE_ROWS.take) });
  const [{ core }, isPacked, packer] = [model, isBytes(data), model.packers[binding]];
  const route = rust(() => core.route(binding, isPacked));
  const inferred = route === Route.Infer ? withInferred(model, data, packWith) : undefined;
  if (inferred || (packer && route !== Route.Wait)) return inferred ?? packWith(packer!);
  const storage = new VertexStorage(model.context, model.settings);
  storage.edits = [];
  storage.edit("set", data, 0);
  return { storage, isNew: true };
}

/** With `keepsLayout`, a given buffer is read with the binding's layout and not its own. */
export function putContents(pending: Change, binding: number, contents: Contents, keepsLayout: boolean): void {
  const { model } = pending;
  const { storage, isNew } =
    "storage" in contents ? contents : { storage: packedStorage(model, contents), isNew: true };
  const [id, isWaiting] = [isNew ? pending.addMade(storage) : pending.addGiven(storage), storage.edits !== undefined];
  model.hasWaiting ||= isWaiting;
  rust(() => model.core.setContents(binding, id, isNew, isWaiting, keepsLayout, ++model.turn));
}

function packedStorage(model: Model, { packer, bytes }: { packer: Packer; bytes: OwnBytes }): VertexStorage {
  const storage = new VertexStorage(model.context, model.settings, packer);
  storage.set(bytes);
  return storage;
}

const keysIn = ({ edits }: VertexStorage): string =>
  surveyData(edits?.[0]?.[1] ?? [], false)
    .map(({ name }) => name)
    .join();

/** Puts waiting data into the buffer that the binding has, if the same layout may serve. */
function refillWaiting(model: Model, binding: number, waiting: VertexStorage): boolean {
  const [packer, data] = [model.packers[binding], waiting.edits?.[0][1]];
  const old = model.storageAt(binding);
  if (old?.edits && !old.packer && !old.isDeleted && keysIn(old) === keysIn(waiting)) {
    old.edit("set", data, 0);
    change(model, () => {});
    return true;
  }
  const storage = packer && model.buffers.storages[model.core.refillable(binding, packer.core)];
  if (!(storage instanceof VertexStorage)) return false;
  if (attempt(() => (storage.edit("set", data, 0), true))) return true;
  // Other data needs another guess. If there is none, trying again raises the error.
  const trial = rehearseInferred(model, waiting);
  if (trial) adoptTrial(waiting, trial);
  else storage.edit("set", data, 0);
  return !trial;
}

export function setContents(model: Model, binding: number, data: unknown): void {
  const contents = readContents(model, binding, data);
  model.usable().sync();
  if ("packer" in contents) {
    const id = model.core.refillable(binding, contents.packer.core);
    const storage = model.buffers.storages[id] as VertexStorage | undefined;
    if (storage?.packer?.computesLike(contents.packer)) {
      storage.set(contents.bytes);
      return fixLayout(storage);
    }
  } else if (contents.isNew && refillWaiting(model, binding, contents.storage)) return;
  change(model, (pending) => putContents(pending, binding, contents, false));
}

export function putLayout(pending: Change, binding: number, packer: Packer, divisor: number): void {
  pending.model.core.setBindingLayout(binding, packer.core, divisor, ++pending.model.turn);
  pending.packers.push(packer);
}

/** Only the pointers change, which needs no new plan. It says whether that was the case. */
export function swapBuffer(
  model: Model,
  binding: number,
  storage: VertexStorage,
  offset: number,
  stride?: number,
): boolean {
  const { buffers, records } = model;
  if (storage.isBorrowed || storage.edits) return false;
  const isSwapped = model.core.swapBuffer(binding, buffers.add(storage, Origin.Given), offset, stride);
  buffers.release();
  if (!isSwapped) return false;
  model.syncs++;
  for (let index = 0; index < records.length; index++) records[index].revision = records[index].replayRevision = NONE;
  attachIfExposed(model);
  return true;
}

export function bindBuffer(
  model: Model,
  binding: number,
  storage: VertexStorage | null,
  offset: number,
  stride?: number,
): void {
  change(model, (pending) => {
    rust(() => model.core.bindBuffer(binding, storage && pending.addGiven(storage), offset, stride));
    if (storage) pending.writes.push(() => fixLayout(storage));
    if (storage?.edits && !storage.packer) model.hasWaiting = true;
  });
}
