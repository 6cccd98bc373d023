// OBJ, PLY and STL, which the WASM of src/parsers reads.
import { parseObj, parsePly, parseStl, triangulate, type ParsedModel } from "vertexpack:parsers";
import binary from "vertexpack:parsers/binary";
import { attach, IMPORTS } from "vertexpack:parsers/link";
import { boxOf, extentOf } from "./box.ts";
import { normalizeColours } from "./colours.ts";
import { IDENTITY, POINTS, refuse, TRIANGLES, type Column, type Model, type Surroundings } from "./model.ts";
import { nameColumns } from "./names.ts";
import { FINEST_SHARE, losesDigits } from "./precision.ts";

/** Each file gets an instance of its own, whose memory goes with the next. */
async function withParsers<T>(work: () => T): Promise<T> {
  const memory = attach((await WebAssembly.instantiate(binary, IMPORTS)).instance.exports);
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof WebAssembly.RuntimeError)
      refuse("it needs more than the parser's 4 GiB of memory. Split it.");
    throw typeof thrown === "string" ? new Error(thrown) : thrown;
  } finally {
    // The glue keeps its views of a memory until they are detached, and would use them for the next instance.
    memory.grow(0);
  }
}

const modelOf = ({ parts, ...rest }: ParsedModel): Model => ({
  ...rest,
  parts: parts.map(({ columns, isPoints, ...part }) => ({
    ...part,
    mode: isPoints ? POINTS : TRIANGLES,
    matrices: [IDENTITY],
    columns: new Map(columns.map(({ name, data, size, missing }) => [name, { data, size, missing }])),
  })),
});

const columnsNamed = (name: string, { parts }: Model): Column[] =>
  parts.flatMap(({ columns }) => columns.get(name) ?? []);

export async function readObj(bytes: Uint8Array, { progress }: Surroundings): Promise<Model> {
  const model = modelOf(await withParsers(() => parseObj(bytes, progress)));
  model.notes.push(...normalizeColours(columnsNamed("color", model)));
  return model;
}

export async function readPly(bytes: Uint8Array, { progress, keptApart }: Surroundings): Promise<Model> {
  const parsed = await withParsers(() => parsePly(bytes, progress));
  const model = modelOf(parsed);
  const scalars = parsed.parts[0].columns.filter(({ size }) => size === 1);
  const { columns, notes } = nameColumns(scalars, keptApart);
  const ofFaces = [...model.parts[0].columns].filter(([, { size }]) => size > 1);
  model.parts[0].columns = new Map([...columns, ...ofFaces]);
  model.notes.push(...notes);
  return model;
}

/** As map coordinates do: float32 would lose digits that the text has, and that a range could keep. */
function needsDoubles(column: Column): boolean {
  const finest = extentOf(boxOf(column)) * FINEST_SHARE;
  return column.data.some((number: number) => Math.abs(Math.fround(number) - number) > finest && losesDigits(number));
}

export async function readStl(bytes: Uint8Array, { progress }: Surroundings): Promise<Model> {
  const model = modelOf(await withParsers(() => parseStl(bytes, progress)));
  // STL's numbers are floats, so rounding its text gives back what was written out.
  const doubles = columnsNamed("position", model).filter(({ data }) => data instanceof Float64Array);
  if (!doubles.some(needsDoubles)) for (const column of doubles) column.data = new Float32Array(column.data);
  return model;
}

/** Three vertices for each triangle of the polygons. `positionOf` gives up to three numbers. */
export async function trianglesOfPolygons(
  polygons: number[][],
  positionOf: (vertex: number) => number[],
): Promise<number[]> {
  const corners = polygons.flat();
  const positions = new Float64Array(corners.length * 3);
  corners.forEach((vertex, at) => positions.set(positionOf(vertex).slice(0, 3), at * 3));
  const sizes = Uint32Array.from(polygons, ({ length }) => length);
  return Array.from(await withParsers(() => triangulate(positions, sizes)), (corner) => corners[corner]);
}
