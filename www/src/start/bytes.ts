// The packed rows as a table, with a column for each attribute.
import type { VertexBuffer } from "vertexpack";
import { counted, element } from "../dom.ts";

const MOST_ROWS = 12;

const inHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

export function bytesTable(buffer: VertexBuffer | null): HTMLElement[] {
  if (!buffer?.layout) return [];
  const { stride, inputs } = buffer.layout;
  const columns = [...inputs].sort((a, b) => a.offset - b.offset);
  const bytes = new Uint8Array(buffer.read());
  const rowAt = (_: unknown, row: number): HTMLElement => {
    const own = bytes.subarray(row * stride, (row + 1) * stride);
    const cells = columns.map(({ offset }, at) => inHex(own.subarray(offset, columns[at + 1]?.offset)));
    return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
  };
  const names = columns.map(({ name, format }) => element("th", { scope: "col" }, `${name}: ${format}`));
  return [
    element("caption", {}, `${counted(buffer.count, "row")} of ${stride} bytes, with their padding`),
    element("thead", {}, element("tr", {}, ...names)),
    element("tbody", {}, ...Array.from({ length: Math.min(buffer.count, MOST_ROWS) }, rowAt)),
  ];
}
