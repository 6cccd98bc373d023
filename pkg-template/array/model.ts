// All that a `VertexArray` holds on this side: GL objects, packers and records. Rust holds the rules.
import { Origin, VertexArrayCore } from "vertexpack:core";
import { fail } from "../error.ts";
import type { Context } from "../gl/context.ts";
import type { IndexStorage } from "../gl/index-storage.ts";
import { Vao } from "../gl/vao.ts";
import type { VertexStorage } from "../gl/vertex-storage.ts";
import { failDeleted } from "../api/lifetime.ts";
import type { Packer } from "../pack/packer.ts";
import type { StorageProps } from "../types/props.ts";
import type { LiveConstant } from "./constants.ts";
import type { Loose } from "./loose.ts";
import type { DrawRecord } from "./record.ts";
import { BufferTable, isMade } from "./table.ts";

export interface Settings extends StorageProps {
  mode: number;
  strict: boolean;
  sharedVao: boolean;
}

export interface Elements {
  storage: IndexStorage;
  /** How many to use, at most. */
  count: number;
}

export class Model {
  private ownCore: VertexArrayCore | undefined;
  buffers: BufferTable;
  /** For its own program first, then for the others that it has served. */
  records: DrawRecord[] = [];
  elements: Elements | undefined = undefined;
  /** What packs rows for binding 0 and binding 1. */
  packers: (Packer | undefined)[] = [];
  /** Values whose meaning a program may yet decide. */
  loose: Loose[] = [];
  /** Whether a binding may have a buffer whose layout a program may yet decide. */
  hasWaiting = false;
  /** The constants that can change without Rust, by their keys as the caller writes them. */
  constants = new Map<unknown, LiveConstant>();
  /** How many things have been supplied. Where two feed one location, the later wins. */
  turn = 0;
  /** How often Rust has been told of changes to the buffers, and the epoch when it last was. */
  syncs = 0;
  epoch: number;
  /** Rust is at work on it, and only a wrapper around the context could call now. */
  isBusy = false;

  constructor(
    readonly context: Context,
    public settings: Settings,
  ) {
    this.ownCore = new VertexArrayCore(context.locations());
    this.buffers = new BufferTable(this.ownCore);
    this.epoch = context.shared.epoch;
  }

  /** Ask again after the caller's code has run, since that may delete the array or start it anew. */
  get core(): VertexArrayCore {
    return this.ownCore ?? failDeleted("VertexArray");
  }

  /** For the start of a public call. */
  usable(): this {
    if (!this.ownCore) failDeleted("VertexArray");
    if (this.isBusy) fail("LIMIT", "the array is being changed or bound, and cannot be used from inside that call.");
    return this;
  }

  newVao(): Vao {
    return this.settings.sharedVao ? this.context.shared.sharedVao : new Vao(false);
  }

  storageAt(binding: number): VertexStorage | undefined {
    const id = this.core.bufferAt(binding);
    return id < 0 ? undefined : (this.buffers.storages[id] as VertexStorage);
  }

  /** Tells Rust of what has become of the buffers. */
  sync(): void {
    const { epoch } = this.context.shared;
    if (this.buffers.sync(epoch !== this.epoch)) this.syncs++;
    this.epoch = epoch;
  }

  /** Ends, and goes on as `next`, which takes over its vertex array object and the buffers that both use. */
  become(next: Model): void {
    const [own, other] = [this.usable().records[0], next.records[0]];
    if (own.vao.isShared === other.vao.isShared) [own.vao, other.vao] = [other.vao, own.vao];
    this.buffers.storages.forEach((storage, id) => {
      const kept = storage ? next.buffers.storages.indexOf(storage) : -1;
      if (!storage || kept < 0 || !isMade(this.buffers.origins[id])) return;
      [this.buffers.origins[id], next.buffers.origins[kept]] = [Origin.Given, Origin.Lent];
      next.buffers.note(kept, storage);
    });
    this.delete();
    Object.assign(this, next);
  }

  delete(): void {
    if (!this.ownCore) return;
    this.usable().core.free();
    this.ownCore = undefined;
    this.constants.clear();
    this.loose = [];
    this.buffers.storages.forEach((_, id) => this.buffers.remove(id));
    for (const record of this.records.splice(0)) record.vao.release(this.context);
  }
}
