// What the readers know of one attribute of a layout.
import type { FieldFacts } from "vertexpack:core";
import { warn } from "../warn.ts";
import type { Take } from "./gather.ts";
import { readKey, type Keyed } from "../args/inspect.ts";
import { componentName } from "../args/typed.ts";

export type Compute = (row: unknown, index: number) => unknown;

/** The forms of a value that have a fast reader. */
export type Form = "array" | "Float32Array" | "xyzw" | "rgba";

export interface Field extends Omit<FieldFacts, "from"> {
  /** Its key in rows and columns. */
  key: string;
  /** In place of `key`: one for each component. */
  keys: string[] | undefined;
  from: Compute | undefined;
  /** Whether `from` is the caller's, and so may take rows of any kind. */
  isComputed: boolean;
  /** Numbers in a value. */
  width: number;
  /** The form that its values are expected in, and the reader of that form once there is one. */
  form: Form;
  take: Take | undefined;
  /** How many values of the current chunk had another form, and the first such form. */
  misses: number;
  missedForm: Form;
}

/** Engines look up fastest with a string that has been a property key. */
const asKey = (text: string): string => Object.keys({ [text]: 0 })[0];

export function newField(facts: FieldFacts, compute: Compute | undefined): Field {
  const keys = Array.isArray(facts.from) ? facts.from.map(asKey) : undefined;
  const key = asKey(typeof facts.from === "string" ? facts.from : facts.name);
  const ownKey = (row: unknown): unknown => readKey(row as Keyed, key);
  // Truncating gives small integers, which index faster than the doubles that they may arrive as.
  const size = facts.size | 0;
  const columns = facts.columns | 0;
  return {
    ...facts,
    size,
    columns,
    storageType: facts.storageType | 0,
    codeType: facts.codeType | 0,
    key,
    keys,
    from: compute ?? (key in Object.prototype ? ownKey : undefined),
    isComputed: compute !== undefined,
    width: size * columns,
    form: "array",
    take: undefined,
    misses: 0,
    missedForm: "array",
  };
}

/** Whether `given` numbers can stand for `wanted`, with the rest filled in. */
export function accepts(field: Field, given: number, wanted: number): boolean {
  return given === wanted || (given < wanted && (field.hasDefault || (field.isPacked && wanted === 4 && given === 3)));
}

/** The message for a value that `accepts` refused. */
export function wrongWidth(what: string, given: number, wanted: number): string {
  const fix = given < wanted ? "Add the rest, give a default, or use" : "Drop the rest, or use";
  return `${what} has ${given} number${given === 1 ? "" : "s"}, but the format takes ${wanted}. ${fix} another format.`;
}

/** Whether a typed array of this element type has a code for each component. A 10-bit format's has whole words. */
export const holdsCodes = ({ codeType, isPacked }: Field, type: number): boolean =>
  type === codeType && type !== 0 && !isPacked;

export function valueOfCode({ largestCode, scale, bias }: Field, component: number, code: number): number {
  return Math.max(code / largestCode, -1) * (scale?.[component] ?? 1) + (bias?.[component] ?? 0);
}

/** A `Uint16Array` is how halves are mostly held, but here it is taken for whole numbers. */
export function warnOfHalves({ name, width }: Field): void {
  const format = `float16${width > 1 ? `x${width}` : ""}`;
  warn(
    `"${name}" is a Uint16Array, and its whole numbers are converted to float16. If it holds halves already, pass ` +
      `{ data, format: "${format}" } as the column, and under attributes as the data. If not, pass a Float32Array.`,
  );
}

const warnedOfCodes = new WeakSet<Field>();

/** With a range, numbers of the format's own type may well have been meant as values. */
export function warnOfCodes(field: Field): void {
  const { scale, bias, largestCode, size } = field;
  if (!scale || warnedOfCodes.has(field)) return;
  warnedOfCodes.add(field);
  if (scale.every((item, at) => item === largestCode && bias?.[at] === 0)) return;
  const format = componentName(field.codeType, false) + (size > 1 ? `x${size}` : "");
  warn(
    `"${field.name}" has a range, but a typed array of its format's own type is copied as codes. If it holds ` +
      `values, pass a Float64Array or { data, format: "${format}" }. If it holds codes, pack them without the range.`,
  );
}
