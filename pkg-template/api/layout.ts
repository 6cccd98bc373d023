import type { StoredLayout } from "../types/mesh-file.ts";
import type { AttributeInfo } from "vertexpack:core";
import { enter, guarded, leave, rust } from "../wasm/calls.ts";
import { oneOf, optionsReader, readWhole, TEXT, WHOLE } from "../args/options.ts";
import type { Bytes, Data, Explained, Fitted, Indices, Only, Unpacked, UpdateOptions, Welded } from "../types/data.ts";
import type { Exact, GlslOptions, LayoutJSON, LayoutOptions, LayoutSpec } from "../types/spec.ts";
import type { ExactBounds, FitBounds, FitOptions, LocationOptions } from "../types/spec.ts";
import type { WebGpuLayout, WebGpuOptions, WgslOptions } from "../types/spec.ts";
import { givenBytes, packInto, packNew } from "../pack/chunks.ts";
import { measure, unpack } from "../pack/decode.ts";
import { fit, fitAll, fitEach } from "../pack/fit.ts";
import { subsetOf, readOnlyOption } from "../pack/subset.ts";
import { alignOf, type Packer } from "../pack/packer.ts";
import { LAYOUT_TAG, readSpec, readStored } from "../pack/spec.ts";
import { bindLocations } from "../gl/locations.ts";
import { warn } from "../warn.ts";
import { weld } from "../pack/weld.ts";

const readGlslOptions = /* @__PURE__ */ optionsReader<GlslOptions>("the glsl options", "BAD_LAYOUT", {
  firstLocation: WHOLE,
  decode: oneOf("constants", "uniforms", "automatic", "none"),
});

const readWgslOptions = /* @__PURE__ */ optionsReader<WgslOptions>("the wgsl options", "BAD_LAYOUT", {
  firstLocation: WHOLE,
  struct: TEXT,
});

const readWebGpuOptions = /* @__PURE__ */ optionsReader<WebGpuOptions>("the toWebGPU options", "BAD_LAYOUT", {
  stepMode: oneOf("vertex", "instance"),
  firstLocation: WHOLE,
});

function freeze<T extends object>(value: T): T {
  for (const part of Object.values(value)) if (typeof part === "object") freeze(part as object);
  return Object.freeze(value);
}

function uniformsOf({ fields }: Packer): Record<string, Float32Array> {
  const uniforms: Record<string, Float32Array> = {};
  for (const { stem, scale, bias } of fields) {
    if (scale) uniforms[`${stem}_scale`] = Float32Array.from(scale);
    if (bias) uniforms[`${stem}_bias`] = Float32Array.from(bias);
  }
  return Object.freeze(uniforms);
}

function adopt<T extends object>(layout: T, packer: Packer): T {
  packer.owner = layout;
  const attributes = freeze(packer.core.attributes());
  return Object.defineProperties(layout, {
    packer: { value: packer },
    stride: { value: packer.stride, enumerable: true },
    attributes: { value: attributes, enumerable: true },
    inputs: { value: packer.core.isBitRow() ? freeze(packer.core.words()) : attributes },
    uniforms: { value: uniformsOf(packer) },
  });
}

/** The `Layout` of a packer, which is made if there is none yet. */
export const layoutOf = <S extends LayoutSpec>(packer: Packer): Layout<S> =>
  (packer.owner ?? adopt(Object.create(Layout.prototype) as object, packer)) as Layout<S>;

/** Where each attribute sits in a row, and how it is stored. It needs no GL and no DOM. */
export class Layout<const S extends LayoutSpec = LayoutSpec> {
  /** Bytes a row. */
  declare readonly stride: number;
  /** The attributes, in declaration order. */
  declare readonly attributes: readonly Readonly<AttributeInfo>[];
  /** What the pointer calls need: the words of a bit row, or else the attributes. */
  declare readonly inputs: readonly Readonly<AttributeInfo>[];
  /** The values of the uniforms that `glsl({ decode: "uniforms" })` declares. */
  declare readonly uniforms: Readonly<Record<string, Float32Array>>;
  /** @internal */
  declare readonly packer: Packer;

  /** Lays the attributes out in declaration order, at multiples of 4 bytes. */
  constructor(spec: Exact<S> | StoredLayout, options?: LayoutOptions) {
    guarded(() => adopt(this, readSpec(spec, options)));
  }

  /** Opens what `toJSON` gave, as an object or as text. */
  static fromJSON<S extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string | object): Layout<S> {
    return guarded(() => layoutOf(readStored(json)));
  }

  /** The smallest layout within the bounds. An attribute without one loses nothing that float32 keeps. */
  static fit<D extends Data, B extends FitBounds = FitBounds>(
    data: D,
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(fit(data, bounds, options)));
  }

  /** One layout for all of the meshes, so that they share a program and a grid. */
  static fitAll<D extends Data, B extends FitBounds = FitBounds>(
    list: readonly D[],
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>> {
    return guarded(() => layoutOf(fitAll(list, bounds, options)));
  }

  /** A layout for each mesh. They differ only in their ranges, so they share a program through `decode: "automatic"`. */
  static fitEach<D extends Data, B extends FitBounds = FitBounds>(
    list: readonly D[],
    bounds?: ExactBounds<B>,
    options?: FitOptions,
  ): Layout<Fitted<D, B>>[] {
    return guarded(() => fitEach(list, bounds, options).map((packer) => layoutOf(packer)));
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return LAYOUT_TAG;
  }

  // Before `pack`: a mapped type here makes TypeScript compare layouts by their members, so that a
  // `Layout<{ … }>` passes for a plain `Layout`.
  /** Decodes packed bytes into flat columns, with any `range` and `encoding` undone. */
  unpack(bytes: Bytes): Unpacked<S> {
    return guarded(() => unpack(this.packer, givenBytes(bytes)) as Unpacked<S>);
  }

  /** Packs rows or columns into a new, transferable buffer. */
  pack<Given>(data: Data<S> | Explained<Given, S>): ArrayBuffer {
    return guarded(() => packNew(this.packer, this.packer.takeTable().open(data)).buffer);
  }

  /** Packs into `target` from `firstRow`, and returns the row count. A bad value may leave rows half written. */
  packInto<Given>(target: Bytes, data: Data<S> | Explained<Given, S>, firstRow?: number): number;
  /** With `only`, it writes just those attributes, and the data needs just those. */
  packInto<const Name extends keyof S & string = keyof S & string, Given = undefined>(
    target: Bytes,
    data: Data<Only<S, Name>> | Explained<Given, Only<S, Name>>,
    firstRow: number | undefined,
    options: UpdateOptions<Name> | undefined,
  ): number;
  packInto(target: Bytes, data: unknown, firstRow: number = 0, options?: UpdateOptions): number {
    enter();
    try {
      const only = readOnlyOption(options);
      const subset = only && subsetOf(this.packer, only);
      return packInto(this.packer, givenBytes(target), data, readWhole(firstRow, "BAD_DATA", "firstRow"), subset);
    } finally {
      leave();
    }
  }

  /** Packs, keeps one of each distinct row, and gives indices into those. Given `indices` are remapped. */
  weld<Given>(data: Data<S> | Explained<Given, S>, indices?: Indices | null): Welded {
    return guarded(() => weld(this.packer, data, indices));
  }

  /** The largest absolute error that packing would give each attribute. */
  measure<Given>(data: Data<S> | Explained<Given, S>): { -readonly [Name in keyof S]: number } {
    return guarded(() => measure(this.packer, data) as { [Name in keyof S]: number });
  }

  /** The matching `layout(location = n) in …;` lines, and a function `decode_NAME()` for each attribute. */
  glsl(options?: GlslOptions): string {
    return guarded(() => {
      const { firstLocation = 0, decode = "constants" } = readGlslOptions(options);
      const { core } = this.packer;
      const text = rust(() => core.glsl(firstLocation) + core.decoders(decode));
      const warning = core.glslWarning(firstLocation);
      if (warning) warn(warning);
      return text;
    });
  }

  /** A WGSL struct of the inputs that matches `toWebGPU`, and a function `decode_NAME(v)` for each attribute. */
  wgsl(options?: WgslOptions): string {
    return guarded(() => {
      const { firstLocation = 0, struct = "Vertex" } = readWgslOptions(options);
      return rust(() => this.packer.core.wgsl(firstLocation, struct));
    });
  }

  /** A `GPUVertexBufferLayout` for the same bytes. */
  toWebGPU(options?: WebGpuOptions): WebGpuLayout {
    return guarded(() => {
      const { stepMode = "vertex", firstLocation = 0 } = readWebGpuOptions(options);
      const attributes = rust(() => this.packer.core.webGpuAttributes(firstLocation));
      return { arrayStride: this.stride, stepMode, attributes };
    });
  }

  /** Calls `bindAttribLocation` for every input. Call it before linking. @needsGl */
  bindLocations(gl: WebGL2RenderingContext, program: WebGLProgram, options?: LocationOptions): void {
    guarded(() => bindLocations(this.packer, gl, program, options));
  }

  /** The stored form, which every later release opens. */
  toJSON(): LayoutJSON {
    const { core, stride } = this.packer;
    return { version: core.storedVersion(), stride, align: alignOf(core), attributes: core.storedAttributes() };
  }
}
