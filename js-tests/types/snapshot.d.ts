/// <reference lib="esnext.disposable" />
declare global {
	interface Response {}
	interface URL {}
	interface WebGL2RenderingContext {}
	interface WebGLBuffer {}
	interface WebGLProgram {}
	interface WebGLVertexArrayObject {}
	namespace WebAssembly {
		interface Module {}
	}
}
/** The least and the greatest x, y and z. */
export interface MeshBounds {
	/** The lowest corner. */
	min: [
		number,
		number,
		number
	];
	/** The highest corner. */
	max: [
		number,
		number,
		number
	];
}
/** One part of a model. It serves as one of the `ranges` of `draw`. */
export interface MeshPart {
	/** That of its mesh, object or solid, or "". */
	name: string;
	/** A GL enum, such as `gl.TRIANGLES`. */
	mode: number;
	/** Its first index, or its first row if there are no indices. */
	first: number;
	/** How many indices it has, or rows. */
	count: number;
	/** The name of its material. */
	material?: string;
	/** Its input, where there were several. */
	file?: string;
	/** The world matrix of each node that draws it: 16 numbers, column by column. */
	matrices: number[][];
	/** Of its packed positions, in mesh space. A part that only its skin brings to size has none. */
	bounds?: MeshBounds;
	/** Where it is in its glTF file. */
	gltf?: GltfOrigin;
	/** Under `--morph`: the target behind `position_morph0`, `position_morph1` and so on. */
	morphs?: MeshMorph[];
}
interface GltfOrigin {
	/** In `meshes`. */
	mesh: number;
	/** In that mesh's `primitives`. */
	primitive: number;
	/** In `materials`. */
	material?: number;
	/** In `nodes`, in the order of the part's `matrices`. */
	nodes: number[];
}
interface MeshMorph {
	/** Its name, or else its number in the file. */
	name: string;
	/** Its default weight. */
	weight: number;
}
interface MeshStream {
	/** Of the piece. */
	byteLength: number;
	/** For each component: its first bit in the row, and how many bits it has. */
	fields: [
		firstBit: number,
		bits: number
	][];
}
/** The `.mesh.json` that the command line writes. */
export interface MeshFile {
	/** Of this format. */
	version: 1 | 2 | 3;
	/** The rows of all parts together. */
	vertexCount: number;
	/** The indices of all parts together. */
	indexCount: number;
	/** Set if the rows and the indices are encoded for meshoptimizer's decoder. */
	compression?: "meshopt" | "meshopt-bytes";
	/** Under "meshopt-bytes": the bytes of a bit row. */
	stride?: number;
	/** Under "meshopt-bytes": the pieces of the file of vertices. */
	streams?: MeshStream[];
	/** In version 3: what positions, matrices and bounds are relative to. */
	origin?: [
		number,
		number,
		number
	];
	/** In the order of the input. */
	parts: MeshPart[];
	/** Of the packed positions, as the parts' matrices place them. */
	bounds?: MeshBounds;
}
interface StoredLayout {
	/** Of the stored form. */
	version: number;
	/** Bytes a row. */
	stride: number;
	/** In declaration order. */
	attributes: object[];
}
interface Model {
	/** The stored JSON. */
	layout: StoredLayout;
	/** The packed rows. */
	vertices: Uint8Array & Record<"buffer", ArrayBuffer>;
	/** The indices, if there are any. */
	elements?: (Uint16Array | Uint32Array) & Record<"buffer", ArrayBuffer>;
	/** Each serves as one of the `ranges` of `draw`. */
	parts: MeshPart[];
	/** Of the scene, as the parts' matrices place it. */
	bounds?: MeshBounds;
	/** What positions, matrices and bounds are relative to. It is zeros unless the scene is far from zero. */
	origin: [
		number,
		number,
		number
	];
}
type Side = 2 | 3 | 4;
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NormalisedWidth = Digit | `1${Digit}` | `2${0 | 1 | 2 | 3 | 4}`;
type IntegerWidth = Digit | `${1 | 2}${Digit}` | `3${0 | 1 | 2}`;
type Kind = "unorm" | "snorm" | "uint" | "sint";
type BitScalar = Exclude<`${"unorm" | "snorm"}${NormalisedWidth}`, "snorm1"> | `${"uint" | "sint"}${IntegerWidth}`;
type ListedWidths = `${Kind}${number}-${number}${"" | `-${number}` | `-${number}-${number}`}`;
type ScalarFormat = "float32" | "float16" | `${"unorm" | "snorm"}32` | BitScalar;
/** How a value is stored. docs/formats.md has the range and the error of each. */
export type Format = ScalarFormat | `${ScalarFormat}x${Side}` | `${"unorm" | "snorm" | "uint" | "sint"}10-10-10-2` | `${"unorm" | "snorm"}10-10-10` | ListedWidths | `mat${Side}` | `mat${Side}x${Side}`;
type Small = `${"unorm" | "snorm" | "uint" | "sint"}${8 | 16}` | "float16";
type Wide = "float32" | "uint32" | "sint32";
type WebGpuFormat = Small | `${Small}x${2 | 4}` | Wide | `${Wide}x${Side}` | `${"unorm" | "snorm"}10-10-10-2`;
interface WebGpuAttribute {
	/**
	 * A padded 8-bit or 16-bit x3 format appears as x4.
	 */
	format: WebGpuFormat;
	/**
	 * Bytes from the start of the row.
	 */
	offset: number;
	/**
	 * The `@location` in the shader.
	 */
	shaderLocation: number;
}
interface StoredRange {
	/**
	 * The value of the lowest code.
	 */
	min: number[];
	/**
	 * The value of the highest code.
	 */
	max: number[];
}
interface StoredAttribute {
	/**
	 * The shader input's name.
	 */
	name: string;
	/**
	 * As in `AttributeOptions`.
	 */
	format: Format;
	/**
	 * As in `AttributeOptions`. In a bit row it follows from the formats, and is not read.
	 */
	offset: number;
	/**
	 * As in `AttributeOptions`.
	 */
	columns?: number;
	/**
	 * As in `AttributeOptions`.
	 */
	location?: number;
	/**
	 * As in `AttributeOptions`.
	 */
	integer?: boolean;
	/**
	 * As in `AttributeOptions`. A function is not stored.
	 */
	from?: string | string[];
	/**
	 * One number for each component.
	 */
	default?: number[];
	/**
	 * As in `AttributeOptions`.
	 */
	clamp?: boolean;
	/**
	 * As in `AttributeOptions`.
	 */
	range?: StoredRange;
	/**
	 * As in `AttributeOptions`.
	 */
	sumToOne?: boolean;
	/**
	 * As in `AttributeOptions`.
	 */
	encoding?: "octahedral";
}
/**
 * How an attribute reads a buffer. What is left out comes from the buffer, then the shader.
 */
export interface Accessor {
	/**
	 * In place of `size`, `type` and `normalized`.
	 */
	format?: Format;
	/**
	 * Components, 1 to 4; for a matrix, those of one column.
	 */
	size?: number;
	/**
	 * A GL type such as `gl.FLOAT`.
	 */
	type?: number;
	/**
	 * Read integers as [0, 1] or [-1, 1].
	 */
	normalized?: boolean;
	/**
	 * Read through `vertexAttribIPointer`. A program decides this by itself.
	 */
	integer?: boolean;
	/**
	 * Bytes from one value to the next; 0 means tightly packed.
	 */
	stride?: number;
	/**
	 * Bytes before the first value.
	 */
	offset?: number;
	/**
	 * Instances that share a value; 0 advances per vertex.
	 */
	divisor?: number;
}
/**
 * One row of `describe()`. What does not apply is null.
 */
export interface AttributeDescription {
	/**
	 * Null for a name that the program lacks.
	 */
	location: number | null;
	/**
	 * Null for a bare location.
	 */
	name: string | null;
	/**
	 * The GLSL type. Null without a program.
	 */
	shaderType: string | null;
	/**
	 * `"default"`: nothing feeds it. `"unused"`: supplied, but not read.
	 */
	source: "buffer" | "constant" | "default" | "unused";
	/**
	 * The format at this location.
	 */
	format: Format | null;
	/**
	 * Bytes from one value to the next; 0 when every vertex reads the same one.
	 */
	stride: number | null;
	/**
	 * Bytes from the start of the buffer.
	 */
	offset: number | null;
	/**
	 * Instances that share a value.
	 */
	divisor: number | null;
	/**
	 * Values in the buffer.
	 */
	count: number | null;
	/**
	 * What a constant or an unfed input reads.
	 */
	value: number[] | null;
}
/**
 * Where and how one attribute is stored.
 */
export interface AttributeInfo {
	/**
	 * The shader input's name.
	 */
	name: string;
	/**
	 * Its format; for a matrix of another type than float32, that of one column.
	 */
	format: Format;
	/**
	 * Bytes from the start of the row. In a bit row, the byte in which it starts.
	 */
	offset: number;
	/**
	 * The size for the pointer call: the components of one column, and 4 for any 10-bit format.
	 */
	size: number;
	/**
	 * The GL type. In a bit row, that of the words.
	 */
	type: number;
	/**
	 * Whether the shader reads [0, 1] or [-1, 1].
	 */
	normalized: boolean;
	/**
	 * 1, or 2 to 4 for a matrix.
	 */
	columns: number;
	/**
	 * With `range`, for each component: value = read × scale + bias.
	 */
	scale?: number[];
	/**
	 * See `scale`.
	 */
	bias?: number[];
	/**
	 * Set where the shader must unfold a direction.
	 */
	encoding?: "octahedral";
	/**
	 * In a bit row: bits from the start of the row.
	 */
	bitOffset?: number;
	/**
	 * In a bit row: the width of each stored component, column after column.
	 */
	bits?: number[];
}
interface UntypedRow {
	/** Any key. */
	readonly [key: string]: number & UntypedRow & readonly number[];
}
type From = ((row: UntypedRow, index: number) => Value | null | undefined) | CallableFunction;
interface Range$1 {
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
	range?: Range$1;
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
type Exact<S> = S & {
	readonly [Name in keyof S]: S[Name] extends string ? unknown : {
		[Key in Exclude<keyof S[Name], keyof AttributeOptions>]: UnknownOption<Key>;
	};
};
interface UnknownOption<Key> {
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
type ExactBounds<B> = B & {
	readonly [Name in keyof B]: B[Name] extends number | Numbers ? unknown : {
		[Key in Exclude<keyof B[Name], keyof FitBound | keyof number>]: UnknownOption<Key>;
	};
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
/** A buffer, shared or not, or any view of one. */
export type Bytes = ArrayBufferLike | ArrayBufferView;
type Numbers = readonly number[] | (ArrayBufferView & ArrayLike<number>);
type Vector = ArrayLike<number | boolean> | Readonly<Record<"x", number> & Partial<Record<"y" | "z" | "w", number>>> | Readonly<Record<"r", number> & Partial<Record<"g" | "b" | "a", number>>> | Readonly<Record<"red" | "green" | "blue", number> & Partial<Record<"alpha", number>>> | Readonly<Record<"elements", ArrayLike<number>>> | Readonly<Record<"data", Float32Array>> | Record<"toArray", () => ArrayLike<number>> | Record<"toFloat32Array", () => ArrayLike<number>>;
type WideValue = Vector | string | readonly Vector[];
type Scalar = number | boolean | Vector;
/** One attribute of one row. */
export type Value = number | boolean | WideValue;
interface ThreeColumn {
	/** The numbers, among others if it is interleaved. */
	readonly array: Numbers;
	/** Numbers a row. */
	readonly itemSize: number;
}
interface LoadersColumn {
	/** The numbers, among others if it has a `byteStride`. */
	readonly value: Numbers;
	/** Numbers a row. */
	readonly size: number;
	/** Whether integers stand for [0, 1] or [-1, 1]. */
	readonly normalized?: boolean;
	/** Bytes before the first value. */
	readonly byteOffset?: number;
	/** Bytes from one value to the next. */
	readonly byteStride?: number;
}
interface CesiumColumn {
	/** The numbers. */
	readonly values: Numbers;
	/** Numbers a row. */
	readonly componentsPerAttribute: number;
	/** Whether integers stand for [0, 1] or [-1, 1]. */
	readonly normalize?: boolean;
}
type ForeignColumn = ThreeColumn | LoadersColumn | CesiumColumn;
interface SizedColumn {
	/** The numbers. */
	readonly data: Numbers;
	/** Numbers a row. */
	readonly size: number;
}
interface EncodedColumn {
	/** The bytes. */
	readonly data: Bytes;
	/** How they are stored. */
	readonly format: Format | "float64" | `float64x${2 | 3 | 4}`;
	/** Bytes before the first value. */
	readonly offset?: number;
	/** Bytes from one value to the next. Default: tightly packed. */
	readonly stride?: number;
}
/** One attribute of every row. */
export type Column<Item = Value> = Numbers | readonly (Item | boolean)[] | SizedColumn | EncodedColumn | ForeignColumn;
/** Flat or nested indices. */
export type Indices = Numbers | readonly Numbers[] | ThreeColumn | LoadersColumn;
/** What `weld` gives, named as the props of a `VertexArray` are. */
export interface Welded {
	/** The distinct packed rows, in order of first appearance. */
	vertices: ArrayBuffer;
	/** Indices into them. */
	elements: Uint16Array | Uint32Array;
}
type FormatOf<A> = A extends Record<"format", infer F> ? F : A;
type IsComputed<A> = A extends Record<"from", CallableFunction> ? true : false;
type HasDefault<A> = A extends Record<"default", Value> ? true : false;
type Known<Key> = string extends Key ? never : Key;
type KeyOf<Name, A> = A extends Record<"from", (infer Key extends string) | readonly (infer Key extends string)[]> ? Known<Key> : Name;
type ValueOf<A> = HasDefault<A> extends true ? Value | null | undefined : A extends Record<"from", readonly string[]> ? number | boolean : [
	Extract<FormatOf<A>, ScalarFormat>
] extends [
	never
] ? WideValue : [
	FormatOf<A>
] extends [
	ScalarFormat
] ? Scalar : Value;
type RowNeeded<A> = A extends Record<"from", (row: infer R, index: number) => infer Result> ? (row: [
	Result
] extends [
	Value | null | undefined
] ? (UntypedRow extends R ? unknown : R) : never) => void : (row: unknown) => void;
type Keyed<S, Optional> = {
	[Name in keyof S as HasDefault<S[Name]> extends Optional ? KeyOf<Name, S[Name]> : never]: S[Name];
};
type Read<S> = {
	[Name in keyof S as IsComputed<S[Name]> extends true ? never : Name]: S[Name];
};
type Values<T> = {
	readonly [Key in keyof T]: ValueOf<T[Key]>;
};
type ColumnsOf<T> = {
	readonly [Key in keyof T]: Column<ValueOf<T[Key]>>;
};
type Open<T> = T | (T & Readonly<Record<string, unknown>>);
type LayoutOfAnyEntry = Pick<Layout, "stride" | "attributes" | "toJSON">;
/** One row for a layout or a spec. */
export type Row<S extends LayoutSpec | LayoutOfAnyEntry = LayoutSpec> = S extends LayoutSpec ? RowOf<S> : S extends Layout<infer Spec> ? RowOf<Spec> : object;
type Joined<T> = {
	[Key in keyof T]: T[Key];
} & unknown;
type ClosedRow<S extends LayoutSpec> = string extends keyof S ? object : Joined<Values<Keyed<Read<S>, false>> & Partial<Values<Keyed<Read<S>, true>>>> & (RowNeeded<S[keyof S]> extends (row: infer R) => void ? R : never);
type ClosedColumns<S> = Joined<ColumnsOf<Keyed<S, false>> & Partial<ColumnsOf<Keyed<S, true>>>>;
type RowOf<S extends LayoutSpec> = string extends keyof S ? object : Open<ClosedRow<S>>;
type NoList = Partial<Record<typeof Symbol.iterator, Record<"isNoList", never>>>;
type NoPromise = Partial<Record<"then", Record<"mustBeAwaited", never>>>;
/** The columns for a layout. The type of a three.js geometry does not say which attributes it has. */
export type Columns<S extends LayoutSpec = LayoutSpec> = string extends keyof S ? object & (NoPromise | Readonly<Record<string, unknown>>) : Open<ClosedColumns<S> & NoList> | (Partial<ColumnsOf<Keyed<S, false>>> & Readonly<Record<string, ForeignColumn>>);
/** Rows or columns. */
export type Data<S extends LayoutSpec = LayoutSpec> = readonly Row<S>[] | Columns<S>;
interface MissingOrWrong<Key> {
	/** The key of the data that the layout cannot read. */
	readonly mendTheKey: Key;
}
type BadKeys<Given, Wanted> = {
	[Key in keyof Wanted]-?: Pick<Given, Key & keyof Given> extends Pick<Wanted, Key> ? never : Key;
}[keyof Wanted];
type AllKeys = Readonly<Record<PropertyKey, unknown>>;
type Explained<Given, S extends LayoutSpec> = [
	Given
] extends [
	Data<S> | Bytes | undefined
] ? Given & MissingOrWrong<never> : [
	Given
] extends [
	PromiseLike<unknown>
] ? Record<"mustBeAwaited", never> & AllKeys : [
	Given
] extends [
	readonly (infer GivenRow)[]
] ? MissingOrWrong<BadKeys<GivenRow, ClosedRow<S>>> & readonly ClosedRow<S>[] & AllKeys : MissingOrWrong<BadKeys<Given, ClosedColumns<S>>> & ClosedColumns<S> & AllKeys;
/** Options of `update` and `packInto`. */
export interface UpdateOptions<Name extends string = string> {
	/** The attributes to write. The rest of each row stays as it is. */
	only?: readonly Name[];
}
type Only<S extends LayoutSpec, Name> = string extends keyof S ? S : Pick<S, Name & keyof S>;
type NamesIn<D> = D extends readonly (infer R)[] ? keyof R : keyof D;
type Named<Names> = Record<Names extends string ? Known<Names> : never, Format>;
type Fitted<D, B> = Named<NamesIn<D>> & Named<keyof B> & LayoutSpec;
type ArrayFor<F> = F extends `uint${string}` ? Uint32Array : F extends `sint${string}` ? Int32Array : Float32Array;
/** The flat columns that `unpack` gives. */
export type Unpacked<S extends LayoutSpec = LayoutSpec> = {
	-readonly [Name in keyof S]: ArrayFor<FormatOf<S[Name]>>;
};
/** Where each attribute sits in a row, and how it is stored. It needs no GL and no DOM. */
export declare class Layout<const S extends LayoutSpec = LayoutSpec> {
	/** Bytes a row. */
	readonly stride: number;
	/** The attributes, in declaration order. */
	readonly attributes: readonly Readonly<AttributeInfo>[];
	/** What the pointer calls need: the words of a bit row, or else the attributes. */
	readonly inputs: readonly Readonly<AttributeInfo>[];
	/** The values of the uniforms that `glsl({ decode: "uniforms" })` declares. */
	readonly uniforms: Readonly<Record<string, Float32Array>>;
	/** Lays the attributes out in declaration order, at multiples of 4 bytes. */
	constructor(spec: Exact<S> | StoredLayout, options?: LayoutOptions);
	/** Opens what `toJSON` gave, as an object or as text. */
	static fromJSON<S extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string | object): Layout<S>;
	/** The smallest layout within the bounds. An attribute without one loses nothing that float32 keeps. */
	static fit<D extends Data, B extends FitBounds = FitBounds>(data: D, bounds?: ExactBounds<B>, options?: FitOptions): Layout<Fitted<D, B>>;
	/** One layout for all of the meshes, so that they share a program and a grid. */
	static fitAll<D extends Data, B extends FitBounds = FitBounds>(list: readonly D[], bounds?: ExactBounds<B>, options?: FitOptions): Layout<Fitted<D, B>>;
	/** A layout for each mesh. They differ only in their ranges, so they share a program through `decode: "automatic"`. */
	static fitEach<D extends Data, B extends FitBounds = FitBounds>(list: readonly D[], bounds?: ExactBounds<B>, options?: FitOptions): Layout<Fitted<D, B>>[];
	/** Decodes packed bytes into flat columns, with any `range` and `encoding` undone. */
	unpack(bytes: Bytes): Unpacked<S>;
	/** Packs rows or columns into a new, transferable buffer. */
	pack<Given>(data: Data<S> | Explained<Given, S>): ArrayBuffer;
	/** Packs into `target` from `firstRow`, and returns the row count. A bad value may leave rows half written. */
	packInto<Given>(target: Bytes, data: Data<S> | Explained<Given, S>, firstRow?: number): number;
	/** With `only`, it writes just those attributes, and the data needs just those. */
	packInto<const Name extends keyof S & string = keyof S & string, Given = undefined>(target: Bytes, data: Data<Only<S, Name>> | Explained<Given, Only<S, Name>>, firstRow: number | undefined, options: UpdateOptions<Name> | undefined): number;
	/** Packs, keeps one of each distinct row, and gives indices into those. Given `indices` are remapped. */
	weld<Given>(data: Data<S> | Explained<Given, S>, indices?: Indices | null): Welded;
	/** The largest absolute error that packing would give each attribute. */
	measure<Given>(data: Data<S> | Explained<Given, S>): {
		-readonly [Name in keyof S]: number;
	};
	/** The matching `layout(location = n) in …;` lines, and a function `decode_NAME()` for each attribute. */
	glsl(options?: GlslOptions): string;
	/** A WGSL struct of the inputs that matches `toWebGPU`, and a function `decode_NAME(v)` for each attribute. */
	wgsl(options?: WgslOptions): string;
	/** A `GPUVertexBufferLayout` for the same bytes. */
	toWebGPU(options?: WebGpuOptions): WebGpuLayout;
	/** Calls `bindAttribLocation` for every input. Call it before linking. */
	bindLocations(gl: WebGL2RenderingContext, program: WebGLProgram, options?: LocationOptions): void;
	/** The stored form, which every later release opens. */
	toJSON(): LayoutJSON;
}
/** Gathers rows that are made one at a time, and packs them all at once. It needs no GL. */
export declare class RowWriter<const S extends LayoutSpec = LayoutSpec> {
	/** Takes any layout or spec. */
	constructor(layout: LayoutLike<S>);
	/** How its rows are packed. */
	get layout(): Layout<S>;
	/** How many rows wait for `take`. */
	get count(): number;
	/** Adds one row: the values of all attributes in declaration order, flat. */
	push(...numbers: number[]): this;
	/** The packed rows, which the next `take` may overwrite. The writer is then empty, even if a value is refused. */
	take(): Uint8Array;
	/** Forgets the rows. */
	clear(): this;
}
/** The kinds of failure. docs/errors.md has the fix for each. */
export type ErrorCode = "BAD_LAYOUT" | "BAD_DATA" | "OUT_OF_RANGE" | "BAD_ACCESSOR" | "BAD_BINDING" | "BAD_CONTEXT" | "BAD_PROGRAM" | "UNKNOWN_ATTRIBUTE" | "MISSING_ATTRIBUTE" | "TYPE_MISMATCH" | "DRAW_OUT_OF_RANGE" | "DATA_LOST" | "DELETED" | "LIMIT" | "NOT_READY";
/** Every failure of the library. After one, the object is as it was and the next call works. */
export declare class VertexError extends Error {
	/** Always `"VertexError"`. */
	readonly name: "VertexError";
	/** The kind of failure. */
	readonly code: ErrorCode;
	/** The attribute at fault, where there is one. */
	readonly attribute?: string;
	/** The row at fault, or the place in a list of ranges or arrays, counted from 0. */
	readonly row?: number;
	/** The message gets the attribute and the row in front. */
	constructor(code: ErrorCode, message: string, attribute?: string, row?: number);
}
/** Where `init` finds vertexpack.wasm. */
export type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
/**
 * Compiles the WASM ahead of its first use, from `source` if one is given. It is optional, except
 * with `vertexpack/slim`, and safe to call more than once.
 */
export declare function init(source?: WasmSource | PromiseLike<WasmSource>): Promise<void>;
/**
 * Indices as a `Uint16Array`, or a `Uint32Array` once a real index reaches 65535. A primitive
 * restart is -1, or the top value of an unsigned typed array, and stays one.
 */
export declare function packIndices(indices: Indices): Uint16Array | Uint32Array;
/** A GPU buffer that knows its contents. Every array that shares it sees its changes. */
export declare class VertexBuffer<const S extends LayoutSpec = LayoutSpec, First = undefined> extends Deletable {
	/** With a `layout`, `data` is rows, columns or packed bytes. Without one, it is raw bytes. */
	constructor(gl: WebGL2RenderingContext, props?: VertexBufferProps<S, First>);
	/** How many rows it holds. */
	get count(): number;
	/** How many rows fit without a new allocation. */
	get capacity(): number;
	/** How many bytes it holds. */
	get byteLength(): number;
	/** Its layout, or null for raw bytes. */
	get layout(): Layout<S> | null;
	/** The `WebGLBuffer`. It is null while the context is lost, and a new one afterwards. */
	get handle(): WebGLBuffer | null;
	/** Replaces the contents. */
	set<Given>(data: Data<S> | Bytes | Explained<Given, S>): this;
	/** Overwrites rows from `firstRow`. */
	update<Given>(firstRow: number, data: Data<S> | Bytes | Explained<Given, S>): this;
	/** With `only`, it writes just those attributes, and the data needs just those. */
	update<const Name extends keyof S & string = keyof S & string, Given = undefined>(firstRow: number, data: Data<Only<S, Name>> | Explained<Given, Only<S, Name>>, options: UpdateOptions<Name> | undefined): this;
	/** Adds rows at the end, in amortised constant time. */
	append<Given>(data: Data<S> | Bytes | Explained<Given, S>): this;
	/** Keeps the first rows; new rows are zero. It never gives room back. */
	resize(count: number): this;
	/** Drops every row, and keeps the room. */
	clear(): this;
	/** The bytes on the GPU. It waits for the GPU. */
	read(): ArrayBuffer;
	/** Deletes the GL buffer. Twice is harmless. */
	delete(): void;
}
/** How often a buffer changes. */
export type Usage = "static" | "dynamic" | "stream";
/** An input's name, a location, or `name__LOCATION_n` for one column of a matrix. */
export type Key = string | number;
type GlBuffer = WebGLBuffer & object & Partial<Record<"length" | "data" | "buffer" | "then", never>>;
/** What a binding point can be filled with. */
export type BufferData<S extends LayoutSpec = LayoutSpec> = Data<S> | Bytes | VertexBuffer;
/** How indices are read. */
export interface ElementOptions {
	/** `gl.UNSIGNED_BYTE`, `gl.UNSIGNED_SHORT` or `gl.UNSIGNED_INT`. A `WebGLBuffer` needs it. */
	type?: number;
	/** How many to use. Default: all. */
	count?: number;
}
/** Indices, or a buffer of them. */
export type Elements = Indices | Bytes | IndexBuffer | GlBuffer | readonly [
	IndexBuffer | GlBuffer,
	ElementOptions
] | (Record<"buffer", IndexBuffer | GlBuffer> & ElementOptions) | null;
interface AttributeData {
	/** One value for each vertex or instance. */
	data: Column;
	/** Numbers a value in flat data. Default: as many as the format or the input has. */
	size?: number;
	/** How to store them. Default: 32 bits of the input's type. */
	format?: Format;
	/** Instances that share a value; 0 advances per vertex. */
	divisor?: number;
}
/** What feeds one input. Numbers are a constant if they fit the input, and otherwise data. */
export type AttributeValue = VertexBuffer | GlBuffer | readonly [
	VertexBuffer | GlBuffer,
	Accessor?
] | (Record<"buffer", VertexBuffer | GlBuffer> & Accessor) | Value | readonly Value[] | ForeignColumn | AttributeData | null;
/** Values by key. */
export interface Attributes {
	/** The key `elements` sets the indices. */
	readonly [key: Key]: AttributeValue | undefined;
}
/** Options of `setBindingLayout`. */
export interface BindingOptions {
	/** Instances that share a row. Default 0, which advances per vertex. */
	divisor?: number;
}
interface StorageProps {
	/** How often the contents change. Default `"static"`. */
	usage?: Usage;
	/** Keep a CPU copy, so that the contents survive context loss. Default true. */
	retain?: boolean;
}
/** What a `VertexBuffer` starts with. */
export interface VertexBufferProps<S extends LayoutSpec = LayoutSpec, Given = undefined> extends StorageProps {
	/** How rows are packed. */
	layout?: LayoutLike<S>;
	/** With a layout: rows, columns or packed bytes. Without: raw bytes. */
	data?: Data<S> | Bytes | Explained<Given, S>;
	/** How raw bytes are read. A typed array gives its `type`. */
	accessor?: Accessor;
	/** Rows to make room for. */
	capacity?: number;
}
/** What an `IndexBuffer` starts with. */
export interface IndexBufferProps extends StorageProps {
	/** The indices. */
	data?: Indices;
	/** Indices to make room for. */
	capacity?: number;
}
/** Options of an `IndexBuffer`'s edits. */
export interface IndexOptions {
	/** It is added to every index but a restart. */
	baseVertex?: number;
}
/** What a `VertexArray` starts with. */
export interface VertexArrayProps<V extends LayoutSpec = LayoutSpec, I extends LayoutSpec = LayoutSpec, GivenVertices = undefined, GivenInstances = undefined> extends StorageProps {
	/** A linked program. It gives names, sizes and types. */
	program?: WebGLProgram | null;
	/** The layout of binding 0. Default: from the program and the data. */
	layout?: LayoutLike<V>;
	/** The data of binding 0. */
	vertices?: BufferData<V> | Explained<GivenVertices, V>;
	/** The layout of binding 1, which advances per instance. */
	instanceLayout?: LayoutLike<I>;
	/** The data of binding 1. */
	instances?: BufferData<I> | Explained<GivenInstances, I>;
	/** Constants and further buffers, as for `setAttributes`. */
	attributes?: Attributes;
	/** The indices. */
	elements?: Elements;
	/** The primitive. Default `gl.TRIANGLES`. */
	mode?: number;
	/** Default true: an input that nothing feeds is `MISSING_ATTRIBUTE`. With false, it reads (0, 0, 0, 1). */
	strict?: boolean;
	/** Use the one vertex array object that all such arrays on the context share. */
	sharedVao?: boolean;
}
type NullUnless<Given> = undefined extends Given ? null : never;
declare const dispose: typeof Symbol.dispose;
declare abstract class Deletable {
	/** Deletes the GL objects. */
	abstract delete(): void;
	/** The same as `delete`, for `using`. */
	[dispose](): void;
}
/** A GPU buffer of indices. Every array that shares it sees its changes. */
export declare class IndexBuffer extends Deletable {
	/** `data` is what `packIndices` takes. */
	constructor(gl: WebGL2RenderingContext, props?: IndexBufferProps);
	/** How many indices it holds. */
	get count(): number;
	/** How many indices fit without a new allocation. */
	get capacity(): number;
	/** `gl.UNSIGNED_SHORT` until an index needs `gl.UNSIGNED_INT`. */
	get type(): number;
	/** The `WebGLBuffer`. It is null while the context is lost, and a new one afterwards. */
	get handle(): WebGLBuffer | null;
	/** Replaces the contents. */
	set(indices: Indices, options?: IndexOptions): this;
	/** Overwrites indices from `first`. */
	update(first: number, indices: Indices, options?: IndexOptions): this;
	/** Adds indices at the end, in amortised constant time. */
	append(indices: Indices, options?: IndexOptions): this;
	/** Keeps the first indices; new ones are zero. It never gives room back. */
	resize(count: number): this;
	/** Drops every index, and keeps the room. */
	clear(): this;
	/** The indices on the GPU. It waits for the GPU. */
	read(): Uint16Array | Uint32Array;
	/** Deletes the GL buffer. Twice is harmless. */
	delete(): void;
}
/** What a `MeshPool` starts with. */
export interface MeshPoolProps<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec> {
	/** The layout of every mesh: plain, or a bit row. */
	layout: LayoutLike<V>;
	/** A spec of the values that each mesh has once. It takes what a bit row takes. */
	perMesh?: M;
	/** `"each"`, the default: every mesh brings indices. `"quads"`: each four rows are two triangles. `"none"`: rows are drawn in order. */
	elements?: "each" | "quads" | "none";
	/** `gl.TRIANGLES`, the default, `gl.LINES` or `gl.POINTS`. */
	mode?: number;
	/** Makes every draw ordered, and keeps the meshes in as few buffers as it can. */
	ordered?: boolean;
	/** A linked program. Without one, `draw` uses the current program. */
	program?: WebGLProgram | null;
	/** The one texture unit that the pool binds, counted from 0. Default: the context's last. */
	textureUnit?: number;
}
/** What `update` replaces. */
export interface MeshUpdate<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec, Given = undefined> {
	/** Rows, columns or packed bytes. */
	vertices?: Data<V> | Bytes | Explained<Given, V>;
	/** Indices, counted from the mesh's own first row. */
	elements?: Indices;
	/** The mesh's own layout, which may differ from the pool's in its ranges alone. */
	layout?: LayoutLike;
	/** Some or all of the values that `perMesh` names. */
	values?: Partial<ClosedRow<M>>;
}
/** Options of `copy`. */
export type CopyOptions<M extends LayoutSpec = LayoutSpec> = Pick<MeshUpdate<LayoutSpec, M>, "values">;
/** Rows or columns with any of the names of `perMesh`. */
export type PoolValues<M extends LayoutSpec = LayoutSpec> = readonly Partial<ClosedRow<M>>[] | Partial<Columns<M>>;
type WithValues<M extends LayoutSpec> = Record<never, never> extends ClosedRow<M> ? Partial<Record<"values", ClosedRow<M>>> : Record<"values", ClosedRow<M>>;
/** A new mesh. */
export type MeshData<V extends LayoutSpec = LayoutSpec, M extends LayoutSpec = LayoutSpec, Given = undefined> = Omit<MeshUpdate<V, M>, "values" | "vertices"> & Record<"vertices", Data<V> | Bytes | Explained<Given, V>> & WithValues<M>;
/** Options of a pool's `draw`. */
export interface PoolDrawOptions {
	/** Another program to draw the same meshes with. */
	program?: WebGLProgram;
	/** Draws in the order of the ids, or else of adding. Blending needs that, and it may take more calls. */
	ordered?: boolean;
}
/** Many meshes of one layout, which come and go, drawn in a few calls. */
export declare class MeshPool<const V extends LayoutSpec = LayoutSpec, const M extends LayoutSpec = LayoutSpec> extends Deletable {
	/** It allocates nothing until the first mesh comes. */
	constructor(gl: WebGL2RenderingContext, props: MeshPoolProps<V, M>);
	/** How many meshes it holds. */
	get count(): number;
	/** All the GPU bytes that it has allocated. */
	get byteLength(): number;
	/** The inputs, and a `decode_NAME()` for each attribute of `layout` and of `perMesh`. No range is in the text. */
	glsl(): string;
	/** Draws with a new or relinked program from now on. */
	setProgram(program: WebGLProgram | null): this;
	/** Adds a mesh, and returns its id: a whole number from 1 that fits a `Uint32Array`. */
	add<Given>(mesh: MeshData<V, M, Given>): number;
	/** Adds a mesh with the same rows, which are stored once. Values that are not given are those of `id`. */
	copy(id: number, options?: CopyOptions<M>): number;
	/** Adds a mesh for each matrix of each part, and returns their ids. A second call with the model makes copies. */
	addModel(model: Pick<Model, "layout" | "vertices" | "elements" | "parts">, values?: (part: MeshPart, matrix: number[]) => ClosedRow<M>): Uint32Array;
	/** Sets some or all values of many meshes, from a row for each id. */
	setValues(ids: Numbers, data: PoolValues<M>): this;
	/** Replaces the parts that are given, at any size, and keeps the id. */
	update<Given>(id: number, mesh: MeshUpdate<V, M, Given>): this;
	/** Removes a mesh. No later mesh gets its id. */
	remove(id: number): this;
	/** Whether it holds a mesh with this id. */
	has(id: number): boolean;
	/** Removes every mesh, and gives all room back. */
	clear(): this;
	/** Draws the meshes with these ids, or else all. It makes the program current, and leaves no vertex array bound. */
	draw(ids?: Numbers | null, options?: PoolDrawOptions): this;
	/** Deletes its GL objects. Twice is harmless. */
	delete(): void;
}
/** One part of a draw. Other keys are ignored. */
export interface DrawRange {
	/** The first vertex, or the first index of an indexed array. */
	readonly first: number;
	/** Vertices or indices. */
	readonly count: number;
	/** Default: as many as the data has. */
	readonly instanceCount?: number;
}
/** The parts of a draw, as one list for each key of a `DrawRange`. The lists are not changed. */
export interface TypedRanges {
	/** The first vertex or index of each. */
	readonly firsts: Int32Array | Uint32Array;
	/** The vertices or indices of each. */
	readonly counts: Int32Array | Uint32Array;
	/** The instances of each. Default: as many as the data has. */
	readonly instanceCounts?: Int32Array | Uint32Array;
	/** How many are in use. Default: all. */
	readonly length?: number;
}
/** Options of `draw`. */
export interface DrawOptions {
	/** The primitive. Default: the array's own. */
	mode?: number;
	/** The first vertex, or the first index of an indexed array. Default 0. */
	first?: number;
	/** Vertices or indices. Default: all from `first`. */
	count?: number;
	/** Default: as many as the data has. */
	instanceCount?: number;
	/** Every instanced input starts that many rows in. */
	firstInstance?: number;
	/** Every per-vertex input starts that many rows in. It is for indexed draws. */
	baseVertex?: number;
	/** Several parts, in place of `first`, `count` and `instanceCount`. */
	ranges?: readonly DrawRange[] | TypedRanges;
	/** Another program to draw the same data with. */
	program?: WebGLProgram;
}
/** What a draw of all the data needs. */
export interface DrawParams {
	/** The fewest vertices among the inputs that are read; 0 if none reads a buffer. */
	vertexCount: number;
	/** The fewest instances among them; 1 when not instanced. */
	instanceCount: number;
	/** 0 when not indexed. */
	indexCount: number;
	/** The GL type of the indices; 0 when not indexed. */
	indexType: number;
	/** Whether there are indices. */
	isIndexed: boolean;
	/** Whether an input that is read has a divisor. */
	isInstanced: boolean;
}
/** Vertex data, indices and constants, matched to a program's inputs and ready to draw. */
export declare class VertexArray<const V extends LayoutSpec = LayoutSpec, const I extends LayoutSpec = LayoutSpec, GivenVertices = undefined, GivenInstances = undefined> extends Deletable {
	/** Leaves the context's bindings as they were. */
	constructor(gl: WebGL2RenderingContext, props?: VertexArrayProps<V, I, GivenVertices, GivenInstances>);
	/** Draws arrays of one context in order. `before` runs with each one's program current, for its uniforms. */
	static drawAll<T extends VertexArray>(arrays: readonly T[], before?: (array: T, index: number) => void): void;
	/** The buffer at binding 0. */
	get vertices(): VertexBuffer<V> | NullUnless<GivenVertices>;
	/** The buffer at binding 1. */
	get instances(): VertexBuffer<I> | NullUnless<GivenInstances>;
	/** The buffer of its indices; null if it has none, or uses your own `WebGLBuffer`. */
	get elements(): IndexBuffer | null;
	/** The vertex array object. It is null while the context is lost, and a new one afterwards. */
	get handle(): WebGLVertexArrayObject | null;
	/** Starts again, as the constructor does. */
	initialize<const W extends LayoutSpec = LayoutSpec, const J extends LayoutSpec = LayoutSpec, NewVertices = undefined, NewInstances = undefined>(props?: VertexArrayProps<W, J, NewVertices, NewInstances>): VertexArray<W, J, NewVertices, NewInstances>;
	/** Matches everything to a new or relinked program. */
	setProgram(program: WebGLProgram | null): this;
	/** Replaces the contents of binding 0. */
	setVertices<Given>(data: BufferData<V> | Explained<Given, V>): this;
	/** Replaces the contents of binding 1. */
	setInstances<Given>(data: BufferData<I> | Explained<Given, I>): this;
	/** Sets buffers, constants and data by key; null clears one. The key `elements` sets the indices. */
	setAttributes(attributes: Attributes): this;
	/** Feeds one input from a buffer. */
	setBuffer(key: Key, buffer: VertexBuffer | GlBuffer, accessor?: Accessor): this;
	/** Gives one input the same value for every vertex, as float, int or uint as the input needs. */
	setConstant(key: Key, value: Value, accessor?: Accessor): this;
	/** Sets or clears the indices. A `WebGLBuffer` needs `type`. */
	setElementBuffer(indices: Elements, options?: ElementOptions): this;
	/** Says which attributes read from a binding point, 0 to 15, and in what format. */
	setBindingLayout(binding: number, layout: LayoutLike, options?: BindingOptions): this;
	/** Repoints every attribute of a binding. A `stride` of 0 gives every vertex the same row; null detaches. */
	bindVertexBuffer(binding: number, buffer: VertexBuffer | GlBuffer | null, offset?: number, stride?: number): this;
	/** The counts that the current data allows. */
	getDrawParams(): DrawParams;
	/** Makes the program current, draws, and leaves no vertex array bound. */
	draw(options?: DrawOptions): this;
	/** Binds it and writes its constants, for your own draw calls. It does not call `useProgram`. */
	bind(program?: WebGLProgram): this;
	/** Leaves no vertex array bound. */
	unbind(): this;
	/** Binds, calls `callback`, and unbinds even if it throws. Returns what it returned. */
	bindForDraw<T>(callback: (params: DrawParams) => T): T;
	/** One plain object for each location, for `console.table`. It makes no GL query. */
	describe(): AttributeDescription[];
	/** Deletes what it made, never what it was given. Twice is harmless. */
	delete(): void;
}

export {};
