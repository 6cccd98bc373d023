// All parts of a model as one table of rows, and one list of indices.
import { numbersLike, POINTS, rowsOf, type Column, type Columns, type Part } from "./model.ts";

/** A part as a range of `draw`. */
export interface PlacedPart extends Omit<Part, "columns" | "indices"> {
  first: number;
  count: number;
}

export interface Joined {
  columns: Columns;
  /** Left out if the parts are points, in the order of their rows. */
  indices?: Uint32Array;
  parts: PlacedPart[];
  /** For each attribute that some parts lack, how many do. */
  filled: Map<string, number>;
}

/** What stands for a missing component, if the caller has said. */
export type FillOf = (name: string, component: number) => number | undefined;

function joinColumn(name: string, parts: Part[], fillOf: FillOf): Column {
  const given = parts.flatMap(({ columns }) => columns.get(name) ?? []);
  if (parts.length === 1) return given[0];
  const size = given.reduce((widest, column) => Math.max(widest, column.size), 0);
  const data = numbersLike(given, size * parts.reduce((sum, { columns }) => sum + rowsOf(columns), 0));
  let at = 0;
  for (const { columns } of parts) {
    const own = columns.get(name);
    // A colour without an alpha is opaque.
    const fills = Array.from(
      { length: size },
      (_, part) => fillOf(name, part) ?? Number(own && name === "color" ? 1 : 0),
    );
    for (let row = 0, rows = rowsOf(columns); row < rows; row++) {
      for (let part = 0; part < size; part++)
        data[at++] = own && part < own.size ? own.data[row * own.size + part] : fills[part];
    }
  }
  return { data, size };
}

export function join(parts: Part[], fillOf: FillOf = () => undefined): Joined {
  const names = [...new Set(parts.flatMap(({ columns }) => [...columns.keys()]))];
  const lacking = names.map((name) => [name, parts.filter(({ columns }) => !columns.has(name)).length] as const);
  const counts = parts.map(({ columns, indices }) => indices?.length ?? rowsOf(columns));
  const isIndexed = parts.some(({ mode, indices }) => mode !== POINTS || indices);
  const all = isIndexed ? new Uint32Array(counts.reduce((sum, count) => sum + count)) : undefined;
  let [first, base] = [0, 0];
  const placed = parts.map(({ name, mode, material, matrices, columns, indices }, index): PlacedPart => {
    const count = counts[index];
    if (all) for (let at = 0; at < count; at++) all[first + at] = base + (indices ? indices[at] : at);
    base += rowsOf(columns);
    first += count;
    return { name, mode, first: first - count, count, material, matrices };
  });
  return {
    columns: new Map(names.map((name) => [name, joinColumn(name, parts, fillOf)])),
    indices: all,
    parts: placed,
    filled: new Map(lacking.filter(([, count]) => count > 0)),
  };
}
