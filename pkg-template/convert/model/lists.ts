// Strips, fans and loops as plain lists.
import { LINE_LOOP, LINES, rowsOf, TRIANGLE_FAN, TRIANGLE_STRIP, TRIANGLES, type Part } from "./model.ts";

/** A list, a strip or a fan of triangles as a list, without those that have a corner twice. */
export function trianglesOf(indices: Uint32Array, mode: number): { list: Uint32Array; dropped: number } {
  const count = mode === TRIANGLES ? Math.floor(indices.length / 3) : Math.max(indices.length - 2, 0);
  const list = new Uint32Array(count * 3);
  let length = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    const at = mode === TRIANGLES ? triangle * 3 : triangle;
    // Every second triangle of a strip is wound the other way.
    const turn = mode === TRIANGLE_STRIP ? triangle % 2 : 0;
    const a = indices[mode === TRIANGLE_FAN ? 0 : at];
    const b = indices[at + 1 + turn];
    const c = indices[at + 2 - turn];
    if (a === b || b === c || a === c) continue;
    list[length++] = a;
    list[length++] = b;
    list[length++] = c;
  }
  return { list: list.subarray(0, length), dropped: count - length / 3 };
}

/** The rows of a part, in the order in which it draws them. */
export const cornersOf = ({ indices, columns }: Part): Uint32Array =>
  indices ?? new Uint32Array(rowsOf(columns)).map((_, row) => row);

/** WebGPU has no fans and no loops, so those become lists. */
export function withoutFanOrLoop(part: Part): Part {
  if (part.mode !== TRIANGLE_FAN && part.mode !== LINE_LOOP) return part;
  const corners = cornersOf(part);
  if (part.mode === TRIANGLE_FAN) return { ...part, mode: TRIANGLES, indices: trianglesOf(corners, part.mode).list };
  const indices = new Uint32Array(corners.length * 2).map((_, at) => corners[((at + 1) >> 1) % corners.length]);
  return { ...part, mode: LINES, indices };
}
