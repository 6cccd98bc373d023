// The pointer calls of a module.
import type { Layout } from "../../index.ts";

/** What every WebGL2 context has. */
const SURE_LOCATIONS = 16;

const TYPE_NAMES: Record<number, string> = {
  0x1400: "BYTE",
  0x1401: "UNSIGNED_BYTE",
  0x1402: "SHORT",
  0x1403: "UNSIGNED_SHORT",
  0x1404: "INT",
  0x1405: "UNSIGNED_INT",
  0x1406: "FLOAT",
  0x140b: "HALF_FLOAT",
  0x8368: "UNSIGNED_INT_2_10_10_10_REV",
  0x8d9f: "INT_2_10_10_10_REV",
};

/** The statements that point each input at the bound buffer, as a `VertexArray` would. */
export function pointerCalls({ packer, inputs }: Layout): string[] {
  const columns = inputs.flatMap((input, index) =>
    Array.from({ length: input.columns }, (_, column) => ({ ...input, pointer: packer.core.pointer(index, column) })),
  );
  return columns.flatMap(({ name, type, normalized, pointer: [location, size, offset, isInteger] }) => {
    const format = `${location}, ${size}, gl.${TYPE_NAMES[type]}`;
    const pointer = isInteger ? `vertexAttribIPointer(${format}` : `vertexAttribPointer(${format}, ${normalized}`;
    const calls = [`gl.enableVertexAttribArray(${location}); // ${name}`, `gl.${pointer}, stride, ${offset});`];
    if (location < SURE_LOCATIONS) return calls;
    return [`if (gl.getParameter(gl.MAX_VERTEX_ATTRIBS) > ${location}) {`, ...calls.map((call) => `  ${call}`), "}"];
  });
}
