// The files that the explorer has open, as the command line reads them.
import {
  about,
  BlankCell,
  canBeInline,
  inlineBounds,
  jobOf,
  readGeometry,
  stemOf,
  subjectOf,
  survey,
} from "vertexpack-convert";
import type { Bounds, Flags, Input, Geometry, Surveyed, Watcher } from "vertexpack-convert";
import { columnsOf, renameOf, type Columns } from "./columns.ts";
import { withWarningsIn } from "./warnings.ts";

/** All that decides what is read. */
export interface Reading {
  inputs: Input[];
  isSmallest: boolean;
  /** Without them, they are guessed. */
  columns?: Columns;
  /** For blank cells. Without it, one is an error. */
  fill?: number;
}

interface Read {
  geometry: Geometry;
  /** By the attribute's name: the part of its inline bound without which it cannot be read. */
  needs: Map<string, string>;
}

export interface Dataset extends Reading, Read {
  title: string;
  columns: Columns;
  rows: number;
  /** The library gives each warning once, so a run would not hear these. */
  warnings: string[];
  attributes: Surveyed[];
}

export const QUIET: Watcher = { progress() {}, warn() {} };

/** Bytes a vertex as float32. */
export const plainStride = ({ attributes }: Dataset): number =>
  attributes.reduce((sum, { width }) => sum + width * 4, 0);

export function blankCellIn(thrown: unknown): BlankCell | undefined {
  return thrown instanceof Error && thrown.cause instanceof BlankCell ? thrown.cause : undefined;
}

function hasFlatPosition({ data }: Geometry): boolean {
  const { position } = data as { position?: unknown };
  return Array.isArray(position) && typeof position[0] === "number" && position.length % 3 === 0;
}

const boundsOf = (needs: Read["needs"]): Bounds | undefined =>
  needs.size > 0 ? (inlineBounds([...needs].map((pair) => pair.join("=")).join()) as Bounds) : undefined;

/** Reads again for each need that shows. */
async function read(inputs: Input[], flags: Flags, fill?: number, needs: Read["needs"] = new Map()): Promise<Read> {
  const again = (name: string, need: string): Promise<Read> =>
    read(inputs, flags, fill, new Map(needs).set(name, need));
  let geometry: Geometry;
  try {
    geometry = await readGeometry(inputs, { bounds: boundsOf(needs) }, jobOf(flags), QUIET);
  } catch (thrown) {
    const key = blankCellIn(thrown)?.key;
    if (key === undefined || fill === undefined || !canBeInline(key)) throw thrown;
    return again(key, `default=${fill}`);
  }
  return geometry.data && hasFlatPosition(geometry) && !needs.has("position")
    ? again("position", "size=3")
    : { geometry, needs };
}

export async function datasetOf(reading: Reading): Promise<Dataset> {
  const { inputs, isSmallest, fill } = reading;
  const plain = reading.columns ? undefined : await read(inputs, {}, fill);
  const subject = subjectOf(inputs.map(({ name }) => name));
  const columns = reading.columns ?? (await about(subject, () => columnsOf(plain!.geometry)));
  const rename = renameOf(columns);
  const { geometry, needs } =
    plain && !rename && !isSmallest ? plain : await read(inputs, { rename, smallest: isSmallest }, fill);
  const given: string[] = [];
  const surveyed = await withWarningsIn(given, () => about(subject, () => survey(geometry, boundsOf(needs))));
  // The explorer asks for integers itself, so that advice is not for its user.
  const settled = surveyed.attributes.filter(({ needsInteger }) => needsInteger);
  const warnings = given.filter((line) => !settled.some(({ name }) => line.startsWith(`"${name}"`)));
  return { inputs, isSmallest, fill, columns, geometry, needs, warnings, title: stemOf(inputs[0].name), ...surveyed };
}
