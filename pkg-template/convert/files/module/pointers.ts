// The pointer calls of a module.
import type { Layout } from "../../../index.ts";
import { Doubt } from "../../problem.ts";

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

export function checkLocations({ inputs }: Layout): void {
  const count = inputs.reduce((sum, { columns }) => sum + columns, 0);
  const problem = `its inputs need ${count} locations, and a shader is sure of only ${SURE_LOCATIONS}`;
  if (count > SURE_LOCATIONS) throw new Doubt(problem, "Give --align bits, which needs fewer.", "align", ["bits"]);
}

/** The statements that point each input at the bound buffer, as a `VertexArray` would. */
export function pointerCalls({ packer, inputs }: Layout): string[] {
  const columns = inputs.flatMap((input, index) =>
    Array.from({ length: input.columns }, (_, column) => ({ ...input, pointer: packer.core.pointer(index, column) })),
  );
  return columns.flatMap(({ name, type, normalized, pointer: [location, size, offset, isInteger] }) => {
    const format = `${location}, ${size}, gl.${TYPE_NAMES[type]}`;
    const pointer = isInteger ? `vertexAttribIPointer(${format}` : `vertexAttribPointer(${format}, ${normalized}`;
    return [`gl.enableVertexAttribArray(${location}); // ${name}`, `gl.${pointer}, stride, ${offset});`];
  });
}
