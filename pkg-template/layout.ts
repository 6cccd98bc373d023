import * as core from "vertexpack:core";
import { guarded } from "./load/guard.ts";
import { newPlan, type Plan } from "./read/field.ts";
import type { Bytes, Data, Unpacked } from "./types/data.ts";
import type { Exact, FitBounds, LayoutSpec } from "./types/spec.ts";
import type {
  AttributeInfo,
  GlslOptions,
  LayoutJSON,
  LayoutOptions,
  WebGpuLayout,
  WebGpuOptions,
} from "vertexpack:core";

function freeze<T extends object>(value: T): T {
  for (const part of Object.values(value)) if (typeof part === "object") freeze(part as object);
  return Object.freeze(value);
}

function adopt<T extends object>(layout: T, own: core.Layout, plan: Plan): T {
  plan.owner = layout;
  return Object.defineProperties(layout, {
    core: { value: own },
    plan: { value: plan },
    stride: { value: own.stride(), enumerable: true },
    attributes: { value: freeze(own.attributes()), enumerable: true },
  });
}

export function wrapLayout<S extends LayoutSpec>(own: core.Layout, plan: Plan): Layout<S> {
  return adopt(Object.create(Layout.prototype) as Layout<S>, own, plan);
}

/** Where each attribute sits in a row, and how it is stored. It needs no GL and no DOM. */
export class Layout<const S extends LayoutSpec = LayoutSpec> {
  /** Bytes a row. */
  declare readonly stride: number;
  /** The attributes, in declaration order. */
  declare readonly attributes: readonly Readonly<AttributeInfo>[];
  /** @internal */
  declare readonly core: core.Layout;
  /** @internal */
  declare readonly plan: Plan;

  /** Lays the attributes out in declaration order, at multiples of 4 bytes. */
  constructor(spec: Exact<S>, options?: LayoutOptions) {
    const plan = newPlan();
    guarded(() => adopt(this, new core.Layout(plan, spec, options), plan));
  }

  /** Opens what `toJSON` gave, as an object or as text. */
  static fromJSON<S extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string | object): Layout<S> {
    const plan = newPlan();
    return guarded(() => wrapLayout(core.Layout.fromJSON(plan, json), plan));
  }

  /** The smallest layout within the bounds. An attribute without one loses nothing that float32 keeps. */
  static fit(data: Data, bounds?: FitBounds): Layout {
    const plan = newPlan();
    return guarded(() => wrapLayout(core.Layout.fit(plan, data, bounds), plan));
  }

  // Before `pack`: a mapped type here makes TypeScript compare layouts by their members, so that a
  // `Layout<{ … }>` passes for a plain `Layout`.
  /** Decodes packed bytes into flat columns, with any `range` undone. */
  unpack(bytes: Bytes): Unpacked<S> {
    return guarded(() => this.core.unpack(bytes) as Unpacked<S>);
  }

  /** Packs rows or columns into a new, transferable buffer. */
  pack(data: Data<S>): ArrayBuffer {
    return guarded(() => this.core.pack(this.plan, data));
  }

  /** Packs into `target` from `firstRow`, and returns the row count. A bad value may leave rows half written. */
  packInto(target: Bytes, data: Data<S>, firstRow?: number): number {
    return guarded(() => this.core.packInto(this.plan, target, data, firstRow));
  }

  /** The largest absolute error that packing would give each attribute. */
  measure(data: Data<S>): { -readonly [Name in keyof S]: number } {
    return guarded(() => this.core.measure(this.plan, data) as { [Name in keyof S]: number });
  }

  /** Calls `bindAttribLocation` for every attribute. Call it before linking. */
  bindLocations(gl: WebGL2RenderingContext, program: WebGLProgram): void {
    guarded(() => this.core.bindLocations(gl, program));
  }

  /** The matching `layout(location = n) in …;` lines. */
  glsl(options?: GlslOptions): string {
    return guarded(() => this.core.glsl(options) as string);
  }

  /** A `GPUVertexBufferLayout` for the same bytes. */
  toWebGPU(options?: WebGpuOptions): WebGpuLayout {
    return guarded(() => this.core.toWebGPU(options) as WebGpuLayout);
  }

  /** The stored form, which every later release opens. */
  toJSON(): LayoutJSON {
    return guarded(() => this.core.toJSON() as LayoutJSON);
  }
}
