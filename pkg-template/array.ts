import * as core from "vertexpack:core";
import type {
  Accessor,
  AttributeDescription,
  BindingOptions,
  DrawOptions,
  DrawParams,
  ElementOptions,
} from "vertexpack:core";
import type { VertexBuffer } from "./buffer.ts";
import { deleteCore, dispose, failDeleted } from "./lifetime.ts";
import { guarded } from "./load/guard.ts";
import { checkText } from "./read/limits.ts";
import type { Value } from "./types/data.ts";
import type { Attributes, BufferData, Elements, GlBuffer, Key, VertexArrayProps } from "./types/props.ts";
import type { LayoutLike, LayoutSpec } from "./types/spec.ts";

// Declared once, so that `draw()` makes no closure.
const drawAll = (own: core.VertexArray): void => own.drawAll();

/** Vertex data, indices and constants, matched to a program's inputs and ready to draw. */
export class VertexArray<const V extends LayoutSpec = LayoutSpec, const I extends LayoutSpec = LayoutSpec> {
  /** @internal */
  core: core.VertexArray | undefined;

  /** Leaves the context's bindings as they were. */
  constructor(gl: WebGL2RenderingContext, props?: VertexArrayProps<V, I>) {
    this.core = guarded(() => new core.VertexArray(gl, props));
  }

  /** @internal */
  alive(): core.VertexArray {
    return this.core ?? failDeleted("VertexArray");
  }

  /** @internal */
  change(work: (own: core.VertexArray) => void): this {
    guarded(work, this.alive());
    return this;
  }

  /** The buffer at binding 0. */
  get vertices(): VertexBuffer<V> | null {
    return guarded(() => this.alive().contents(0) as VertexBuffer<V> | null);
  }

  /** The buffer at binding 1. */
  get instances(): VertexBuffer<I> | null {
    return guarded(() => this.alive().contents(1) as VertexBuffer<I> | null);
  }

  /** The vertex array object. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLVertexArrayObject | null {
    return guarded(() => this.alive().handle() as WebGLVertexArrayObject | null);
  }

  /** Starts again, as the constructor does. */
  initialize<const W extends LayoutSpec = LayoutSpec, const J extends LayoutSpec = LayoutSpec>(
    props?: VertexArrayProps<W, J>,
  ): VertexArray<W, J> {
    return this.change((own) => own.initialize(props)) as unknown as VertexArray<W, J>;
  }

  /** Matches everything to a new or relinked program. */
  setProgram(program: WebGLProgram | null): this {
    return this.change((own) => own.setProgram(program));
  }

  /** Replaces the contents of binding 0. */
  setVertices(data: BufferData<V>): this {
    return this.change((own) => own.setContents(0, data));
  }

  /** Replaces the contents of binding 1. */
  setInstances(data: BufferData<I>): this {
    return this.change((own) => own.setContents(1, data));
  }

  /** Sets buffers, constants and data by key; null clears one. The key `elements` sets the indices. */
  setAttributes(attributes: Attributes): this {
    return this.change((own) => own.setAttributes(attributes));
  }

  /** Feeds one input from a buffer. */
  setBuffer(key: Key, buffer: VertexBuffer | GlBuffer, accessor?: Accessor): this {
    return this.change((own) => own.setBuffer(checkText(key), buffer, accessor));
  }

  /** Gives one input the same value for every vertex, as float, int or uint as the input needs. */
  setConstant(key: Key, value: Value, accessor?: Accessor): this {
    return this.change((own) => own.setConstant(checkText(key), value, accessor));
  }

  /** Sets or clears the indices. A `WebGLBuffer` needs `type`. */
  setElementBuffer(indices: Elements, options?: ElementOptions): this {
    return this.change((own) => own.setElementBuffer(indices, options));
  }

  /** Says which attributes read from a binding point, 0 to 15, and in what format. */
  setBindingLayout(binding: number, layout: LayoutLike, options?: BindingOptions): this {
    return this.change((own) => own.setBindingLayout(binding, layout, options));
  }

  /** Repoints every attribute of a binding. A `stride` of 0 gives every vertex the same row; null detaches. */
  bindVertexBuffer(binding: number, buffer: VertexBuffer | GlBuffer | null, offset?: number, stride?: number): this {
    return this.change((own) => own.bindVertexBuffer(binding, buffer, offset, stride));
  }

  /** The counts that the current data allows. */
  getDrawParams(): DrawParams {
    return guarded(() => this.alive().getDrawParams() as DrawParams);
  }

  /** Makes the program current, draws, and leaves no vertex array bound. */
  draw(options?: DrawOptions): this {
    return options === undefined ? this.change(drawAll) : drawWith(this, options);
  }

  /** Binds it and writes its constants, for your own draw calls. It does not call `useProgram`. */
  bind(program?: WebGLProgram): this {
    return this.change((own) => own.bind(program));
  }

  /** Leaves no vertex array bound. */
  unbind(): this {
    return this.change((own) => own.unbind());
  }

  /** Binds, calls `callback`, and unbinds even if it throws. Returns what it returned. */
  bindForDraw<T>(callback: (params: DrawParams) => T): T {
    return guarded(() => this.alive().bindForDraw(callback) as T);
  }

  /** One plain object for each location, for `console.table`. It makes no GL query. */
  describe(): AttributeDescription[] {
    return guarded(() => this.alive().describe() as AttributeDescription[]);
  }

  /** Deletes what it made, never what it was given. Twice is harmless. */
  delete(): void {
    deleteCore(this);
  }

  /** The same as `delete`, for `using`. */
  [dispose](): void {
    this.delete();
  }
}

// A closure inside `draw` would cost every call a scope, with options or without.
function drawWith<T extends Pick<VertexArray, "alive">>(array: T, options: DrawOptions): T {
  guarded(() => array.alive().draw(options));
  return array;
}
