// What an input comes to, whatever its kind.
import type { Numbers, Span } from "../readers/box.ts";
import type { PlacedPart } from "../readers/join.ts";

/** What came from one of the inputs. */
export interface Share {
  rows: Span;
  parts: PlacedPart[];
}

export interface Geometry {
  /** Rows or columns, as the library takes them. */
  data: object;
  /** With the top value for a restart. */
  indices?: Uint32Array;
  /** Left out for JSON, which is one part. */
  parts?: PlacedPart[];
  /** For each input, unless it is one of JSON. */
  shares?: Share[];
  /** How JSON's indices are drawn, if their nesting shows it. */
  mode?: number;
  needsWeld?: boolean;
  /** What the file has beside the data. */
  notPacked: string[];
  /** Lines for the report. */
  notes: string[];
  /** Whether its text is in a code page that we cannot name. */
  isLegacy?: boolean;
  /** Attributes whose numbers the file has as codes, so that they have no digits to lose. */
  coded?: string[];
  /** For a table: the line of each row. */
  lines?: ArrayLike<number>;
  /** For a table, a PLY or JSON: the attribute that each column of single numbers went into, by its own name. */
  attributeOf?: Map<string, string>;
  /** These two are as in `Model`. */
  morphNames?: string[];
  gridErrors?: Map<string, number>;
}

export function keysIn(data: object): string[] {
  const given = new Set<string>();
  for (const record of Array.isArray(data) ? (data as object[]) : [data]) for (const key in record) given.add(key);
  return [...given];
}

/** The numbers of one key in one of the `rows`, as far as they are plain. */
export function numbersAt(data: object, key: string, row: number, rows: number): unknown[] {
  const partsOf = (value: unknown): unknown[] => (typeof value === "number" ? [value] : Object.values(value ?? {}));
  if (Array.isArray(data)) return partsOf((data as Record<string, unknown>[])[row]?.[key]);
  const column = (data as Record<string, { data?: unknown[] } | undefined>)[key];
  const list = Array.isArray(column) ? (column as unknown[]) : (column?.data ?? []);
  if (typeof list[0] !== "number") return partsOf(list[row]);
  const width = list.length / rows;
  return Array.from(list.slice(row * width, (row + 1) * width));
}

/** `undefined` for a form whose width does not show. */
export function flatColumn(data: object, key: string): Numbers | undefined {
  const column: unknown = Array.isArray(data)
    ? data.map((row?: Record<string, unknown>) => row?.[key])
    : (data as Record<string, unknown>)[key];
  if (Array.isArray(column))
    return Array.isArray(column[0]) && column[0].length > 0
      ? { data: column.flat(), size: column[0].length }
      : undefined;
  const flat = column as Numbers | undefined;
  return flat?.data && flat.size >= 1 ? flat : undefined;
}

const SAMPLE_ROWS = 2048;

/** Rows that are spread evenly over all, for advice that is not worth reading every row for. */
export function sampledRows(rows: number): number[] {
  const count = Math.min(rows, SAMPLE_ROWS);
  return Array.from({ length: count }, (_, at) => Math.round((at * (rows - 1)) / Math.max(count - 1, 1)));
}
