// The loop that reads rows. The build makes several copies of this file, because an engine
// specialises code for the shapes that it has seen, and shared code has seen them all.
import type { Field, Form } from "./field.ts";
import type { Keyed } from "../args/inspect.ts";

/** What a loop knows of a field. `fill` is given if a value may have three numbers for four. */
export type Expected = [key: string, width: number, form: Form, fill?: number];

/** Writes a value of the expected form to the staging area at `at`, or says that it has another. */
export type Take = (value: unknown, at: number) => boolean;

/** Reads rows `index` to `end` into the staging area from `at`, one field after another. */
export type Gather = (fields: Field[], rows: unknown[], index: number, end: number, at: number) => void;

/** The staging area, and the slow paths. */
export interface Surroundings {
  out: Float64Array;
  stagedLength: (rows: number, width: number) => number;
  readValue: (field: Field, value: unknown, at: number, row: number) => void;
  failRow: (row: unknown, index: number) => never;
}

/**
 * A loop for up to five fields, with a call site for each, and the reader of the first. While it is
 * the only one made from its copy of this file, V8 compiles all that it closes over as constants.
 */
export function gatherer(
  expected: Expected[],
  { out, stagedLength, readValue, failRow }: Surroundings,
): [Gather, Take] {
  // Each of these takes one form, and is small enough for engines to inline.
  const one = (value: unknown, at: number): boolean => {
    if (typeof value !== "number") return false;
    out[at] = value;
    return true;
  };

  const two = (value: unknown, at: number): boolean => {
    if (!Array.isArray(value) || value.length !== 2) return false;
    const x: unknown = value[0];
    const y: unknown = value[1];
    if (typeof x !== "number" || typeof y !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    return true;
  };

  const three = (value: unknown, at: number): boolean => {
    if (!Array.isArray(value) || value.length !== 3) return false;
    const x: unknown = value[0];
    const y: unknown = value[1];
    const z: unknown = value[2];
    if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
    return true;
  };

  /** Four numbers at a time. The last four may overlap those before. */
  const many = (value: unknown, at: number, width: number): boolean => {
    if (!Array.isArray(value) || value.length !== width) return false;
    for (let next = 0; next < width; next += 4) {
      const from = Math.min(next, width - 4);
      const x: unknown = value[from];
      const y: unknown = value[from + 1];
      const z: unknown = value[from + 2];
      const w: unknown = value[from + 3];
      if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number")
        return false;
      out[at + from] = x;
      out[at + from + 1] = y;
      out[at + from + 2] = z;
      out[at + from + 3] = w;
    }
    return true;
  };

  const four = (value: unknown, at: number, _: number, fill?: number): boolean => {
    if (!Array.isArray(value)) return false;
    const { length } = value;
    if (length !== 4 && length !== 3) return false;
    const x: unknown = value[0];
    const y: unknown = value[1];
    const z: unknown = value[2];
    const w: unknown = length === 4 ? value[3] : fill;
    if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
    out[at + 3] = w;
    return true;
  };

  const singles = (value: unknown, at: number, width: number, fill?: number): boolean => {
    if (!(value instanceof Float32Array)) return false;
    const { length } = value;
    if (length !== width) {
      if (length !== 3 || fill === undefined) return false;
      out[at + 3] = fill;
    }
    for (let index = 0; index < length; index++) out[at + index] = value[index];
    return true;
  };

  // One for each width, so that each sees few shapes. With many, engines box every number that they load.
  const xy = (value: unknown, at: number): boolean => {
    if (typeof value !== "object" || value === null) return false;
    const { length, x, y, z, w, width } = value as Keyed;
    if (typeof length === "number" || typeof x !== "number" || typeof y !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    return z === undefined && w === undefined && width === undefined;
  };

  const xyz = (value: unknown, at: number): boolean => {
    if (typeof value !== "object" || value === null) return false;
    const { length, x, y, z, w } = value as Keyed;
    if (typeof length === "number" || typeof x !== "number" || typeof y !== "number") return false;
    if (typeof z !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
    return w === undefined;
  };

  const xyzw = (value: unknown, at: number, _: number, fill?: number): boolean => {
    if (typeof value !== "object" || value === null) return false;
    const { length, x, y, z, w, values } = value as Keyed;
    if (typeof length === "number" || typeof x !== "number" || typeof y !== "number" || values) return false;
    if (typeof z !== "number") return false;
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
    if (typeof w === "number") out[at + 3] = w;
    else if (w === undefined && fill !== undefined) out[at + 3] = fill;
    else return false;
    return true;
  };

  // Shared with `xyzw`, this would see two shapes at each read, and be too large to inline.
  const rgba = (value: unknown, at: number, width: number, fill?: number): boolean => {
    if (typeof value !== "object" || value === null) return false;
    const { length, x, r, g, b, a = fill, alpha, opacity } = value as Keyed;
    if (typeof length === "number" || (x ?? alpha ?? opacity) !== undefined || x === null || width === 2) return false;
    if (typeof r !== "number" || typeof g !== "number" || typeof b !== "number") return false;
    out[at] = r;
    out[at + 1] = g;
    out[at + 2] = b;
    if (typeof a !== "number" || width === 3) return width === 3 && a === undefined;
    out[at + 3] = a;
    return true;
  };

  const prepare = ([key, width, form, fill]: Expected = ["", 0, "array"]): [string, number, typeof four, number?] => {
    const array = [one, two, three, four][width - 1] ?? many;
    const takers = { array, Float32Array: singles, xyzw: [xy, xyz, xyzw][width - 2], rgba };
    return [key, width, takers[form], fill];
  };

  const count = expected.length;
  const [key0, width0, take0, fill0] = prepare(expected[0]);
  const [key1, width1, take1, fill1] = prepare(expected[1]);
  const [key2, width2, take2, fill2] = prepare(expected[2]);
  const [key3, width3, take3, fill3] = prepare(expected[3]);
  const [key4, width4, take4, fill4] = prepare(expected[4]);
  const gather: Gather = (fields, rows, index, end, at0) => {
    let at1 = at0 + stagedLength(end - index, width0);
    let at2 = at1 + stagedLength(end - index, width1);
    let at3 = at2 + stagedLength(end - index, width2);
    let at4 = at3 + stagedLength(end - index, width3);
    for (; index < end; index++) {
      const row = rows[index] as Keyed;
      if (typeof row !== "object" || row === null) failRow(row, index);
      let value = row[key0];
      if (!take0(value, at0, width0, fill0)) readValue(fields[0], value, at0, index);
      at0 += width0;
      if (count === 1) continue;
      value = row[key1];
      if (!take1(value, at1, width1, fill1)) readValue(fields[1], value, at1, index);
      at1 += width1;
      if (count === 2) continue;
      value = row[key2];
      if (!take2(value, at2, width2, fill2)) readValue(fields[2], value, at2, index);
      at2 += width2;
      if (count === 3) continue;
      value = row[key3];
      if (!take3(value, at3, width3, fill3)) readValue(fields[3], value, at3, index);
      at3 += width3;
      if (count === 4) continue;
      value = row[key4];
      if (!take4(value, at4, width4, fill4)) readValue(fields[4], value, at4, index);
      at4 += width4;
    }
  };
  return [gather, (value, at) => take0(value, at, width0, fill0)];
}
