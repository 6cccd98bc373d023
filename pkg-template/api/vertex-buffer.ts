import { contextOf } from "../gl/context.ts";
import { STORAGE_CHECKS } from "../gl/storage.ts";
import { readAccessor, VertexStorage, type Verb } from "../gl/vertex-storage.ts";
import { readOnlyOption } from "../pack/subset.ts";
import { packerOf } from "../pack/spec.ts";
import { layoutOf, type Layout } from "./layout.ts";
import { attach, Deletable } from "./lifetime.ts";
import { enter, guarded, leave } from "../wasm/calls.ts";

import { ANY, optionsReader, readWhole, WHOLE } from "../args/options.ts";
import type { Bytes, Data, Explained, Only, UpdateOptions } from "../types/data.ts";
import type { VertexBufferProps } from "../types/props.ts";
import type { LayoutSpec } from "../types/spec.ts";

const readProps = /* @__PURE__ */ optionsReader<VertexBufferProps>("the VertexBuffer props", "BAD_DATA", {
  layout: ANY,
  data: ANY,
  accessor: ANY,
  capacity: WHOLE,
  ...STORAGE_CHECKS,
});

/** A GPU buffer that knows its contents. Every array that shares it sees its changes. */
export class VertexBuffer<const S extends LayoutSpec = LayoutSpec, First = undefined> extends Deletable {
  /** @internal */
  declare readonly storage: VertexStorage;

  /** With a `layout`, `data` is rows, columns or packed bytes. Without one, it is raw bytes. */
  constructor(gl: WebGL2RenderingContext, props?: VertexBufferProps<S, First>) {
    super();
    guarded(() => {
      const context = contextOf(gl);
      const { layout, data, accessor, capacity = 0, ...kept } = readProps(props);
      const packer = layout === undefined ? undefined : packerOf(layout);
      const storage = new VertexStorage(
        context,
        kept,
        packer,
        accessor === undefined ? undefined : readAccessor(accessor),
      );
      storage.owner = this;
      storage.reserve(capacity);
      if (data !== undefined) storage.edit("set", data, 0);
      if (context.isLive()) storage.upload();
      attach<VertexBuffer<S>>(this, "storage", storage);
    });
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.VertexBuffer";
  }

  /** @internal */
  alive(): VertexStorage {
    this.storage.checkAlive();
    return this.storage;
  }

  /** @internal */
  edit(verb: Verb, data: unknown, row = 0, options?: unknown): this {
    enter();
    try {
      const only = readOnlyOption(options);
      this.alive().edit(verb, data, row, only);
    } finally {
      leave();
    }
    return this;
  }

  /** How many rows it holds. */
  get count(): number {
    return this.alive().rowsIn(this.storage.length);
  }

  /** How many rows fit without a new allocation. */
  get capacity(): number {
    return this.alive().rowsIn(this.storage.capacity);
  }

  /** How many bytes it holds. */
  get byteLength(): number {
    return this.alive().length;
  }

  /** Its layout, or null for raw bytes. */
  get layout(): Layout<S> | null {
    const { packer } = this.alive();
    return packer ? layoutOf<S>(packer) : null;
  }

  /** The `WebGLBuffer`. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLBuffer | null {
    return guarded(() => this.alive().expose());
  }

  /** Replaces the contents. */
  set<Given>(data: Data<S> | Bytes | Explained<Given, S>): this {
    return this.edit("set", data);
  }

  /** Overwrites rows from `firstRow`. */
  update<Given>(firstRow: number, data: Data<S> | Bytes | Explained<Given, S>): this;
  /** With `only`, it writes just those attributes, and the data needs just those. */
  update<const Name extends keyof S & string = keyof S & string, Given = undefined>(
    firstRow: number,
    data: Data<Only<S, Name>> | Explained<Given, Only<S, Name>>,
    options: UpdateOptions<Name> | undefined,
  ): this;
  update(firstRow: number, data: unknown, options?: UpdateOptions): this {
    return this.edit("update", data, readWhole(firstRow, "BAD_DATA", "firstRow"), options);
  }

  /** Adds rows at the end, in amortised constant time. */
  append<Given>(data: Data<S> | Bytes | Explained<Given, S>): this {
    return this.edit("append", data);
  }

  /** Keeps the first rows; new rows are zero. It never gives room back. */
  resize(count: number): this {
    return this.edit("resize", undefined, readWhole(count, "BAD_DATA", "count"));
  }

  /** Drops every row, and keeps the room. */
  clear(): this {
    return this.resize(0);
  }

  /** The bytes on the GPU. It waits for the GPU. */
  read(): ArrayBuffer {
    return guarded(() => this.alive().read().buffer);
  }

  /** Deletes the GL buffer. Twice is harmless. */
  delete(): void {
    this.storage.delete();
  }
}
