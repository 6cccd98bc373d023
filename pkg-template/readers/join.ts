// All parts of a model as one table of rows, and one list of indices.
import { numbersLike, POINTS, RESTART, rowsOf, type Column, type Columns, type Part } from "./model.ts";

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
  /** The first row of each part's columns. */
  firstRows: Map<Columns, number>;
}

/** What stands for a component that a part lacks. */
export type FillOf = (name: string, component: number) => number;

function joinColumn(name: string, tables: Columns[], rows: number, fillOf: FillOf): Column {
  const given = tables.flatMap((columns) => columns.get(name) ?? []);
  if (tables.length === 1 && !given[0].missing) return { data: given[0].data, size: given[0].size };
  const size = given.reduce((widest, column) => Math.max(widest, column.size), 0);
  const data = numbersLike(given, size * rows);
  const fills = Array.from({ length: size }, (_, at) => fillOf(name, at));
  let at = 0;
  for (const columns of tables) {
    const column = columns.get(name);
    column?.missing?.forEach((place) => (column.data[place] = fills[place % column.size]));
    for (let row = 0, end = rowsOf(columns); row < end; row++) {
      for (let component = 0; component < size; component++)
        data[at++] = column && component < column.size ? column.data[row * column.size + component] : fills[component];
    }
  }
  return { data, size };
}

export function join(parts: Part[], fillOf: FillOf): Joined {
  const tables = [...new Set(parts.map(({ columns }) => columns))];
  const firstRows = new Map<Columns, number>();
  let rows = 0;
  let end = 0;
  for (const columns of tables) {
    firstRows.set(columns, rows);
    rows += rowsOf(columns);
  }
  const counts = parts.map(({ columns, indices }) => indices?.length ?? rowsOf(columns));
  const isIndexed = parts.some(({ mode, indices }) => mode !== POINTS || indices);
  const all = isIndexed ? new Uint32Array(counts.reduce((sum, count) => sum + count)) : undefined;
  const placed = parts.map(
    ({ name, mode, material, file, matrices, gltf, morphs, columns, indices }, index): PlacedPart => {
      const base = firstRows.get(columns)!;
      const count = counts[index];
      const first = end;
      if (all) for (let at = 0; at < count; at++) all[end++] = Math.min(base + (indices ? indices[at] : at), RESTART);
      return { name, mode, first: all ? first : base, count, material, file, matrices, gltf, morphs };
    },
  );
  const names = new Set(tables.flatMap((columns) => [...columns.keys()]));
  const columns = new Map([...names].map((name) => [name, joinColumn(name, tables, rows, fillOf)]));
  return { columns, indices: all, parts: placed, firstRows };
}
