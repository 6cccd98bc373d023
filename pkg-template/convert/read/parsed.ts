// OBJ, PLY and STL, which the WASM of src/parsers reads.
import { parseObj, parsePly, parseStl, triangulate, type ParsedModel } from "vertexpack:parsers";
import binary from "vertexpack:parsers/binary";
import * as link from "vertexpack:parsers/link";
import { MODES, type Job } from "../job.ts";
import { partOf, type Columns, type Model } from "../model/model.ts";
import { groupsOf, refuseTwice } from "../model/names.ts";
import { withInstance } from "./instance.ts";
import { isWholeBinaryStl } from "./kinds.ts";
import type { Input, Progress } from "./read.ts";
import { withoutUtf16 } from "./text.ts";

const withParsers = <T>(work: () => T): Promise<T> =>
  withInstance(binary, link, "it needs more than the parser's 4 GiB of memory. Split it.", work);

async function modelOf(parse: () => ParsedModel): Promise<Model> {
  const model = await withParsers(parse);
  const parts = model.parts.map(({ columns: list, primitives, ...part }) => {
    const columns: Columns = new Map();
    for (const { name, largest, ...column } of list) {
      if (columns.has(name)) refuseTwice(name);
      columns.set(name, { ...column, full: [largest] });
    }
    return { ...partOf(columns, MODES[primitives]), ...part };
  });
  return { ...model, parts, conventions: "image" };
}

export const readObj = ({ bytes }: Input, _: Job, progress: Progress): Promise<Model> =>
  modelOf(() => parseObj(withoutUtf16(bytes), progress));

export function readPly({ bytes }: Input, job: Job, progress: Progress): Promise<Model> {
  const findAxes = (names: string[]): number[] => {
    const columns = names.map((name, place) => ({ name, size: 1, place }));
    return (groupsOf(columns, job).get("position") ?? []).map(({ place }) => place);
  };
  return modelOf(() => parsePly(withoutUtf16(bytes), progress, findAxes));
}

export const readStl = ({ bytes }: Input, _: Job, progress: Progress): Promise<Model> =>
  modelOf(() => parseStl(isWholeBinaryStl(bytes, bytes.length) ? bytes : withoutUtf16(bytes), progress));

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
