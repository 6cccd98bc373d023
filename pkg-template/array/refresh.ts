// Goes back to Rust for a record that is out of date.
import { fail } from "../error.ts";
import { readProgram } from "../gl/context.ts";
import { rust } from "../wasm/calls.ts";
import type { DrawParams } from "../types/draw.ts";
import { warn } from "../warn.ts";
import { change } from "./change.ts";
import { slotsOf } from "./constants.ts";
import type { Model } from "./model.ts";
import type { DrawRecord } from "./record.ts";
import { keepGuesses } from "./waiting.ts";

/** Tells Rust what has become of the buffers. Another array may have given a waiting one its layout. */
export function sync(model: Model): void {
  const { syncs } = model;
  model.sync();
  if (model.hasWaiting && model.syncs !== syncs && model.records.some(({ program }) => program))
    change(model, () => {});
}

/** The record that serves `program`. `undefined` for a new one while the context is lost. */
export function recordFor(model: Model, program: unknown): DrawRecord | undefined {
  const { records } = model;
  if (program === undefined || program === null) return records[0];
  for (let index = 0; index < records.length; index++) if (records[index].program === program) return records[index];
  return addRecord(model, readProgram(program));
}

function addRecord(model: Model, program: WebGLProgram): DrawRecord | undefined {
  if (!model.context.isLive()) return undefined;
  change(model, (pending) => pending.pair(program, false));
  return model.records[1];
}

export function checkBindable(model: Model, record: DrawRecord): void {
  rust(() => model.core.checkBindable(record.id));
}

function check(model: Model, record: DrawRecord): void {
  const lines = rust(() => model.core.warnings(record.id, model.settings.strict));
  slotsOf(model, record);
  record.isChecked = true;
  if (!record.program) keepGuesses(model);
  for (const line of lines) warn(line, model.context.shared.warnings);
}

export function checkEpoch({ context }: Model, { program, epoch }: DrawRecord): void {
  if (program && epoch !== context.shared.epoch) {
    fail("BAD_PROGRAM", "the program went with the lost context. Link one and call setProgram.");
  }
}

/** Makes the record current, or throws why it cannot be drawn. The context must be live. */
export function refresh(model: Model, record: DrawRecord): void {
  const { shared } = model.context;
  checkEpoch(model, record);
  sync(model);
  if (record.syncs !== model.syncs) {
    if (!model.buffers.materialise() || !record.isChecked) checkBindable(model, record);
    if (!record.isChecked) check(model, record);
    const { core, elements } = model;
    record.vertices = core.limit(record.id, false, 0);
    record.instances = core.limit(record.id, true, 0);
    record.elements = elements?.storage;
    record.indexCount = indexCountOf(model);
    record.indexType = elements?.storage.type ?? 0;
    record.indexUnit = elements?.storage.unit ?? 0;
    record.isAttached = false;
    record.syncs = model.syncs;
  }
  record.revision = shared.revision;
}

const indexCountOf = ({ elements }: Model): number => (elements ? Math.min(elements.count, elements.storage.count) : 0);

/** Asks GL again about the caller's own buffers, and says whether there are any. */
export function measureBorrowed({ buffers }: Model): boolean {
  if (!buffers.hasBorrowed()) return false;
  for (const storage of buffers.borrowed()) storage.measure();
  return true;
}

export function drawParams(model: Model): DrawParams {
  sync(model);
  const { core, records, elements } = model;
  const [vertices, instances] = [false, true].map((instanced) => core.limit(records[0].id, instanced, 0));
  return {
    vertexCount: Math.max(vertices, 0),
    instanceCount: instances < 0 ? 1 : instances,
    indexCount: indexCountOf(model),
    indexType: elements?.storage.type ?? 0,
    isIndexed: elements !== undefined,
    isInstanced: instances >= 0,
  };
}
