// The lines that a run prints.
import type { AttributeInfo, Layout } from "../../index.ts";
import { rowsOf, type JoinedModel } from "../model/model.ts";
import { counted, printable } from "../words.ts";

const MAX_NAMES = 20;

/** To two digits. No error is larger than what is printed. */
export function roundedUp(error: number): number {
  const nearest = Number(error.toPrecision(2));
  return nearest < error ? Number((nearest + 10 ** (Math.floor(Math.log10(nearest)) - 1)).toPrecision(2)) : nearest;
}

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

function attributeTable({ columns }: JoinedModel, layout: Layout, errors: Map<string, number>): string[] {
  const rows = rowsOf(columns);
  const oneRow = layout.unpack(new ArrayBuffer(layout.stride));
  let plainStride = 0;
  const lines = layout.attributes.map((attribute) => {
    const { name, format, offset, bitOffset, scale, encoding } = attribute;
    const plain = 4 * (columns.get(name)?.size ?? oneRow[name].length);
    plainStride += plain;
    return [
      printable(name),
      format + (scale ? " + range" : encoding ? ` + ${encoding}` : ""),
      bitOffset ?? offset,
      roundedUp(errors.get(name)!),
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
function notPacked({ notPacked: names }: JoinedModel): string[] {
  const more = names.length > MAX_NAMES ? `, and ${names.length - MAX_NAMES} more` : "";
  return names.length > 0 ? [`Not packed: ${names.slice(0, MAX_NAMES).join(", ")}${more}`] : [];
}

export const report = (model: JoinedModel, layout: Layout, errors: Map<string, number>): string[] => [
  ...attributeTable(model, layout, errors),
  ...notPacked(model),
  ...model.notes,
];
