// OBJ, PLY and STL, which the WASM of src/parsers reads.
import { parseObj, parsePly, parseStl, triangulate, type ParsedModel } from "vertexpack:parsers";
import binary from "vertexpack:parsers/binary";
import * as link from "vertexpack:parsers/link";
import { boxOf, extentOf } from "./box.ts";
import { normalizeColours } from "./colours.ts";
import { withInstance } from "./instance.ts";
import { IDENTITY, LINES, POINTS, TRIANGLES, type Column, type Model, type Surroundings } from "./model.ts";
import { gather, groupsOf } from "./names.ts";
import { FINEST_SHARE, losesDigits } from "./precision.ts";
import { renamed, type Renames } from "./renames.ts";

const withParsers = <T>(work: () => T): Promise<T> =>
  withInstance(binary, link, "it needs more than the parser's 4 GiB of memory. Split it.", work);

const MODES = { points: POINTS, lines: LINES, triangles: TRIANGLES };

function modelOf({ parts, ...rest }: ParsedModel, renames?: Renames): Model {
  return {
    ...rest,
    parts: parts.map(({ columns, primitives, ...part }) => {
      const byName = new Map(columns.map(({ name, data, size, missing }) => [name, { data, size, missing }]));
      return { ...part, mode: MODES[primitives], matrices: [IDENTITY], columns: renamed(byName, renames) };
    }),
  };
}

const columnsNamed = (name: string, { parts }: Model): Column[] =>
  parts.flatMap(({ columns }) => columns.get(name) ?? []);

export async function readObj(bytes: Uint8Array, { progress, renames }: Surroundings): Promise<Model> {
  const model = modelOf(await withParsers(() => parseObj(bytes, progress)), renames);
  model.notes.push(...normalizeColours(columnsNamed("color", model)));
  return model;
}

export async function readPly(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  const { progress, renames } = surroundings;
  const findAxes = (names: string[]): number[] => {
    const columns = names.map((name, place) => ({ name, place }));
    return (groupsOf(columns, { renames }).get("position") ?? []).map(({ place }) => place);
  };
  const parsed = await withParsers(() => parsePly(bytes, progress, findAxes));
  // Only the texture coordinates of faces come as more than one number.
  const ofFaces = parsed.parts.map((part) => ({ ...part, columns: part.columns.filter(({ size }) => size > 1) }));
  const model = modelOf({ ...parsed, parts: ofFaces }, renames);
  model.parts.forEach((part, at) => {
    const scalars = parsed.parts[at].columns.filter(({ size }) => size === 1);
    const { columns, attributeOf, notes } = gather(groupsOf(scalars, surroundings));
    part.columns = new Map([...columns, ...part.columns]);
    model.notes = [...new Set([...model.notes, ...notes])];
    model.attributeOf = attributeOf;
  });
  return model;
}

/** As map coordinates do: float32 would lose digits that the text has, and that a range could keep. */
function needsDoubles(column: Column): boolean {
  const finest = extentOf(boxOf(column)) * FINEST_SHARE;
  return column.data.some((number: number) => Math.abs(Math.fround(number) - number) > finest && losesDigits(number));
}

export async function readStl(bytes: Uint8Array, { progress, renames }: Surroundings): Promise<Model> {
  const model = modelOf(await withParsers(() => parseStl(bytes, progress)), renames);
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
