// The normals and tangents of a part that has none, beside one that has.
import { vec3 } from "gl-matrix";
import { cornersOf, trianglesOf } from "../model/lists.ts";
import { numbersLike, rowsOf, TRIANGLES, type Column, type Columns, type Part } from "../model/model.ts";

/** For a point, a line, or a triangle with no area. */
export const ANY_NORMAL = [0, 0, 1];

const vectorAt = ({ data, size }: Column, row: number): number[] =>
  [0, 1, 2].map((axis) => (axis < size ? data[row * size + axis] : 0));

function picked(column: Column, rows: Uint32Array): Column {
  const { size } = column;
  const placeOf = (at: number): number => rows[Math.floor(at / size)] * size + (at % size);
  const data = numbersLike([column], rows.length * size).map((_, at) => column.data[placeOf(at)]);
  const missing = new Set(column.missing);
  return {
    ...column,
    data,
    missing: column.missing && Uint32Array.from(data.keys()).filter((at) => missing.has(placeOf(at))),
  };
}

/** Each corner becomes a row, since a flat normal belongs to a face. */
export function withFlatNormals(part: Part): Part {
  const corners = trianglesOf(cornersOf(part), part.mode).list;
  const columns: Columns = new Map([...part.columns].map(([name, column]) => [name, picked(column, corners)]));
  const given = columns.get("normal");
  const data = given?.data ?? new Float32Array(corners.length * 3);
  const lacking = given ? given.missing!.filter((at) => at % 3 === 0).map((at) => at / 3) : corners.keys();
  for (const row of lacking) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(columns.get("position")!, row - (row % 3) + corner));
    const normal = vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)));
    data.set(vec3.length(normal) > 0 ? normal : ANY_NORMAL, row * 3);
  }
  return { ...part, mode: TRIANGLES, indices: undefined, columns: columns.set("normal", { data, size: 3 }) };
}

/** No texture says which way they should point, so any unit vector across the normal serves. */
export function tangentsAcross(columns: Columns): Column {
  const normals = columns.get("normal");
  const data = new Float32Array(rowsOf(columns) * 4);
  for (let row = 0; row * 4 < data.length; row++) {
    const normal = normals ? vectorAt(normals, row) : ANY_NORMAL;
    const tangent = vec3.normalize([], vec3.cross([], Math.abs(normal[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], normal));
    data.set([...(vec3.length(tangent) > 0 ? tangent : [1, 0, 0]), 1], row * 4);
  }
  return { data, size: 4 };
}
