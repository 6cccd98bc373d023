import type { Layout } from "../api/layout.ts";
import type { Format, ScalarFormat } from "./formats.ts";
import type { LayoutSpec, UntypedRow } from "./spec.ts";

/** A buffer, shared or not, or any view of one. */
export type Bytes = ArrayBufferLike | ArrayBufferView;

/** An array of numbers, or a typed array of any kind but BigInt. */
export type Numbers = readonly number[] | (ArrayBufferView & ArrayLike<number>);

/** Several numbers: a list, a vector, a colour, or a matrix of some library. */
export type Vector =
  | ArrayLike<number | boolean>
  | Readonly<Record<"x", number> & Partial<Record<"y" | "z" | "w", number>>>
  | Readonly<Record<"r", number> & Partial<Record<"g" | "b" | "a", number>>>
  | Readonly<Record<"red" | "green" | "blue", number> & Partial<Record<"alpha", number>>>
  | Readonly<Record<"elements", ArrayLike<number>>>
  | Readonly<Record<"data", Float32Array>>
  | Record<"toArray", () => ArrayLike<number>>
  | Record<"toFloat32Array", () => ArrayLike<number>>;

/** A value of several numbers. A string is a colour. A matrix is flat and column-major, or an array of columns. */
type WideValue = Vector | string | readonly Vector[];

/** A value for a format of one number. */
type Scalar = number | boolean | Vector;

/** One attribute of one row. */
export type Value = number | boolean | WideValue;

/** A three.js `BufferAttribute` of any kind. */
export interface ThreeColumn {
  /** The numbers, among others if it is interleaved. */
  readonly array: Numbers;
  /** Numbers a row. */
  readonly itemSize: number;
}

/** An attribute of loaders.gl. */
export interface LoadersColumn {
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

/** A `GeometryAttribute` of Cesium. */
export interface CesiumColumn {
  /** The numbers. */
  readonly values: Numbers;
  /** Numbers a row. */
  readonly componentsPerAttribute: number;
  /** Whether integers stand for [0, 1] or [-1, 1]. */
  readonly normalize?: boolean;
}

/** A column of another library. */
export type ForeignColumn = ThreeColumn | LoadersColumn | CesiumColumn;

/** Flat numbers of another width than the format's. */
export interface SizedColumn {
  /** The numbers. */
  readonly data: Numbers;
  /** Numbers a row. */
  readonly size: number;
}

/** Bytes that are already encoded, at any alignment. */
export interface EncodedColumn {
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
type KeyOf<Name, A> =
  A extends Record<"from", (infer Key extends string) | readonly (infer Key extends string)[]> ? Known<Key> : Name;

type ValueOf<A> =
  HasDefault<A> extends true
    ? Value | null | undefined
    : A extends Record<"from", readonly string[]>
      ? number | boolean
      : [Extract<FormatOf<A>, ScalarFormat>] extends [never]
        ? WideValue
        : [FormatOf<A>] extends [ScalarFormat]
          ? Scalar
          : Value;

/** What a `from` function asks of a row, as a parameter, so that several come together as one. */
type RowNeeded<A> =
  A extends Record<"from", (row: infer R, index: number) => infer Result>
    ? (row: [Result] extends [Value | null | undefined] ? (UntypedRow extends R ? unknown : R) : never) => void
    : (row: unknown) => void;

type Keyed<S, Optional> = {
  [Name in keyof S as HasDefault<S[Name]> extends Optional ? KeyOf<Name, S[Name]> : never]: S[Name];
};
type Read<S> = { [Name in keyof S as IsComputed<S[Name]> extends true ? never : Name]: S[Name] };
type Values<T> = { readonly [Key in keyof T]: ValueOf<T[Key]> };
type ColumnsOf<T> = { readonly [Key in keyof T]: Column<ValueOf<T[Key]>> };

/** Lets an object literal carry other keys, which are ignored. */
type Open<T> = T | (T & Readonly<Record<string, unknown>>);

type LayoutOfAnyEntry = Pick<Layout, "stride" | "attributes" | "toJSON">;

/** One row for a layout or a spec. */
export type Row<S extends LayoutSpec | LayoutOfAnyEntry = LayoutSpec> = S extends LayoutSpec
  ? RowOf<S>
  : S extends Layout<infer Spec>
    ? RowOf<Spec>
    : object;

/** One object type in place of an intersection, which an error would spell out piece by piece. */
type Joined<T> = { [Key in keyof T]: T[Key] } & unknown;

/** A row with no other keys than the layout's. */
export type ClosedRow<S extends LayoutSpec> = string extends keyof S
  ? object
  : Joined<Values<Keyed<Read<S>, false>> & Partial<Values<Keyed<Read<S>, true>>>> &
      (RowNeeded<S[keyof S]> extends (row: infer R) => void ? R : never);

type ClosedColumns<S> = Joined<ColumnsOf<Keyed<S, false>> & Partial<ColumnsOf<Keyed<S, true>>>>;

type RowOf<S extends LayoutSpec> = string extends keyof S ? object : Open<ClosedRow<S>>;

/** Keeps arrays out. With `never` as the type, TypeScript would stop looking inside a bad prop. */
type NoList = Partial<Record<typeof Symbol.iterator, Record<"isNoList", never>>>;

/** Keeps a Promise out. */
type NoPromise = Partial<Record<"then", Record<"mustBeAwaited", never>>>;

/** The columns for a layout. The type of a three.js geometry does not say which attributes it has. */
export type Columns<S extends LayoutSpec = LayoutSpec> = string extends keyof S
  ? object & (NoPromise | Readonly<Record<string, unknown>>)
  : Open<ClosedColumns<S> & NoList> | (Partial<ColumnsOf<Keyed<S, false>>> & Readonly<Record<string, ForeignColumn>>);

/** Rows or columns. */
export type Data<S extends LayoutSpec = LayoutSpec> = readonly Row<S>[] | Columns<S>;

/** No value has this type. Its name is the error message. */
export interface MissingOrWrong<Key> {
  /** The key of the data that the layout cannot read. */
  readonly mendTheKey: Key;
}

type BadKeys<Given, Wanted> = {
  [Key in keyof Wanted]-?: Pick<Given, Key & keyof Given> extends Pick<Wanted, Key> ? never : Key;
}[keyof Wanted];

type AllKeys = Readonly<Record<PropertyKey, unknown>>;

/**
 * It accepts nothing that `Data` does not. TypeScript explains a mismatch by the choice that shares the most keys with
 * the value, which is this one. So the error is short, names the key, and in a literal points at it.
 */
export type Explained<Given, S extends LayoutSpec> = [Given] extends [Data<S> | Bytes | undefined]
  ? Given & MissingOrWrong<never>
  : [Given] extends [PromiseLike<unknown>]
    ? Record<"mustBeAwaited", never> & AllKeys
    : [Given] extends [readonly (infer GivenRow)[]]
      ? MissingOrWrong<BadKeys<GivenRow, ClosedRow<S>>> & readonly ClosedRow<S>[] & AllKeys
      : MissingOrWrong<BadKeys<Given, ClosedColumns<S>>> & ClosedColumns<S> & AllKeys;

/** Options of `update` and `packInto`. */
export interface UpdateOptions<Name extends string = string> {
  /** The attributes to write. The rest of each row stays as it is. */
  only?: readonly Name[];
}

/** The spec of some of a layout's attributes. */
export type Only<S extends LayoutSpec, Name> = string extends keyof S ? S : Pick<S, Name & keyof S>;

type NamesIn<D> = D extends readonly (infer R)[] ? keyof R : keyof D;
type Named<Names> = Record<Names extends string ? Known<Names> : never, Format>;

/** The spec of a fitted layout. It has the names that TypeScript can see, and may have any other. */
export type Fitted<D, B> = Named<NamesIn<D>> & Named<keyof B> & LayoutSpec;

type ArrayFor<F> = F extends `uint${string}` ? Uint32Array : F extends `sint${string}` ? Int32Array : Float32Array;

/** The flat columns that `unpack` gives. */
export type Unpacked<S extends LayoutSpec = LayoutSpec> = { -readonly [Name in keyof S]: ArrayFor<FormatOf<S[Name]>> };
