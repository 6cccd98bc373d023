// One change to an array: all of it happens, or none.
import { Origin } from "vertexpack:core";
import type { Storage } from "../gl/storage.ts";
import { rust } from "../wasm/calls.ts";
import type { Packer } from "../pack/packer.ts";
import { attachIfExposed } from "./attach.ts";
import { flushConstants } from "./constants.ts";
import type { Model } from "./model.ts";
import { DrawRecord, NONE } from "./record.ts";
import { settle } from "./waiting.ts";

export class Change {
  /** Writes to buffers that exist already. They wait until every check has passed. */
  readonly writes: (() => void)[] = [];
  /** Packers that a binding's layout may now have come from. */
  readonly packers: (Packer | undefined)[] = [];

  constructor(readonly model: Model) {}

  /** Adds a buffer that the caller gave, and returns its id. */
  addGiven(storage: Storage): number {
    return this.model.buffers.add(storage, storage.isBorrowed ? Origin.Borrowed : Origin.Given);
  }

  addMade(storage: Storage): number {
    return this.model.buffers.add(storage, Origin.Made);
  }

  /** Reads a program, as the array's own or beside it. */
  pair(program: WebGLProgram | null, isOwn: boolean): void {
    const { model } = this;
    const { context, core, records } = model;
    const vao = (isOwn && records[0]?.vao) || model.newVao();
    const record = new DrawRecord(program, context.isLive() ? context.shared.epoch : NONE, vao);
    rust(() => core.pair(record.id, context.shield, program, isOwn));
    model.records = isOwn
      ? [record]
      : [records[0], record, ...records.slice(1).filter(({ id }) => core.hasPairing(id))];
  }

  /** Finds the packers of binding 0 and binding 1. */
  notePackers(): void {
    const { model } = this;
    model.packers = [0, 1].map((binding) =>
      [model.packers[binding], ...this.packers, model.storageAt(binding)?.packer].find(
        (packer) => packer && model.core.hasLayoutAt(binding, packer.core),
      ),
    );
  }
}

/** `edit` must not run the caller's code, unless that cannot reach the model yet. */
export function change(model: Model, edit: (change: Change) => void): void {
  const { core, context, buffers, records, elements, packers, loose, hasWaiting } = model.usable();
  const [isLive, storages, pending] = [context.isLive(), [...buffers.storages], new Change(model)];
  flushConstants(model);
  model.constants.clear();
  model.sync();
  core.begin(context.locations());
  model.isBusy = true;
  try {
    edit(pending);
    settle(pending);
    rust(() => core.check());
    // GL may refuse a new buffer, so those come before any write.
    buffers.storages.forEach((storage, id) => {
      if (isLive && storage !== storages[id] && buffers.origins[id] === Origin.Made) storage?.materialise();
    });
    for (const write of pending.writes) write();
    pending.notePackers();
    core.keep();
  } catch (thrown) {
    core.rollBack();
    buffers.rollBack(storages);
    Object.assign(model, { records, elements, packers, loose, hasWaiting });
    throw thrown;
  } finally {
    model.isBusy = false;
  }
  for (const record of model.records) {
    record.reset();
    record.vao.acquire();
  }
  for (const record of records) record.vao.release(context);
  buffers.release();
  attachIfExposed(model);
}
