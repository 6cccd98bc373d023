import { fail } from "../error.ts";
import { checkLength } from "./limits.ts";
import { BYTE, bytesPerElement, elementType, typedName } from "./typed.ts";
import { isList } from "./value.ts";
import { isArray, isObject, show } from "./values.ts";

/** The top value of an unsigned typed array; -1 in anything else. */
function restartOf(list: unknown): number {
  const type = elementType(list);
  return [BYTE + 1, BYTE + 3, BYTE + 5].includes(type) ? 256 ** bytesPerElement(type) - 1 : -1;
}

/** Nested indices as one flat list. A flat one is returned as it is. */
export function flattenIndices(indices: unknown): unknown {
  const refuse = (problem: string, row?: number): never => fail("BAD_DATA", problem, "elements", row);
  if (typedName(indices)) return indices;
  if (!isArray(indices)) return refuse(`indices must be an array or a typed array, not ${show(indices)}.`);
  if (!isObject(indices[0])) return indices;
  const flat: number[] = [];
  const rows = indices.length;
  for (let row = 0; row < rows; row++) {
    const cell = indices[row];
    if (!isList(cell)) return refuse(`nested indices must all be arrays, but this is ${show(cell)}.`, row);
    const [restart, length] = [restartOf(cell), cell.length];
    checkLength(flat.length + length);
    for (let at = 0; at < length; at++) {
      const index = cell[at];
      if (typeof index !== "number") return refuse(`an index must be a number, but it is ${show(index)}.`, row);
      flat.push(index === restart ? -1 : index);
    }
  }
  return flat;
}
