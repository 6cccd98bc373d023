import type { Accessor, AttributeDescription } from "vertexpack:core";
import { isAbsent, isArray } from "../args/inspect.ts";
import { failWrong, optionsReader, readWhole, WHOLE } from "../args/options.ts";
import { Reusable } from "../args/reusable.ts";
import { givenStorage } from "../array/buffers.ts";
import { bind, draw } from "../array/draw.ts";
import { setElements } from "../array/elements.ts";
import { readKey, setAttributes, setBuffer, setConstant } from "../array/feeds.ts";
import { drawParams } from "../array/limits.ts";
import { drawList } from "../array/list.ts";
import { newArray } from "../array/props.ts";
import { putLayout, readBinding, setRows, storageToLend, unbindBuffer } from "../array/rows.ts";
import type { ArrayState } from "../array/state.ts";
import { fail, relocate } from "../error.ts";
import { contextOf, readProgram } from "../gl/context.ts";
import { insist } from "../gl/insist.ts";
import { packerOf } from "../pack/spec.ts";
import { enter, guarded, leave, rust } from "../wasm/calls.ts";
import { IndexBuffer } from "./index-buffer.ts";
import { attach, Deletable, lend } from "./lifetime.ts";
import type { Explained, Value } from "../types/data.ts";
import type { DrawOptions, DrawParams } from "../types/draw.ts";
import type { Attributes, BindingOptions, BufferData, ElementOptions, Elements, GlBuffer } from "../types/props.ts";
import type { Key, NullUnless, VertexArrayProps } from "../types/props.ts";
import type { LayoutLike, LayoutSpec } from "../types/spec.ts";
import { VertexBuffer } from "./vertex-buffer.ts";
import { become, deleteArray } from "../array/lifetime.ts";
import { expose, pointIfExposed } from "../array/pointing.ts";
import { catchUp } from "../array/prepare.ts";
import { setProgram } from "../array/programs.ts";
import { editBuffer } from "../array/slot-edits.ts";

const readBindingOptions = /* @__PURE__ */ optionsReader<BindingOptions>("the binding options", "BAD_BINDING", {
  divisor: WHOLE,
});

/** For the copy that `drawAll` takes, since `before` may change the caller's list. */
const reusableList = /* @__PURE__ */ new Reusable<unknown[]>(() => []);

/** Vertex data, indices and constants, matched to a program's inputs and ready to draw. */
export class VertexArray<
  const V extends LayoutSpec = LayoutSpec,
  const I extends LayoutSpec = LayoutSpec,
  GivenVertices = undefined,
  GivenInstances = undefined,
> extends Deletable {
  /** @internal */
  declare readonly state: ArrayState;

  /** Leaves the context's bindings as they were. */
  constructor(gl: WebGL2RenderingContext, props?: VertexArrayProps<V, I, GivenVertices, GivenInstances>) {
    super();
    guarded(() =>
      attach<VertexArray<V, I, GivenVertices, GivenInstances>>(this, "state", newArray(contextOf(gl), props)),
    );
  }

  /** Draws arrays of one context in order. `before` runs with each one's program current, for its uniforms. */
  static drawAll<T extends VertexArray>(arrays: readonly T[], before?: (array: T, index: number) => void): void {
    if (!isArray(arrays)) failWrong("BAD_DATA", "arrays", "an array of VertexArray objects", arrays);
    if (!isAbsent(before) && typeof before !== "function") failWrong("BAD_DATA", "before", "a function", before);
    enter();
    try {
      const copied = reusableList.take();
      const length = copyList(arrays, copied);
      if (length > 0) drawList(copied as T[], length, before ?? undefined);
      for (let index = 0; index < length; index++) copied[index] = undefined;
      reusableList.give(copied);
    } finally {
      leave();
    }
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.VertexArray";
  }

  /** @internal Runs a setter, whose errors are about `key`. A closure for its arguments would be an allocation. */
  use<A, B, C>(setter: (array: ArrayState, a: A, b: B, c: C) => void, a?: A, b?: B, c?: C, key?: string): this {
    const array = this.state.usable();
    enter();
    try {
      setter(array, a as A, b as B, c as C);
    } catch (thrown) {
      if (key === undefined) throw thrown;
      relocate(thrown, key);
    } finally {
      leave();
    }
    return this;
  }

  /** The buffer at binding 0. */
  get vertices(): VertexBuffer<V> | NullUnless<GivenVertices> {
    return lend<VertexBuffer<V>>(VertexBuffer, storageToLend(this.state.usable(), 0))!;
  }

  /** The buffer at binding 1. */
  get instances(): VertexBuffer<I> | NullUnless<GivenInstances> {
    return lend<VertexBuffer<I>>(VertexBuffer, storageToLend(this.state.usable(), 1))!;
  }

  /** The buffer of its indices; null if it has none, or uses your own `WebGLBuffer`. */
  get elements(): IndexBuffer | null {
    return lend(IndexBuffer, this.state.usable().slots.indices);
  }

  /** The vertex array object. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLVertexArrayObject | null {
    const { context, mainMatch } = this.state.usable();
    this.use((array) => {
      expose(mainMatch, array.slots);
      pointIfExposed(array);
    });
    return context.isLive() ? mainMatch.vao.currentHandle(context) : null;
  }

  /** Starts again, as the constructor does. */
  initialize<
    const W extends LayoutSpec = LayoutSpec,
    const J extends LayoutSpec = LayoutSpec,
    NewVertices = undefined,
    NewInstances = undefined,
  >(props?: VertexArrayProps<W, J, NewVertices, NewInstances>): VertexArray<W, J, NewVertices, NewInstances> {
    return this.use((array) => become(array, newArray(array.context, props))) as never;
  }

  /** Matches everything to a new or relinked program. */
  setProgram(program: WebGLProgram | null): this {
    const checked = isAbsent(program) ? null : readProgram(program);
    return this.use((array) => setProgram(array, checked));
  }

  /** Replaces the contents of binding 0. */
  setVertices<Given>(data: BufferData<V> | Explained<Given, V>): this {
    return this.use(setRows, 0, data);
  }

  /** Replaces the contents of binding 1. */
  setInstances<Given>(data: BufferData<I> | Explained<Given, I>): this {
    return this.use(setRows, 1, data);
  }

  /** Sets buffers, constants and data by key; null clears one. The key `elements` sets the indices. */
  setAttributes(attributes: Attributes): this {
    return this.use(setAttributes, attributes);
  }

  /** Feeds one input from a buffer. */
  setBuffer(key: Key, buffer: VertexBuffer | GlBuffer, accessor?: Accessor): this {
    const name = readKey(key);
    return this.use(setBuffer, name, buffer, accessor, name);
  }

  /** Gives one input the same value for every vertex, as float, int or uint as the input needs. */
  setConstant(key: Key, value: Value, accessor?: Accessor): this {
    const name = readKey(key);
    return this.use(setConstant, name, value, accessor, name);
  }

  /** Sets or clears the indices. A `WebGLBuffer` needs `type`. */
  setElementBuffer(indices: Elements, options?: ElementOptions): this {
    return this.use(setElements, indices, options, undefined, "elements");
  }

  /** Says which attributes read from a binding point, 0 to 15, and in what format. */
  setBindingLayout(binding: number, layout: LayoutLike, options?: BindingOptions): this {
    return this.use((array) => {
      const index = readBinding(binding);
      const packer = packerOf(layout);
      const { divisor = 0 } = readBindingOptions(options);
      array.change((draft) => putLayout(draft, index, packer, divisor));
    });
  }

  /** Repoints every attribute of a binding. A `stride` of 0 gives every vertex the same row; null detaches. */
  bindVertexBuffer(binding: number, buffer: VertexBuffer | GlBuffer | null, offset: number = 0, stride?: number): this {
    const array = this.state.usable();
    readBinding(binding);
    readWhole(offset, "BAD_BINDING", "offset");
    if (stride !== undefined) readWhole(stride, "BAD_BINDING", "stride");
    if (buffer === null) return this.use(unbindBuffer, binding);
    const storage = givenStorage(array.context, buffer);
    editBuffer(array, array.usable().slots.setup.withBoundBuffer(binding, storage.packer, stride), storage, offset);
    return this;
  }

  /** The counts that the current data allows. */
  getDrawParams(): DrawParams {
    this.state.usable().slots.measureBorrowed();
    return drawParams(this.state);
  }

  /** Makes the program current, draws, and leaves no vertex array bound. */
  draw(options?: DrawOptions): this {
    draw(this.state.usable(), options);
    return this;
  }

  /** Binds it and writes its constants, for your own draw calls. It does not call `useProgram`. */
  bind(program?: WebGLProgram): this {
    bind(this.state, program);
    return this;
  }

  /** Leaves no vertex array bound. */
  unbind(): this {
    this.state.usable().context.gl.bindVertexArray(null);
    return this;
  }

  /** Binds, calls `callback`, and unbinds even if it throws. Returns what it returned. */
  bindForDraw<T>(callback: (params: DrawParams) => T): T {
    const array = this.state.usable();
    if (typeof callback !== "function") failWrong("BAD_DATA", "callback", "a function", callback);
    enter();
    try {
      const params = drawParams(array);
      bind(array);
      try {
        return callback(params);
      } finally {
        insist(() => array.context.gl.bindVertexArray(null));
      }
    } finally {
      leave();
    }
  }

  /** One plain object for each location, for `console.table`. It makes no GL query. */
  describe(): AttributeDescription[] {
    catchUp(this.state.usable());
    const { slots } = this.state;
    return rust(() => slots.setup.value.describe(slots.describeBuffers(), slots.describeNumbers()));
  }

  /** Deletes what it made, never what it was given. Twice is harmless. */
  delete(): void {
    deleteArray(this.state);
  }
}

/** Checks a list of arrays, and returns its length. */
function copyList(arrays: readonly unknown[], copy: unknown[]): number {
  let index = 0;
  for (; index < arrays.length; index++) {
    const array = arrays[index];
    if (!(array instanceof VertexArray)) failWrong("BAD_DATA", `arrays[${index}]`, "a VertexArray", array);
    copy[index] = array;
    if (array.state.usable().context.shared === (copy[0] as VertexArray).state.context.shared) continue;
    const problem = `arrays[${index}] belongs to another context than the first`;
    fail("BAD_CONTEXT", `${problem}. Make a list for each.`, undefined, index);
  }
  return index;
}
