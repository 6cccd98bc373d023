import * as core from "vertexpack:core";
import { wrapLayout, type Layout } from "./layout.ts";
import { deleteCore, dispose, failDeleted } from "./lifetime.ts";
import { guarded } from "./load/guard.ts";
import type { Plan } from "./read/field.ts";
import type { Bytes, Data } from "./types/data.ts";
import type { VertexBufferProps } from "./types/props.ts";
import type { LayoutSpec } from "./types/spec.ts";

/** A GPU buffer that knows its contents. Every array that shares it sees its changes. */
export class VertexBuffer<const S extends LayoutSpec = LayoutSpec> {
  /** @internal */
  core: core.VertexBuffer | undefined;

  /** With a `layout`, `data` is rows, columns or packed bytes. Without one, it is raw bytes. */
  constructor(gl: WebGL2RenderingContext, props?: VertexBufferProps<S>) {
    this.core = guarded(() => new core.VertexBuffer(gl, props));
  }

  /** @internal */
  alive(): core.VertexBuffer {
    return this.core ?? failDeleted("VertexBuffer");
  }

  /** How many rows it holds. */
  get count(): number {
    return this.alive().count();
  }

  /** How many bytes it holds. */
  get byteLength(): number {
    return this.alive().byteLength();
  }

  /** Its layout, or null for raw bytes. */
  get layout(): Layout<S> | null {
    const own = this.alive();
    const plan = own.plan() as Plan | undefined;
    return plan ? ((plan.owner as Layout<S> | undefined) ?? wrapLayout(own.layout() as core.Layout, plan)) : null;
  }

  /** The `WebGLBuffer`. It is null while the context is lost, and a new one afterwards. */
  get handle(): WebGLBuffer | null {
    return guarded(() => this.alive().handle() as WebGLBuffer | null);
  }

  /** Replaces the contents. */
  set(data: Data<S> | Bytes): this {
    guarded(() => this.alive().set(data));
    return this;
  }

  /** Overwrites rows from `firstRow`, and uploads only those. */
  update(firstRow: number, data: Data<S> | Bytes): this {
    guarded(() => this.alive().update(firstRow, data));
    return this;
  }

  /** Adds rows at the end, in amortised constant time. */
  append(data: Data<S> | Bytes): this {
    guarded(() => this.alive().append(data));
    return this;
  }

  /** The bytes on the GPU. It waits for the GPU. */
  read(): ArrayBuffer {
    return guarded(() => this.alive().read());
  }

  /** Deletes the GL buffer. Twice is harmless. */
  delete(): void {
    deleteCore(this);
  }

  /** The same as `delete`, for `using`. */
  [dispose](): void {
    this.delete();
  }
}

/** For a buffer that an array made. */
export function wrapBuffer(own: core.VertexBuffer): VertexBuffer {
  return Object.assign(Object.create(VertexBuffer.prototype) as VertexBuffer, { core: own });
}
