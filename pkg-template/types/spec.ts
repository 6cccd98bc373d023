import type { StoredAttribute, WebGpuAttribute } from "vertexpack:core";
import type { Layout } from "../api/layout.ts";
import type { Numbers, Value } from "./data.ts";
import type { Format } from "./formats.ts";
import type { StoredLayout } from "./mesh-file.ts";

/** The row that a `from` function gets unless it names a type: numbers, at any depth. */
export interface UntypedRow {
  /** Any key. */
  readonly [key: string]: number & UntypedRow & readonly number[];
}

/** Computes a value from each row. Give `row` a type, and the data is checked against it. */
export type From = ((row: UntypedRow, index: number) => Value | null | undefined) | CallableFunction;

/** The values that a normalised format stands for: one number for all components, or one for each. */
export interface Range {
  /** The value of the lowest code. */
  min: Value;
  /** The value of the highest code. */
  max: Value;
}

/** One attribute of a layout. */
export interface AttributeOptions {
  /** How a value is stored. */
  format: Format;
  /** 2 to 4: a matrix whose columns have `format`. */
  columns?: number;
  /** Byte offset in the row, to describe a binary format that already exists. */
  offset?: number;
  /** The shader location when no program is known. Default: declaration order. */
  location?: number;
  /** Whether `uint*` and `sint*` read as integers when no program is known. Default true. */
  integer?: boolean;
  /** The key in the data, if not the attribute's name; a key for each component; or a function of each row. */
  from?: string | readonly string[] | From;
  /** Fills a missing value and missing trailing components. */
  default?: Value;
  /** Store the nearest value instead of throwing `OUT_OF_RANGE`. */
  clamp?: boolean;
  /** The values that a normalised format stands for. */
  range?: Range;
  /** Rescale skin weights, so that their codes sum to exactly the largest code. */
  sumToOne?: boolean;
  /** Store a direction in two components of an `snorm` format, or a tangent in three. */
  encoding?: "octahedral";
}

/** The attributes of a layout, by the shader's names for them. */
export interface LayoutSpec {
  /** A format, or a format with options. */
  readonly [name: string]: Format | AttributeOptions;
}

/** A spec, refusing unknown options. TypeScript does not look for them in a type that it infers. */
export type Exact<S> = S & {
  readonly [Name in keyof S]: S[Name] extends string
    ? unknown
    : { [Key in Exclude<keyof S[Name], keyof AttributeOptions>]: UnknownOption<Key> };
};

/** No value has this type. Its name is the error message. */
export interface UnknownOption<Key> {
  /** The key that is misspelt. */
  readonly isNotAnOption: Key;
}

/** How a whole row is laid out. */
export interface LayoutOptions {
  /** Bytes a row. Default: the least that fits. */
  stride?: number;
  /** What offsets and the stride are multiples of. Default 4; 1 keeps only WebGL's rule; `"bits"` makes a bit row. */
  align?: number | "bits";
}

/** What `Layout.fit` may do to one attribute. */
export interface FitBound {
  /** The largest absolute error, or one for each component. Default: lose nothing that float32 would keep. */
  error?: number | Numbers;
  /** `error` is a share of the longest side of the data's bounding box, or with `"each"` of each component's own extent. */
  relative?: boolean | "each";
  /** Allow a `range`, which the shader undoes. `"uniform"` gives all components one scale. */
  remap?: boolean | "uniform";
  /** As in `AttributeOptions`. NaN, infinities and zero directions then take no part in the choice. */
  clamp?: boolean;
  /** The key in the data, or a key for each component. Those are then no attributes of their own. */
  from?: string | readonly string[];
  /** The shader reads integers. */
  integer?: boolean;
  /** Numbers a row in a flat column. */
  size?: number;
  /** Use this format. With `remap`, the range still comes from the data. */
  format?: Format;
  /** The values are normals or tangents, so the octahedral encoding may be chosen. */
  direction?: boolean;
  /** As in `AttributeOptions`. */
  sumToOne?: boolean;
  /** As in `AttributeOptions`. */
  default?: Value;
  /** It is no error if the data lacks this key. */
  optional?: boolean;
}

/** The bounds of `Layout.fit`. */
export interface FitBounds {
  /** The largest absolute error, or that and more. */
  readonly [name: string]: number | Numbers | FitBound;
}

/** Bounds, refusing unknown keys as `Exact` does. */
export type ExactBounds<B> = B & {
  readonly [Name in keyof B]: B[Name] extends number | Numbers
    ? unknown
    : { [Key in Exclude<keyof B[Name], keyof FitBound | keyof number>]: UnknownOption<Key> };
};

/** Options of `Layout.fit`, `Layout.fitAll` and `Layout.fitEach`. */
export interface FitOptions {
  /** Default 4. 1 leaves no padding. `"bits"` gives each component the fewest bits that keep its bound. */
  align?: 4 | 1 | "bits";
  /** `"webgpu"` chooses only what every WebGPU device reads. Default `"webgl"`. */
  target?: "webgl" | "webgpu";
  /** Widen each range until its step is as large as the bound allows, so that the bytes compress. */
  coarse?: boolean;
}

/** Options of `Layout.wgsl`. */
export interface WgslOptions {
  /** The location of the first input that has none of its own. Default 0. */
  firstLocation?: number;
  /** The name of the struct. Default `"Vertex"`. */
  struct?: string;
}

/** Options of `Layout.glsl`. */
export interface GlslOptions {
  /** The location of the first attribute that has none of its own. Default 0. */
  firstLocation?: number;
  /** Where the decoders find a range: written out, which is the default, or in uniforms that you or each draw sets. `"none"` gives bare inputs. */
  decode?: "constants" | "uniforms" | "automatic" | "none";
}

/** Options of `Layout.bindLocations`. */
export interface LocationOptions {
  /** The location of the first input that has none of its own. Default 0. */
  firstLocation?: number;
}

/** Options of `Layout.toWebGPU`. */
export interface WebGpuOptions {
  /** Default `"vertex"`. */
  stepMode?: "vertex" | "instance";
  /** The location of the first attribute that has none of its own. Default 0. */
  firstLocation?: number;
}

/** A `GPUVertexBufferLayout`. */
export interface WebGpuLayout {
  /** Bytes a row. */
  arrayStride: number;
  /** Whether a row is a vertex or an instance. */
  stepMode: "vertex" | "instance";
  /** One for each location. */
  attributes: WebGpuAttribute[];
}

/** The stored form of a layout. */
export interface LayoutJSON {
  /** The version of this form. */
  version: number;
  /** Bytes a row. */
  stride: number;
  /** The layout's `align` option. */
  align: number | "bits";
  /** In declaration order. */
  attributes: StoredAttribute[];
}

/** Wherever a layout is taken, a plain spec is too, and so is a stored layout. */
export type LayoutLike<S extends LayoutSpec = LayoutSpec> = Exact<S> | Layout<S> | StoredLayout;
