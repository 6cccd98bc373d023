// The loop that reads rows. The build makes several copies of this file, because an engine
// specialises code for the shapes that it has seen, and shared code has seen them all.
import type { Field } from "./field.ts";
import { failRow } from "./rows.ts";
import { stagedLength } from "./source.ts";
import { readValue } from "./value.ts";

// Each of these takes the usual form of a value, and is small enough for engines to inline.
type Take = (value: unknown, out: Float64Array, at: number, width: number) => boolean;

const one: Take = (value, out, at) => {
  if (typeof value !== "number") return false;
  out[at] = value;
  return true;
};

const two: Take = (value, out, at) => {
  if (!Array.isArray(value) || value.length !== 2) return false;
  const x: unknown = value[0];
  const y: unknown = value[1];
  if (typeof x !== "number" || typeof y !== "number") return false;
  out[at] = x;
  out[at + 1] = y;
  return true;
};

const three: Take = (value, out, at) => {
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

const four: Take = (value, out, at) => {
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
};

/** A matrix, four numbers at a time. The last four may overlap those before. */
const many: Take = (value, out, at, width) => {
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
};

/** Reads rows `index` to `end` into the staging area from `at`, one field after another. */
export type Gather = (fields: Field[], rows: unknown[], index: number, end: number, at: number) => void;

/**
 * A loop for up to five fields with these keys and widths, with a call site for each. While it is
 * the only one made from its copy of this file, V8 compiles all that it closes over as constants.
 */
export function gatherer(keys: string[], widths: number[], out: Float64Array): Gather {
  const count = keys.length;
  const [key0, key1, key2, key3, key4] = keys;
  const [width0, width1 = 0, width2 = 0, width3 = 0, width4 = 0] = widths;
  const [take0, take1, take2, take3, take4] = widths.map((width) => [one, two, three, four][width - 1] ?? many);
  return (fields, rows, index, end, at0) => {
    let at1 = at0 + stagedLength(end - index, width0);
    let at2 = at1 + stagedLength(end - index, width1);
    let at3 = at2 + stagedLength(end - index, width2);
    let at4 = at3 + stagedLength(end - index, width3);
    for (; index < end; index++) {
      const row = rows[index] as Record<string, unknown>;
      if (typeof row !== "object" || row === null) failRow(row, index);
      let value = row[key0];
      if (!take0(value, out, at0, width0)) readValue(fields[0], value, at0, index);
      at0 += width0;
      if (count === 1) continue;
      value = row[key1];
      if (!take1(value, out, at1, width1)) readValue(fields[1], value, at1, index);
      at1 += width1;
      if (count === 2) continue;
      value = row[key2];
      if (!take2(value, out, at2, width2)) readValue(fields[2], value, at2, index);
      at2 += width2;
      if (count === 3) continue;
      value = row[key3];
      if (!take3(value, out, at3, width3)) readValue(fields[3], value, at3, index);
      at3 += width3;
      if (count === 4) continue;
      value = row[key4];
      if (!take4(value, out, at4, width4)) readValue(fields[4], value, at4, index);
      at4 += width4;
    }
  };
}
