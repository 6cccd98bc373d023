import { contextOf } from "../gl/context.ts";
import { IndexStorage } from "../gl/index-storage.ts";
import { Reusable } from "../args/reusable.ts";
import { failDeleted } from "../error.ts";
import { STORAGE_CHECKS } from "../gl/storage.ts";
import { attach, Deletable } from "./lifetime.ts";
import { enter, guarded, leave } from "../wasm/calls.ts";
import { fillList, indicesOf, newList, readIndices, UNSIGNED_BYTE, UNSIGNED_INT } from "../pack/indices.ts";
import { ANY, optionsReader, readWhole, WHOLE } from "../args/options.ts";
import { UNSIGNED_SHORT, viewAs } from "../args/typed.ts";
import type { Indices } from "../types/data.ts";
import type { IndexBufferProps, IndexOptions } from "../types/props.ts";

const readProps = /* @__PURE__ */ optionsReader<IndexBufferProps>("the IndexBuffer props", "BAD_DATA", {
  data: ANY,
  capacity: WHOLE,
  ...STORAGE_CHECKS,
});

const readOptions = /* @__PURE__ */ optionsReader<IndexOptions>("the index options", "BAD_DATA", { baseVertex: WHOLE });

const reusableOptions = /* @__PURE__ */ new Reusable<IndexOptions>(() => ({}));

function readBaseVertex(options: unknown): number {
  if (options === undefined) return 0;
  const read = readOptions(options, reusableOptions.take());
  reusableOptions.give(read);
  return read.baseVertex ?? 0;
}

/** A GPU buffer of indices. Every array that shares it sees its changes. */
export class IndexBuffer extends Deletable {
  /** @internal */
  declare readonly storage: IndexStorage;

  /** `data` is what `packIndices` takes. */
  constructor(gl: WebGL2RenderingContext, props?: IndexBufferProps) {
    super();
    guarded(() => {
      const context = contextOf(gl);
      const { data, capacity = 0, ...kept } = readProps(props);
      const storage = new IndexStorage(context, kept);
      storage.owner = this;
      storage.reserve(capacity);
      if (data !== undefined) storage.setIndices(readIndices(data, UNSIGNED_SHORT));
      if (context.isLive()) storage.upload();
      attach<IndexBuffer>(this, "storage", storage);
    });
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.IndexBuffer";
  }

  /** @internal */
  alive(): IndexStorage {
    return this.storage.isDeleted ? failDeleted("IndexBuffer") : this.storage;
  }

  /** @internal */
  edit(verb: "set" | "update" | "append", indices: unknown, options: unknown, first = 0): this {
    enter();
    try {
      const list = readIndices(indices, this.alive().type, UNSIGNED_INT, readBaseVertex(options));
      // The caller's getters have run, and one may have deleted this buffer.
      const storage = this.alive();
      if (verb === "set") storage.setIndices(list);
      else if (verb === "update") storage.updateIndices(first, list);
      else storage.writeIndices(storage.count, list);
    } finally {
      leave();
    }
    return this;
  }

  /** How many indices it holds. */
  get count(): number {
    return this.alive().count;
  }

  /** How many indices fit without a new allocation. */
  get capacity(): number {
    return Math.floor(this.alive().capacity / this.storage.unit);
  }

  /** `gl.UNSIGNED_SHORT` until an index needs `gl.UNSIGNED_INT`. */
  get type(): number {
    return this.alive().type;
  }

  /** The `WebGLBuffer`. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLBuffer | null {
    return guarded(() => this.alive().expose());
  }

  /** Replaces the contents. */
  set(indices: Indices, options?: IndexOptions): this {
    return this.edit("set", indices, options);
  }

  /** Overwrites indices from `first`. */
  update(first: number, indices: Indices, options?: IndexOptions): this {
    return this.edit("update", indices, options, readWhole(first, "BAD_DATA", "first"));
  }

  /** Adds indices at the end, in amortised constant time. */
  append(indices: Indices, options?: IndexOptions): this {
    return this.edit("append", indices, options);
  }

  /** Keeps the first indices; new ones are zero. It never gives room back. */
  resize(count: number): this {
    this.alive().resizeIndices(readWhole(count, "BAD_DATA", "count"));
    return this;
  }

  /** Drops every index, and keeps the room. */
  clear(): this {
    return this.resize(0);
  }

  /** The indices on the GPU. It waits for the GPU. */
  read(): Uint16Array | Uint32Array {
    return guarded(() => {
      const { type } = this.alive();
      const indices = viewAs(this.storage.read(), type);
      const wide =
        type === UNSIGNED_BYTE ? indicesOf(fillList(newList(indices.length, UNSIGNED_SHORT, 0), indices)) : indices;
      return wide as Uint16Array | Uint32Array;
    });
  }

  /** Deletes the GL buffer. Twice is harmless. */
  delete(): void {
    this.storage.delete();
  }
}
