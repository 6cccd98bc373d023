import { parsePly } from "vertexpack:parsers";
import { IDENTITY, numbersLike, POINTS, TRIANGLES, type Column, type Model, type Surroundings } from "./model.ts";
import { nameColumns } from "./names.ts";
import { columnsOf, withParsers } from "./parsers.ts";
import { startOf, textOf } from "./text.ts";

function atCorners(column: Column, triangles: Uint32Array): Column {
  const { data, size } = column;
  const spread = numbersLike([column], triangles.length * size);
  for (let at = 0; at < spread.length; at++) spread[at] = data[triangles[Math.floor(at / size)] * size + (at % size)];
  return { data: spread, size };
}

export async function readPly(given: Uint8Array, { progress, keptApart }: Surroundings): Promise<Model> {
  const bytes = /^format ascii/m.test(startOf(given)) ? new TextEncoder().encode(textOf(given).trimStart()) : given;
  const { columns: scalars, cornerColumns, triangles, leftOut } = await withParsers(() => parsePly(bytes, progress));
  const { columns, notes } = nameColumns(scalars, keptApart);
  const part = { name: "", mode: triangles ? TRIANGLES : POINTS, matrices: [IDENTITY], columns, indices: triangles };
  if (!triangles || cornerColumns.length === 0) return { parts: [part], notPacked: leftOut, notes };
  const spread = [...columns].map(([name, column]) => [name, atCorners(column, triangles)] as const);
  const loose = { ...part, columns: new Map([...spread, ...columnsOf(cornerColumns)]), indices: undefined };
  return { parts: [loose], notPacked: leftOut, notes, needsWeld: true };
}
