import type { AttributeFields, FitBound, RangeFields } from "vertexpack:core";
import type { Layout } from "../layout.ts";
import type { Value } from "./data.ts";
import type { Format } from "./formats.ts";

/** The row that a `from` function gets unless it names a type: numbers, at any depth. */
export interface UntypedRow {
  /** Any key. */
  readonly [key: string]: number & UntypedRow & readonly number[];
}

/** Computes a value from each row. Give `row` a type, and the data is checked against it. */
export type From = ((row: UntypedRow, index: number) => Value | null | undefined) | CallableFunction;

/** The values that a normalised format stands for. */
export type Range = Required<RangeFields>;

/** One attribute of a layout. */
export interface AttributeOptions extends AttributeFields {
  /** How a value is stored. */
  format: Format;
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
    : Record<Exclude<keyof S[Name], keyof AttributeOptions>, never>;
};

/** Wherever a layout is taken, a plain spec is too. */
export type LayoutLike<S extends LayoutSpec = LayoutSpec> = Exact<S> | Layout<S>;

/** The bounds of `Layout.fit`. */
export interface FitBounds {
  /** The largest absolute error, or that and more. */
  readonly [name: string]: number | FitBound;
}
