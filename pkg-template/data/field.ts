// What the readers know of one attribute of a layout.
import type { FieldFacts } from "vertexpack:core";
import { fail } from "../error.ts";
import type { Take } from "./gather.ts";
import { readKey, type Keyed } from "../args/inspect.ts";
import { componentName, HALF_FLOAT, SHORT, UNSIGNED_SHORT } from "../args/typed.ts";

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
  /** Whether some typed arrays could mean two things to it: see `checkElementType`. */
  doubtsTypedArrays: boolean;
  /** The form that its values are expected in, and the reader of that form once there is one. */
  form: Form;
  take: Take | undefined;
  /** How many values of the current chunk had another form, and the first such form. */
  misses: number;
  missedForm: Form;
}

/** Engines look up fastest with a string that has been a property key. */
const asKey = (text: string): string => Object.keys({ [text]: 0 })[0];

const hasOtherValuesThanCodes = ({ scale, bias, largestCode }: FieldFacts): boolean =>
  scale?.some((item, at) => item !== largestCode || bias?.[at] !== 0) ?? false;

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
    doubtsTypedArrays: facts.storageType === HALF_FLOAT || hasOtherValuesThanCodes(facts),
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

/** Refuses a typed array whose whole numbers may be values, and may as well be encoded already. */
export function checkElementType(field: Field, type: number): void {
  if (!field.doubtsTypedArrays || type === 0) return;
  const { name, size, keys, storageType, codeType } = field;
  const count = size > 1 && !keys ? `x${size}` : "";
  if (storageType === HALF_FLOAT && (type === SHORT || type === UNSIGNED_SHORT)) {
    const asHalves = `For halves, pass { data, format: "float16${count}" } as the column, and under attributes as the data`;
    fail("BAD_DATA", `16-bit integers may be halves or values. ${asHalves}. For values, pass a Float32Array.`, name);
  }
  if (type !== codeType) return;
  const asValues = `For values, pass a Float64Array or { data, format: "${componentName(type, false)}${count}" }`;
  const cause = "it has a range, so a typed array of its format's own type may be codes or values";
  fail("BAD_DATA", `${cause}. ${asValues}. Pack codes without the range.`, name);
}
