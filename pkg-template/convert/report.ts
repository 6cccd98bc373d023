import type { AttributeInfo, Layout } from "../index.ts";
import { lostDigits } from "./digits.ts";
import { keysIn, numbersAt, type Geometry } from "./geometry.ts";
import { requestedKeys, type LayoutRequest } from "./layout-request.ts";
import { counted, printable } from "./words.ts";

const MAX_NAMES = 20;

function tabulate(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column < 2 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  "));
}

/** With the padding after it. */
function bytesOf({ offset, bits }: AttributeInfo, layout: Layout): number {
  if (bits) return bits.reduce((sum, width) => sum + width) / 8;
  return (
    Math.min(layout.stride, ...layout.attributes.map((other) => other.offset).filter((next) => next > offset)) - offset
  );
}

function attributeTable(layout: Layout, data: object, rows: number, errors: Record<string, number>): string[] {
  const oneRow = layout.unpack(new ArrayBuffer(layout.stride));
  let plainStride = 0;
  const lines = layout.attributes.map((attribute) => {
    const { name, format, offset, bitOffset, scale, encoding } = attribute;
    const plain = 4 * (format.endsWith("-2") && numbersAt(data, name, 0, rows).length === 3 ? 3 : oneRow[name].length);
    plainStride += plain;
    return [
      printable(name),
      format + (scale ? " + range" : encoding ? ` + ${encoding}` : ""),
      bitOffset ?? offset,
      Number(errors[name].toPrecision(2)),
      Math.round((plain - bytesOf(attribute, layout)) * rows),
    ].map(String);
  });
  const place = layout.toJSON().align === "bits" ? "bit offset" : "offset";
  return [
    ...tabulate([["attribute", "format", place, "largest error", "bytes saved"], ...lines]),
    `${counted(rows, "row")} of ${counted(layout.stride, "byte")}: ${counted(rows * layout.stride, "byte")}, against ${rows * plainStride} as float32`,
  ];
}

/** Nothing goes missing in silence. */
function notPacked(geometry: Geometry, layout: Layout): string[] {
  const read = requestedKeys({ layout });
  const names = keysIn(geometry.data)
    .filter((key) => !read.includes(key))
    .concat(geometry.notPacked);
  const more = names.length > MAX_NAMES ? `, and ${names.length - MAX_NAMES} more` : "";
  return names.length > 0 ? [`Not packed: ${names.slice(0, MAX_NAMES).join(", ")}${more}`] : [];
}

/** `errors` is from `measure`. */
export function report(
  geometry: Geometry,
  layout: Layout,
  request: LayoutRequest,
  rows: number,
  errors: Record<string, number>,
): string[] {
  return [
    ...attributeTable(layout, geometry.data, rows, errors),
    ...notPacked(geometry, layout),
    ...geometry.notes,
    ...lostDigits(geometry, layout, request, rows, errors),
  ];
}
