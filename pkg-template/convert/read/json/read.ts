// JSON rows or columns as a model.
import { isRecord, type Keyed } from "../../../args/inspect.ts";
import type { Job } from "../../job.ts";
import { partOf, type Column, type Columns, type Model } from "../../model/model.ts";
import { refuse } from "../../problem.ts";
import type { Input } from "../read.ts";
import { checkColumnCount, namedByPlace } from "../table/places.ts";
import { textOf } from "../text.ts";
import { INDEX_KEYS, partsOfCells } from "./cells.ts";
import { parseData } from "./parse.ts";
import { columnOf, isFlat, unreadKeys } from "./values.ts";
import { newNameOf, refuseWidth, rowsOfFlat } from "./widths.ts";

/** These have arrays of numbers that are no vertices. */
function checkNotForeign({ type, features, geometry, coordinates, arcs, metadata, data, geometries }: Keyed): void {
  if (
    typeof type === "string" &&
    [features, geometry, coordinates, arcs].some(Boolean) &&
    /^(Feature|Topology|(Multi)?(Point|LineString|Polygon)$)/.test(type)
  )
    refuse("it is GeoJSON, which is not read. Export it as a table or a model.");
  const isOfThree =
    isRecord(metadata) && (/Geometry|^Object$/i.test(`${metadata.type as string}`) || "formatVersion" in metadata);
  if (isOfThree || (isRecord(data) && isRecord(data.attributes)) || (metadata && geometries))
    refuse("it is the JSON of three.js, which is not read. Export it as glTF.");
}

class Keys {
  readonly columns: Columns = new Map();
  readonly notPacked: string[] = [];

  constructor(private readonly job: Job) {}

  /** `size` is that of a flat list. */
  add(key: string, values: unknown[], size?: number): void {
    const name = newNameOf(key, this.job);
    const takesColours = /colou?r/i.test(name) || this.job.askedKeys.includes(name);
    const column = columnOf(values, takesColours, (at) => `row ${Math.floor(at / (size ?? 1))} (${key})`);
    this.columns.set(key, { ...column, size: column.size * (size ?? 1) });
    this.notPacked.push(...unreadKeys(values[0]).map((inner) => `${key}.${inner}`));
  }
}

function modelOfRows(rows: unknown[], job: Job): Model {
  const keys = new Keys(job);
  const names = new Set<string>();
  rows.forEach((row, at) => {
    if (typeof row !== "object" || row === null)
      refuse(`row ${at} is no object. Put a flat list under a key: { "position": [...] }.`);
    for (const key in row) names.add(key);
    checkColumnCount(names.size);
  });
  // A row's key "constructor" must not be found in its prototype.
  const valuesOf = (key: string): unknown[] =>
    rows.map((row) => (Object.hasOwn(row as Keyed, key) ? (row as Keyed)[key] : null));
  for (const key of names) keys.add(key, valuesOf(key));
  const areBare = Array.isArray(rows[0]);
  const counted = ([key, column]: [string, Column]): [Column, number] => [
    column,
    valuesOf(key).filter((value) => typeof value !== "string" && value !== null).length,
  ];
  const columns = areBare ? namedByPlace([...keys.columns].map(counted), job) : keys.columns;
  return { parts: [{ ...partOf(columns), hasOwnUnits: true }], notPacked: keys.notPacked, notes: [], needsMode: true };
}

/** A list, with its width if it is given as ours, three.js's or loaders.gl's columns have it. */
function listIn(value: unknown): { list: unknown[]; size?: number } | undefined {
  const { data, array, value: inner, size, itemSize = size } = isRecord(value) ? value : ({ data: value } as Keyed);
  const list = data ?? array ?? inner;
  return Array.isArray(list) && list.length > 0 ? { list, size: Number(itemSize) || undefined } : undefined;
}

async function modelOfColumns(data: Keyed, job: Job): Promise<Model> {
  const keys = new Keys(job);
  checkColumnCount(Object.keys(data).length);
  const lists = Object.entries(data).flatMap(([key, value]) => {
    const found = listIn(value);
    if (!found) keys.notPacked.push(key);
    return found ? { key, ...found } : [];
  });
  const isNamed = (key: string): boolean => job.askedKeys.includes(key) || newNameOf(key, job) !== key;
  const cells = lists.filter(
    ({ key, list }) => INDEX_KEYS.includes(key) && !isNamed(key) && typeof list[0] !== "string",
  );
  const others = lists.filter((each) => !cells.includes(each));
  const flat = others.filter(({ list, size }) => !size && isFlat(list));
  for (const { key, list, size } of others.filter((each) => !flat.includes(each))) keys.add(key, list, size);
  const counts = [...keys.columns].flatMap(([key, { data, size, text }]) =>
    text ? [] : { key, rows: data.length / size },
  );
  if (counts.length + flat.length === 0) refuse("it has no list of numbers.");
  const rows =
    counts[0]?.rows ??
    rowsOfFlat(
      flat.map(({ key, list }) => [key, list.length]),
      job,
    );
  const odd = counts.find((count) => count.rows !== rows || rows % 1 > 0);
  if (odd)
    refuse(`"${odd.key}" has ${odd.rows} rows${odd.rows === rows ? "" : `, and "${counts[0].key}" has ${rows}`}.`);
  for (const { key, list } of flat) {
    if (list.length % rows > 0) refuseWidth(key, `has ${list.length} numbers for ${rows} rows`, job);
    keys.add(key, list, list.length / rows);
  }
  // In the file's order. A list of text may have any length.
  const evened = (column: Column): Column =>
    column.text ? { ...column, data: new Float32Array(rows), size: 1 } : column;
  const columns: Columns = new Map(others.map(({ key }) => [key, evened(keys.columns.get(key)!)]));
  const parts = (await Promise.all(cells.map(({ key, list }) => partsOfCells(key, list, columns, job)))).flat();
  const needsMode = parts.length === 0;
  if (needsMode) parts.push(partOf(columns));
  return {
    parts: parts.map((part) => ({ ...part, hasOwnUnits: true })),
    notPacked: keys.notPacked,
    notes: [],
    needsMode,
  };
}

export function readJson({ name, bytes }: Input, job: Job): Model | Promise<Model> {
  const data = parseData(textOf(bytes), name);
  const first: unknown = Array.isArray(data) ? data[0] : data;
  if (isRecord(first)) checkNotForeign(first);
  if (Array.isArray(data)) return modelOfRows(data, job);
  return isRecord(data) ? modelOfColumns(data, job) : refuse("it has neither a list of rows nor an object of columns.");
}
