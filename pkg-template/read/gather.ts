// The loop that reads rows. The build makes several copies of this file, because an engine
// specialises code for the shapes that it has seen, and shared code has seen them all.
import type { Field } from "./field.ts";
import { failRow } from "./rows.ts";
import { stagedLength } from "./source.ts";
import { readValue } from "./value.ts";

// Each of these takes the usual form of a value, and is small enough for engines to inline.

function one(value: unknown, out: Float64Array, at: number): boolean {
  if (typeof value !== "number") return false;
  out[at] = value;
  return true;
}

function two(value: unknown, out: Float64Array, at: number): boolean {
  if (!Array.isArray(value) || value.length !== 2) return false;
  const x: unknown = value[0];
  const y: unknown = value[1];
  if (typeof x !== "number" || typeof y !== "number") return false;
  out[at] = x;
  out[at + 1] = y;
  return true;
}

function three(value: unknown, out: Float64Array, at: number): boolean {
  if (!Array.isArray(value) || value.length !== 3) return false;
  const x: unknown = value[0];
  const y: unknown = value[1];
  const z: unknown = value[2];
  if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number") return false;
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  return true;
}

function four(value: unknown, out: Float64Array, at: number): boolean {
  if (!Array.isArray(value) || value.length !== 4) return false;
  const x: unknown = value[0];
  const y: unknown = value[1];
  const z: unknown = value[2];
  const w: unknown = value[3];
  if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number") return false;
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  out[at + 3] = w;
  return true;
}

/** Where w may be left out, as in 10-10-10-2 or a colour with a default. */
function threeOrFour(value: unknown, out: Float64Array, at: number, w: number): boolean {
  out[at + 3] = w;
  return three(value, out, at) || four(value, out, at);
}

/** A matrix, four numbers at a time. The last four may overlap those before. */
function many(value: unknown, out: Float64Array, at: number, width: number): boolean {
  if (!Array.isArray(value) || value.length !== width) return false;
  for (let next = 0; next < width; next += 4) {
    const from = Math.min(next, width - 4);
    const x: unknown = value[from];
    const y: unknown = value[from + 1];
    const z: unknown = value[from + 2];
    const w: unknown = value[from + 3];
    if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number") return false;
    out[at + from] = x;
    out[at + from + 1] = y;
    out[at + from + 2] = z;
    out[at + from + 3] = w;
  }
  return true;
}

/** What a loop knows of a field. `w` is the fill, if a value may have three numbers for four. */
export type Slot = [key: string, width: number, w?: number];

/** Adds the function to call on each value, and its last argument. */
export function prepare([key, width, w]: Slot = ["", 0]): [string, number, typeof many, number] {
  const take = w === undefined ? ([one, two, three, four][width - 1] ?? many) : threeOrFour;
  return [key, width, take, w ?? width];
}

/** Reads rows `index` to `end` into the staging area from `at`, one field after another. */
export type Gather = (fields: Field[], rows: unknown[], index: number, end: number, at: number) => void;

/**
 * A loop for up to five fields, with a call site for each. While it is
 * the only one made from its copy of this file, V8 compiles all that it closes over as constants.
 */
export function gatherer(slots: Slot[], out: Float64Array): Gather {
  const count = slots.length;
  const [key0, width0, take0, extra0] = prepare(slots[0]);
  const [key1, width1, take1, extra1] = prepare(slots[1]);
  const [key2, width2, take2, extra2] = prepare(slots[2]);
  const [key3, width3, take3, extra3] = prepare(slots[3]);
  const [key4, width4, take4, extra4] = prepare(slots[4]);
  return (fields, rows, index, end, at0) => {
    let at1 = at0 + stagedLength(end - index, width0);
    let at2 = at1 + stagedLength(end - index, width1);
    let at3 = at2 + stagedLength(end - index, width2);
    let at4 = at3 + stagedLength(end - index, width3);
    for (; index < end; index++) {
      const row = rows[index] as Record<string, unknown>;
      if (typeof row !== "object" || row === null) failRow(row, index);
      let value = row[key0];
      if (!take0(value, out, at0, extra0)) readValue(fields[0], value, at0, index);
      at0 += width0;
      if (count === 1) continue;
      value = row[key1];
      if (!take1(value, out, at1, extra1)) readValue(fields[1], value, at1, index);
      at1 += width1;
      if (count === 2) continue;
      value = row[key2];
      if (!take2(value, out, at2, extra2)) readValue(fields[2], value, at2, index);
      at2 += width2;
      if (count === 3) continue;
      value = row[key3];
      if (!take3(value, out, at3, extra3)) readValue(fields[3], value, at3, index);
      at3 += width3;
      if (count === 4) continue;
      value = row[key4];
      if (!take4(value, out, at4, extra4)) readValue(fields[4], value, at4, index);
      at4 += width4;
    }
  };
}
