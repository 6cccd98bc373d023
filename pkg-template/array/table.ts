// The buffers of one array, under the ids by which Rust knows them.
import { Origin, Status, type VertexArrayCore } from "vertexpack:core";
import type { Storage } from "../gl/storage.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";

export const isMade = (origin: Origin): boolean => origin === Origin.Made || origin === Origin.Lent;

const isBorrowed = (storage: Storage | undefined): storage is Storage => storage?.isBorrowed === true;

/** Parallel lists, so that swapping one buffer for another allocates nothing. */
export class BufferTable {
  storages: (Storage | undefined)[] = [];
  origins: Origin[] = [];
  /** For Rust's pointer calls. */
  readonly handles: (WebGLBuffer | null)[] = [];
  /** What Rust was last told of each. */
  private stamps: number[] = [];

  constructor(private readonly core: VertexArrayCore) {}

  /** Its id. One that is in the table already keeps its origin. */
  add(storage: Storage, origin: Origin): number {
    const { storages } = this;
    let id = storages.indexOf(storage);
    if (id >= 0) return id;
    id = storages.indexOf(undefined);
    if (id < 0) id = storages.length;
    storages[id] = storage;
    this.origins[id] = origin;
    this.note(id, storage);
    return id;
  }

  /** Tells Rust of the buffer at `id`, or of what is about to become of it. */
  note(id: number, storage: Storage): void {
    this.core.noteBuffer(id, storage.length, this.origins[id], storage.status());
    if (storage instanceof VertexStorage && storage.packer) this.core.noteLayout(id, storage.packer.core);
    this.stamps[id] = storage.stamp;
  }

  /** Tells Rust of those that have changed, or else of all. Says whether there were any. */
  sync(all: boolean): boolean {
    let hasChanged = all;
    for (let id = 0; id < this.storages.length; id++) {
      const storage = this.storages[id];
      if (!storage || (!all && storage.stamp === this.stamps[id])) continue;
      this.note(id, storage);
      hasChanged = true;
    }
    return hasChanged;
  }

  /** Puts on the GPU what can be, and says whether that is all. The context must be live. */
  materialise(): boolean {
    let isWhole = true;
    for (let id = 0; id < this.storages.length; id++) {
      const storage = this.storages[id];
      const status = storage?.status();
      if (storage && status !== Status.Ready) isWhole = false;
      this.handles[id] =
        storage && (status === Status.Ready || status === Status.Waiting) ? storage.materialise() : null;
    }
    return isWhole;
  }

  /** The caller is about to see it. */
  lend(storage: Storage): void {
    const id = this.storages.indexOf(storage);
    if (this.origins[id] !== Origin.Made) return;
    this.origins[id] = Origin.Lent;
    this.note(id, storage);
  }

  owns(storage: Storage): boolean {
    return isMade(this.origins[this.storages.indexOf(storage)]);
  }

  mayFeedBack(): boolean {
    return this.storages.some((storage) => storage?.isExposed);
  }

  /** Of those that something reads. */
  checkNoFeedback(): void {
    this.storages.forEach((storage, id) => storage?.isExposed && this.core.usesBuffer(id) && storage.openOnGpu());
  }

  hasBorrowed(): boolean {
    return this.storages.some(isBorrowed);
  }

  borrowed(): Storage[] {
    return this.storages.filter(isBorrowed);
  }

  /** Lets go of those that Rust no longer needs. */
  release(): void {
    for (let id = this.core.takeReleased(); id >= 0; id = this.core.takeReleased()) this.remove(id);
  }

  remove(id: number): void {
    const storage = this.storages[id];
    this.storages[id] = undefined;
    this.handles[id] = null;
    if (isMade(this.origins[id])) storage?.delete();
  }

  /** Removes those that were added since it held `before`. Rust has forgotten them by itself. */
  rollBack(before: (Storage | undefined)[]): void {
    this.storages.forEach((storage, id) => storage !== before[id] && this.remove(id));
    this.stamps = [];
  }
}
