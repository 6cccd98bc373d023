// The indices that stand beside the columns of JSON, as parts.
import type { Job } from "../../job.ts";
import { LINE_STRIP, LINES, partOf, POINTS, RESTART, rowsOf, TRIANGLE_STRIP, TRIANGLES } from "../../model/model.ts";
import type { Columns, Part } from "../../model/model.ts";
import { groupsOf } from "../../model/names.ts";
import { guessNames } from "../../join/advice.ts";
import { refuse } from "../../problem.ts";

export const INDEX_KEYS = ["indices", "elements", "cells", "faces"];

function checked(key: string, list: unknown[], rows: number, mode: number): Uint32Array {
  const isStrip = mode === LINE_STRIP || mode === TRIANGLE_STRIP;
  const fix = `If it is a column, name it in a bound, as --fit ${key}=0.`;
  return Uint32Array.from(list, (index, place) => {
    if (index === -1)
      return isStrip ? RESTART : refuse(`"${key}" has a restart. Give --mode triangle-strip or line-strip.`);
    if (!Number.isInteger(index) || (index as number) < 0) refuse(`"${key}" has no index at place ${place}. ${fix}`);
    if ((index as number) >= rows)
      refuse(`index ${index as number}, at place ${place}, is past the ${rows} vertices. ${fix}`);
    return index as number;
  });
}

/** A concave face cannot be cut without its positions, under whatever name they are. */
async function triangulated(polygons: number[][], columns: Columns, job: Job): Promise<number[]> {
  const titled = [...columns].map(([name, column]) => ({ name, ...column }));
  const axes = groupsOf(titled, job).get("position") ?? guessNames(columns).position.map((name) => columns.get(name)!);
  const positionOf = (row: number): number[] =>
    axes.flatMap(({ data, size }) => [...data.subarray(row * size, (row + 1) * size)]);
  return (await import("../parsed.ts")).trianglesOfPolygons(polygons, positionOf);
}

/** A part for each kind of cell. */
export async function partsOfCells(key: string, list: unknown[], columns: Columns, job: Job): Promise<Part[]> {
  const partWith = (corners: unknown[], mode: number): Part => ({
    ...partOf(columns, mode),
    indices: checked(key, corners, rowsOf(columns), mode),
  });
  if (!Array.isArray(list[0])) return [partWith(list, job.mode ?? TRIANGLES)];
  const cells = list.map((cell, at) =>
    Array.isArray(cell) ? (cell as number[]) : refuse(`cell ${at} of "${key}" is no list.`),
  );
  const faces = cells.filter(({ length }) => length >= 3);
  const parts = [
    partWith(faces.flat(), TRIANGLES),
    partWith(cells.filter(({ length }) => length === 2).flat(), LINES),
    partWith(cells.filter(({ length }) => length === 1).flat(), POINTS),
  ];
  if (faces.some(({ length }) => length > 3)) parts[0] = partWith(await triangulated(faces, columns, job), TRIANGLES);
  return parts.filter(({ indices }) => indices!.length > 0);
}
