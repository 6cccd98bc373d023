// What the readers know of a layout: one field for each attribute.
import type { Pass } from "./rows.ts";
import { readKey, type Keyed } from "./values.ts";

export interface Field {
  name: string;
  /** Its key in rows and columns. */
  key: string;
  from: ((row: unknown, index: number) => unknown) | undefined;
  /** Whether `from` is the caller's, and so may take rows of any kind. */
  isComputed: boolean;
  /** Numbers in a column, columns, and numbers in a value. */
  size: number;
  columns: number;
  width: number;
  /** The GL type of the typed array that holds its codes. */
  storage: number;
  /** 0 unless the format is normalised. */
  largestCode: number;
  hasDefault: boolean;
  /** 10-10-10-2. */
  isPacked: boolean;
  /** For each component: the fill, the scale and the bias. */
  components: number[];
}

export interface Plan {
  fields: Field[];
  /** The `Layout` that the caller knows it by. */
  owner: object | undefined;
  /** How its rows are read, and how many have been. */
  passes: Pass[] | undefined;
  rowsRead: number;
}

export const newPlan = (): Plan => ({ fields: [], owner: undefined, passes: undefined, rowsRead: 0 });

/** `facts` is laid out by `add_field` in src/js/packer.rs. */
export function addField(plan: Plan, name: string, from: unknown, facts: Float64Array): void {
  // Truncating gives small integers, which index faster than the doubles that they arrive as.
  const [size, columns, storage] = Int32Array.from(facts.subarray(0, 3));
  const [largestCode, hasDefault, isPacked, ...components] = facts.subarray(3);
  // Engines look up fastest with a string that has been a property key.
  const [key] = Object.keys({ [typeof from === "string" ? from : name]: 0 });
  const isComputed = typeof from === "function";
  const ownKey = (row: unknown): unknown => readKey(row as Keyed, key);
  plan.fields.push({
    name,
    key,
    from: isComputed ? (from as Field["from"]) : key in Object.prototype ? ownKey : undefined,
    isComputed,
    size,
    columns,
    width: size * columns,
    storage,
    largestCode,
    hasDefault: hasDefault === 1,
    isPacked: isPacked === 1,
    components,
  });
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
