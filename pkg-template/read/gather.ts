// The loop that reads one attribute from many rows. The build makes several copies of this file:
// an engine specialises a loop for the shapes that it has seen, and a shared one has seen them all.
import type { Field } from "./field.ts";
import { failRow } from "./rows.ts";
import { readValue } from "./value.ts";

export type Gather = typeof gather;

export function gather(field: Field, rows: unknown[], index: number, end: number, out: Float64Array, at: number): void {
  const { key, width, from } = field;
  for (; index < end; index++, at += width) {
    const row = rows[index];
    if ((typeof row !== "object" || row === null) && !field.isComputed) failRow(row, index);
    const value = from === undefined ? (row as Record<string, unknown>)[key] : from(row, index);
    if (typeof value === "number") {
      out[at] = value;
      if (width === 1) continue;
    } else if (Array.isArray(value)) {
      if (value.length === width) {
        let component = 0;
        if (width >= 2) {
          const x: unknown = value[0];
          const y: unknown = value[1];
          if (typeof x === "number" && typeof y === "number") {
            out[at] = x;
            out[at + 1] = y;
            if (width === 2) continue;
            const z: unknown = value[2];
            if (typeof z === "number") {
              out[at + 2] = z;
              if (width === 3) continue;
              component = 3;
            }
          }
        }
        for (; component < width; component++) {
          const number: unknown = value[component];
          if (typeof number !== "number") break;
          out[at + component] = number;
        }
        if (component === width) continue;
      }
    }
    readValue(field, value, out, at, index);
  }
}
