// The indices that stand beside the columns of JSON.
import { Layout, packIndices, VertexError } from "../index.ts";
import { LINES, POINTS, RESTART, TRIANGLES } from "../readers/model.ts";
import type { Job } from "./job.ts";
import { isFlat, showsRows, type Columns } from "./json-widths.ts";
import { keysOf, requestedAttributes, requestedKeys, type LayoutRequest } from "./layout-request.ts";
import { POSITION_KEY } from "./rename-guess.ts";
import { numbersAt, type Geometry } from "./geometry.ts";

const INDEX_KEYS = ["indices", "elements", "cells", "faces"];

type Cells = number[] | number[][];

const holdsIndices = (value: unknown): value is Cells =>
  Array.isArray(value) && value.length > 0 && value.flat().every(Number.isInteger);

/** Whether `fit` takes the key as a column of its own accord, and not only because a `size` shows the row count. */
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
  const name =
    "position" in data ? "position" : (Object.keys(data).find((key) => POSITION_KEY.test(key)) ?? "position");
  const keys = keysOf(requestedAttributes(request).find((requested) => requested.name === "position") ?? { name });
  const lengthOf = (column: unknown): number =>
    ((column as { data?: unknown[] } | undefined)?.data ?? (column as unknown[] | undefined))?.length ?? 0;
  const first = data[keys[0]];
  const verticesUsed = polygons.flat().reduce((most, vertex) => Math.max(most, vertex + 1), 0);
  const guessedWidth = keys.length > 1 ? 1 : Math.min(3, Math.floor(lengthOf(first) / verticesUsed));
  const width = (first as { size?: number } | undefined)?.size ?? guessedWidth;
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
): Promise<Pick<Geometry, "indices" | "mode" | "notes">> {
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

export async function withIndices(geometry: Geometry, request: LayoutRequest, job: Job): Promise<Geometry> {
  const data = geometry.data as Columns;
  const named = [...requestedKeys(request), ...requestedAttributes(request).map(({ name }) => name)];
  const key = INDEX_KEYS.find((item) => holdsIndices(data[item]) && !named.includes(item));
  if (!key || Object.keys(data).length === 1) return geometry;
  const { [key]: cells, ...columns } = data;
  if (request.layout && isPlainColumn(data, cells as Cells, request.layout)) return geometry;
  const isMesh = request.layout || job.quantizes || job.reorders || job.renames.length > 0;
  if (!isMesh && fitsAsColumn(data, key, request)) {
    const note = `${key} has a value for each row, so it is a column. With --layout, --quantize, --reorder or --rename it is the indices.`;
    return { ...geometry, notes: [note] };
  }
  return { ...geometry, data: columns, ...(await indicesOf(cells as Cells, columns, request)) };
}
