// A flat column of JSON does not show where one row ends.
import type { Layout } from "../index.ts";
import { requestedAttributes, requestedKeys, type LayoutRequest } from "./layout-request.ts";
import type { Geometry } from "./geometry.ts";

export type Columns = Record<string, unknown>;

export const isFlat = (column: unknown): column is number[] => Array.isArray(column) && typeof column[0] === "number";

/** Whether a column shows the row count by itself. */
export const showsRows = (column: unknown): boolean => typeof column === "object" && column !== null && !isFlat(column);

/** The flat columns that got one number a row because nothing showed their width. */
export function columnsOfUnknownWidth({ data }: Geometry, layout: Layout, request: LayoutRequest): string[] {
  if (request.layout || Array.isArray(data)) return [];
  const read = requestedKeys({ layout }).map((key) => (data as Columns)[key]);
  const hasWidth = requestedAttributes(request).some(({ size, format, from }) => size ?? format ?? Array.isArray(from));
  return hasWidth || read.some(showsRows)
    ? []
    : layout.attributes.filter(({ size }) => size === 1).map(({ name }) => name);
}
