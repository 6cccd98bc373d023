// JSON as data, and the indices that stand beside its columns.
import { Layout, packIndices, VertexError } from "../index.ts";
import { parseData } from "../readers/json.ts";
import { LINES, POINTS, RESTART, TRIANGLES } from "../readers/model.ts";
import type { Input, Job } from "./job.ts";
import { jsonTextOf, NOT_UNICODE, UNREADABLE } from "./json-text.ts";
import { Problem } from "./problem.ts";
import { keysIn, numbersAt, type Source } from "./source.ts";
import { keysOf, requestedKeys, requestedAttributes, type LayoutRequest } from "./layout-request.ts";

const INDEX_KEYS = ["indices", "elements", "cells", "faces"];

type Columns = Record<string, unknown>;
type Cells = number[] | number[][];

const isFlat = (column: unknown): column is number[] => Array.isArray(column) && typeof column[0] === "number";

const holdsIndices = (value: unknown): value is Cells =>
  Array.isArray(value) && value.length > 0 && value.flat().every(Number.isInteger);

/** Whether a column shows the row count by itself. */
const showsRows = (column: unknown): boolean => typeof column === "object" && column !== null && !isFlat(column);

/** Whether it has always been packed: `fit` takes it, and not only because a `size` shows the row count. */
function fitsAsColumn(data: Columns, key: string, request: LayoutRequest): boolean {
  try {
    const { size } = Layout.fit(data, request.bounds).attributes.find(({ name }) => name === key) ?? { size: 0 };
    return size === 1 || (size > 1 && Object.values(data).some(showsRows));
  } catch (error) {
    if (error instanceof VertexError) return false;
    throw error;
  }
}

/** The numbers of each vertex's position, as far as they can be told before the layout is known. */
function positionsIn(data: Columns, request: LayoutRequest, polygons: number[][]): (vertex: number) => number[] {
  const name = Object.keys(data).find((key) => /^(a_?)?(pos(itions?)?|vertices|points)$/i.test(key)) ?? "position";
  const keys = keysOf(requestedAttributes(request).find((requested) => requested.name === "position") ?? { name });
  const lengthOf = (column: unknown): number =>
    ((column as { data?: unknown[] } | undefined)?.data ?? (column as unknown[] | undefined))?.length ?? 0;
  const [first, used] = [data[keys[0]], polygons.flat().reduce((most, vertex) => Math.max(most, vertex + 1), 0)];
  const width =
    (first as { size?: number } | undefined)?.size ??
    (keys.length > 1 ? 1 : Math.min(3, Math.floor(lengthOf(first) / used)));
  return (vertex) => keys.flatMap((key) => numbersAt(data, key, vertex, lengthOf(first) / width)).map(Number);
}

async function triangulated(polygons: number[][], data: Columns, request: LayoutRequest): Promise<number[]> {
  const { trianglesOfPolygons } = await import("../readers/parsed.ts");
  return trianglesOfPolygons(polygons, positionsIn(data, request, polygons));
}

async function indicesOf(
  cells: Cells,
  data: Columns,
  request: LayoutRequest,
): Promise<Pick<Source, "indices" | "mode" | "notes">> {
  const corners = new Set(cells.map((cell) => (Array.isArray(cell) ? cell.length : 0)));
  const hasPolygons = Math.min(...corners) >= 3 && Math.max(...corners) > 3;
  const packed = packIndices(hasPolygons ? await triangulated(cells as number[][], data, request) : cells);
  const restart = 2 ** (packed.BYTES_PER_ELEMENT * 8) - 1;
  return {
    indices: Uint32Array.from(packed, (index) => (index === restart ? RESTART : index)),
    mode: corners.size === 1 ? [undefined, POINTS, LINES, TRIANGLES][[...corners][0]] : undefined,
    notes: hasPolygons ? ["Polygons became triangles."] : [],
  };
}

/** Such as atomic numbers under `elements`: one for each row, and not all of them rows. */
function isPlainColumn(data: Columns, cells: Cells, layout: Layout): boolean {
  const rows = layout.pack(data).byteLength / layout.stride;
  return isFlat(cells) && cells.length === rows && cells.some((index) => index < -1 || index >= rows);
}

async function withIndices(source: Source, request: LayoutRequest, job: Job): Promise<Source> {
  const data = source.data as Columns;
  const named = [...requestedKeys(request), ...requestedAttributes(request).map(({ name }) => name)];
  const key = INDEX_KEYS.find((item) => holdsIndices(data[item]) && !named.includes(item));
  if (!key || Object.keys(data).length === 1) return source;
  const { [key]: cells, ...columns } = data;
  if (request.layout && isPlainColumn(data, cells as Cells, request.layout)) return source;
  if (!request.layout && !job.quantizes && !job.reorders && fitsAsColumn(data, key, request)) {
    const note = `${key} has a value for each row, so it is a column. With --layout, --quantize or --reorder it is the indices.`;
    return { ...source, notes: [note] };
  }
  return { ...source, data: columns, ...(await indicesOf(cells as Cells, columns, request)) };
}

/** A file in some code page serves, unless a key that cannot be read may be one that is packed. */
export function checkLegible({ data, isLegacy }: Source, wanted: string[]): void {
  const garbled = isLegacy && keysIn(data).find((key) => key.includes(UNREADABLE));
  if (garbled && wanted.some((key) => /[^\0-\x7f]/.test(key))) {
    throw new Problem(`the key "${garbled}" cannot be read: ${NOT_UNICODE}`);
  }
}

export async function jsonSource({ name, bytes }: Input, request: LayoutRequest, job: Job): Promise<Source> {
  const { text, isLegacy } = jsonTextOf(bytes);
  const source = { data: parseData(text, name), isLegacy, notPacked: [], notes: [] };
  checkLegible(source, requestedKeys(request));
  // The library says what is wrong with anything but an object.
  return source.data && typeof source.data === "object" && !Array.isArray(source.data)
    ? withIndices(source, request, job)
    : source;
}

/** The flat columns that got one number a row because nothing showed their width. */
export function columnsOfUnknownWidth({ data }: Source, layout: Layout, request: LayoutRequest): string[] {
  if (request.layout || Array.isArray(data)) return [];
  const read = requestedKeys({ layout }).map((key) => (data as Columns)[key]);
  const hasWidth = requestedAttributes(request).some(({ size, format, from }) => size ?? format ?? Array.isArray(from));
  return hasWidth || read.some(showsRows)
    ? []
    : layout.attributes.filter(({ size }) => size === 1).map(({ name }) => name);
}
