import type { Accessor, AttributeDescription } from "vertexpack:core";
import { attachIfExposed } from "../array/attach.ts";
import { change } from "../array/change.ts";
import { flushConstants } from "../array/constants.ts";
import { bindBuffer, givenStorage, putLayout, readBinding, setContents, swapBuffer } from "../array/contents.ts";
import { drawList } from "../array/draw-list.ts";
import { bind } from "../array/draw.ts";
import { setElements } from "../array/elements.ts";
import { readAttributes, readBuffer, readKey } from "../array/feeds.ts";
import { drawArray, setConstant, supply } from "../array/frame.ts";
import type { Model } from "../array/model.ts";
import { newModel } from "../array/props.ts";
import { drawParams, measureBorrowed, recordFor, sync } from "../array/refresh.ts";
import { fail } from "../error.ts";
import { contextOf, readProgram } from "../gl/context.ts";
import type { Storage } from "../gl/storage.ts";
import { IndexBuffer } from "./index-buffer.ts";
import { packerOf } from "./layout.ts";
import { dispose, wrap } from "./lifetime.ts";
import { guarded, rust } from "../wasm/calls.ts";
import { isAbsent, isArray } from "../args/inspect.ts";
import { failWrong, optionsReader, readWhole, WHOLE } from "../args/options.ts";
import type { Value } from "../types/data.ts";
import type { DrawOptions, DrawParams } from "../types/draw.ts";
import type { Attributes, BindingOptions, BufferData, ElementOptions, Elements, GlBuffer } from "../types/props.ts";
import type { Key, LayoutLike, VertexArrayProps } from "../types/props.ts";
import type { LayoutSpec } from "../types/spec.ts";
import { VertexBuffer } from "./vertex-buffer.ts";

const readBindingOptions = optionsReader<BindingOptions>("the binding options", "BAD_BINDING", { divisor: WHOLE });

/** Vertex data, indices and constants, matched to a program's inputs and ready to draw. */
export class VertexArray<const V extends LayoutSpec = LayoutSpec, const I extends LayoutSpec = LayoutSpec> {
  /** @internal */
  readonly model: Model;

  /** Leaves the context's bindings as they were. */
  constructor(gl: WebGL2RenderingContext, props?: VertexArrayProps<V, I>) {
    this.model = guarded(() => newModel(contextOf(gl), props));
  }

  /** Draws arrays of one context in order. `before` runs with each one's program current, for its uniforms. */
  static drawAll<T extends VertexArray>(arrays: readonly T[], before?: (array: T, index: number) => void): void {
    if (!isArray(arrays)) failWrong("BAD_DATA", "arrays", "an array of VertexArray objects", arrays);
    if (!isAbsent(before) && typeof before !== "function") failWrong("BAD_DATA", "before", "a function", before);
    guarded(() => {
      // `before` may change the caller's list.
      const [own, models]: [T[], Model[]] = [[], []];
      for (let index = 0; index < arrays.length; index++) {
        const array: unknown = arrays[index];
        if (!(array instanceof VertexArray)) failWrong("BAD_DATA", `arrays[${index}]`, "a VertexArray", array);
        own.push(array as T);
        models.push(array.model.usable());
        if (array.model.context.shared === models[0].context.shared) continue;
        const problem = `arrays[${index}] belongs to another context than the first`;
        fail("BAD_CONTEXT", `${problem}. Make a list for each.`, undefined, index);
      }
      if (models.length > 0) drawList(models, before ? (index) => before(own[index], index) : undefined);
    });
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.VertexArray";
  }

  /** @internal */
  use(work: (model: Model) => void): this {
    guarded(() => work(this.model.usable()));
    return this;
  }

  /** The buffer at binding 0. */
  get vertices(): VertexBuffer<V> | null {
    return lend<VertexBuffer<V>>(this.model, VertexBuffer, this.model.usable().storageAt(0));
  }

  /** The buffer at binding 1. */
  get instances(): VertexBuffer<I> | null {
    return lend<VertexBuffer<I>>(this.model, VertexBuffer, this.model.usable().storageAt(1));
  }

  /** The buffer of its indices; null if it has none, or uses your own `WebGLBuffer`. */
  get elements(): IndexBuffer | null {
    return lend(this.model, IndexBuffer, this.model.usable().elements?.storage);
  }

  /** The vertex array object. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLVertexArrayObject | null {
    const { context, records } = this.model.usable();
    records[0].vao.expose();
    this.use(attachIfExposed);
    return context.isLive() ? records[0].vao.currentHandle(context) : null;
  }

  /** Starts again, as the constructor does. */
  initialize<const W extends LayoutSpec = LayoutSpec, const J extends LayoutSpec = LayoutSpec>(
    props?: VertexArrayProps<W, J>,
  ): VertexArray<W, J> {
    return this.use((model) => {
      const next = newModel(model.context, props);
      try {
        // A getter in the props may have deleted the array.
        model.usable();
      } catch (thrown) {
        next.delete();
        throw thrown;
      }
      model.become(next);
      attachIfExposed(model);
    }) as unknown as VertexArray<W, J>;
  }

  /** Matches everything to a new or relinked program. */
  setProgram(program: WebGLProgram | null): this {
    const checked = isAbsent(program) ? null : readProgram(program);
    return this.use((model) => change(model, (pending) => pending.pair(checked, true)));
  }

  /** Replaces the contents of binding 0. */
  setVertices(data: BufferData<V>): this {
    return this.use((model) => setContents(model, 0, data));
  }

  /** Replaces the contents of binding 1. */
  setInstances(data: BufferData<I>): this {
    return this.use((model) => setContents(model, 1, data));
  }

  /** Sets buffers, constants and data by key; null clears one. The key `elements` sets the indices. */
  setAttributes(attributes: Attributes): this {
    return this.use((model) => change(model, readAttributes(model, attributes)));
  }

  /** Feeds one input from a buffer. */
  setBuffer(key: Key, buffer: VertexBuffer | GlBuffer, accessor?: Accessor): this {
    return this.use((model) => supply(model, readBuffer(model, readKey(key), buffer, accessor)));
  }

  /** Gives one input the same value for every vertex, as float, int or uint as the input needs. */
  setConstant(key: Key, value: Value, accessor?: Accessor): this {
    setConstant(this.model, key, value, accessor);
    return this;
  }

  /** Sets or clears the indices. A `WebGLBuffer` needs `type`. */
  setElementBuffer(indices: Elements, options?: ElementOptions): this {
    return this.use((model) => setElements(model, indices, options));
  }

  /** Says which attributes read from a binding point, 0 to 15, and in what format. */
  setBindingLayout(binding: number, layout: LayoutLike, options?: BindingOptions): this {
    return this.use((model) => {
      const [index, packer, { divisor = 0 }] = [readBinding(binding), packerOf(layout), readBindingOptions(options)];
      change(model, (pending) => putLayout(pending, index, packer, divisor));
    });
  }

  /** Repoints every attribute of a binding. A `stride` of 0 gives every vertex the same row; null detaches. */
  bindVertexBuffer(binding: number, buffer: VertexBuffer | GlBuffer | null, offset: number = 0, stride?: number): this {
    const model = this.model.usable();
    readBinding(binding);
    readWhole(offset, "BAD_BINDING", "offset");
    if (stride !== undefined) readWhole(stride, "BAD_BINDING", "stride");
    const storage = buffer === null ? null : givenStorage(model, buffer);
    if (!storage || !swapBuffer(model, binding, storage, offset, stride))
      bindBuffer(model, binding, storage, offset, stride);
    return this;
  }

  /** The counts that the current data allows. */
  getDrawParams(): DrawParams {
    measureBorrowed(this.model.usable());
    return drawParams(this.model);
  }

  /** Makes the program current, draws, and leaves no vertex array bound. */
  draw(options?: DrawOptions): this {
    drawArray(this.model.usable(), options);
    return this;
  }

  /** Binds it and writes its constants, for your own draw calls. It does not call `useProgram`. */
  bind(program?: WebGLProgram): this {
    const record = recordFor(this.model.usable(), program);
    if (record) bind(this.model, record);
    return this;
  }

  /** Leaves no vertex array bound. */
  unbind(): this {
    this.model.usable().context.gl.bindVertexArray(null);
    return this;
  }

  /** Binds, calls `callback`, and unbinds even if it throws. Returns what it returned. */
  bindForDraw<T>(callback: (params: DrawParams) => T): T {
    const model = this.model.usable();
    if (typeof callback !== "function") failWrong("BAD_DATA", "callback", "a function", callback);
    return guarded(() => {
      const params = drawParams(model);
      bind(model, model.records[0]);
      try {
        return callback(params);
      } finally {
        model.context.gl.bindVertexArray(null);
      }
    });
  }

  /** One plain object for each location, for `console.table`. It makes no GL query. */
  describe(): AttributeDescription[] {
    const model = this.model.usable();
    sync(model);
    flushConstants(model);
    return rust(() => model.core.describe(model.records[0].id));
  }

  /** Deletes what it made, never what it was given. Twice is harmless. */
  delete(): void {
    this.model.delete();
  }

  /** The same as `delete`, for `using`. */
  [dispose](): void {
    this.delete();
  }
}

/** The object for a buffer of the array's, which is made when it is first asked for. */
function lend<T extends { storage: Storage }>(
  model: Model,
  Class: { prototype: object },
  storage?: T["storage"],
): T | null {
  if (!storage || storage.isBorrowed) return null;
  model.sync();
  model.buffers.lend(storage);
  return (storage.owner ??= wrap(Class, { storage })) as T;
}
