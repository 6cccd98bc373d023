// --rename for JSON. Keys such as x, y and z are attributes of their own, unless a new name gathers them.
import { refuse } from "../readers/model.ts";
import { gather, groupsOf, type Scalar } from "../readers/names.ts";
import { refuseTwice, type Renames } from "../readers/renames.ts";
import { isFlat, type Columns } from "./json-widths.ts";
import { keysIn, type Geometry } from "./geometry.ts";

interface Key {
  key: string;
  /** The items of a row that is a bare array are named as the columns of a table with no header are. */
  name: string;
  alias: string;
}

const isRecord = (value: unknown): value is Columns => typeof value === "object" && value !== null;

const valuesOf = (data: object, key: string): unknown =>
  Array.isArray(data) ? data.map((row?: Columns) => row?.[key]) : (data as Columns)[key];

function scalarOf(data: object, { key, name }: Key, rows: number): Scalar {
  const values = valuesOf(data, key) as unknown[];
  if (values.length !== rows)
    refuse(`${name} has ${values.length} rows, and the keys that it is joined with have ${rows}.`);
  const badRow = values.findIndex((value) => typeof value !== "number");
  if (badRow >= 0) refuse(`row ${badRow}: ${name} is no number.`);
  return { name, data: Float64Array.from(values as number[]), size: 1, largest: 0 };
}

export function withNewNames(
  data: object,
  renames: Renames,
  keptApart: string[],
): Pick<Geometry, "data" | "notes" | "attributeOf"> {
  const rows = Array.isArray(data) ? (data as unknown[]) : undefined;
  const first = rows ? rows[0] : data;
  if (!isRecord(first)) return { data, notes: [] };
  const nameOf = (key: string): string => (Array.isArray(first) ? `column${Number(key) + 1}` : key);
  // With nothing to rename, the first row is enough to suggest a name, and the others cost no time.
  const keys = (renames.isEmpty ? Object.keys(first) : keysIn(data)).map((key): Key => ({
    key,
    name: nameOf(key),
    alias: key,
  }));
  const isSingle = ({ key }: Key): boolean => (rows ? typeof first[key] === "number" : isFlat(first[key]));
  const groups = groupsOf(keys.filter(isSingle), { renames, keptApart }, true);
  const attributeOf = new Map(
    [...groups].flatMap(([name, members]) => members.map((member) => [member.name, name] as const)),
  );
  if (renames.isEmpty) return { data, notes: [], attributeOf };

  for (const other of keys.filter((key) => !isSingle(key))) {
    const name = renames.find(other.name, other.alias)?.name ?? other.name;
    if (groups.has(name)) refuseTwice(name);
    groups.set(name, [other]);
  }
  const joined = new Map<string, Scalar[]>();
  for (const [name, members] of [...groups].filter(([, { length }]) => length > 1)) {
    const { length } = valuesOf(data, members[0].key) as unknown[];
    joined.set(
      name,
      members.map((member) => scalarOf(data, member, length)),
    );
  }
  const { columns, notes } = gather(joined);
  // The attributes keep the order of their keys.
  const inOrder = [...groups].sort(([, [a]], [, [b]]) => keys.indexOf(a) - keys.indexOf(b));
  const withNames = (record: Columns, joinedValue: (name: string) => unknown): Columns =>
    Object.fromEntries(inOrder.map(([name, [{ key }]]) => [name, columns.has(name) ? joinedValue(name) : record[key]]));
  if (!rows) return { data: withNames(first, (name) => columns.get(name)), notes, attributeOf };
  const valueAt = (name: string, row: number): number[] => {
    const { data: numbers, size } = columns.get(name)!;
    return [...numbers.subarray(row * size, (row + 1) * size)];
  };
  const renamedRows = rows.map((row, at) => (isRecord(row) ? withNames(row, (name) => valueAt(name, at)) : row));
  return { data: renamedRows, notes, attributeOf };
}
