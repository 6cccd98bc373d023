// The layout for the geometry: the user's own, or the smallest within all bounds.
import { Layout, type FitBound } from "../index.ts";
import { boxOf, extentOf, type Numbers } from "../readers/box.ts";
import { fitWithMorphs, morphBounds } from "./morph-bounds.ts";
import type { Job } from "./job.ts";
import { errorIn, fitFinest, type Bounds } from "./finest.ts";
import {
  inputExtent,
  leastLength,
  sceneInMeshSpace,
  smallestPartOrTexture,
  tightened,
  type Yardstick,
} from "./part-bounds.ts";
import { quantized } from "./quantize.ts";
import { flatColumn, keysIn, type Geometry } from "./geometry.ts";
import { withRoundedWeights } from "./weights.ts";
import { keysOf, requestedAttributes, type LayoutRequest } from "./layout-request.ts";

/** What --quantize also measures its share against. */
const YARDSTICKS: Record<string, Yardstick | undefined> = {
  position: sceneInMeshSpace,
  uv: smallestPartOrTexture,
  uv1: smallestPartOrTexture,
};

export interface Choice {
  layout: Layout;
  /** With the bounds of --quantize. */
  request: LayoutRequest;
  /** What to pack. */
  data: object;
  notes: string[];
}

/** The columns that an attribute reads, side by side. */
function columnOf(data: object, keys: string[]): Numbers | undefined {
  const columns = keys.flatMap((key) => flatColumn(data, key) ?? []);
  if (columns.length < keys.length) return undefined;
  if (columns.length === 1) return columns[0];
  const size = keys.length;
  const numberAt = (_: unknown, at: number): number => columns[at % size].data[Math.floor(at / size)];
  return { size, data: Float64Array.from({ length: columns[0].data.length * size }, numberAt) };
}

function yardsticksFor(name: string, { shares = [] }: Geometry, promised: string[]): Yardstick[] {
  const ofQuantize = promised.includes(name) ? YARDSTICKS[name] : undefined;
  return [...(shares.length > 1 ? [inputExtent] : []), ...(ofQuantize ? [ofQuantize] : [])];
}

/** Those of the bounds that have to be tighter than they are for all rows together. */
function tighterBounds(geometry: Geometry, request: LayoutRequest, promised: string[]): Bounds {
  const tighter: [string, FitBound][] = [];
  for (const { name, ...bound } of requestedAttributes(request)) {
    const yardsticks = yardsticksFor(name, geometry, promised);
    const isRelative = bound.relative === true && typeof bound.error === "number";
    if (!geometry.shares || !isRelative || yardsticks.length === 0) continue;
    const column = columnOf(geometry.data, keysOf({ name, ...bound }));
    const tight = column ? tightened(bound, column, geometry, yardsticks) : bound;
    if (tight !== bound) tighter.push([name, tight]);
  }
  return Object.fromEntries(tighter);
}

/** Bounds that keep the file's own grid, for the attributes whose precision nothing else decides. */
function gridBounds({ data, gridErrors = new Map() }: Geometry, request: LayoutRequest): Bounds {
  const bounds: Bounds = {};
  for (const [key, error] of gridErrors) {
    const given = requestedAttributes(request).find((bound) => keysOf(bound).includes(key));
    const { name = key, ...bound } = given ?? {};
    const isDecided = given && (name !== key || given.error !== undefined || given.format || given.integer);
    if (!isDecided && keysIn(data).includes(key)) bounds[key] = { error, remap: true, ...bound };
  }
  return bounds;
}

/** Names each input whose own bound the finest format misses. */
function missNotes(name: string, bound: FitBound, layout: Layout, geometry: Geometry, promised: string[]): string[] {
  const column = flatColumn(geometry.data, name)!;
  const extent = extentOf(boxOf(column));
  const short = (number: number): number => Number(number.toPrecision(2));
  const shares = geometry.shares ?? [{ rows: { first: 0, count: column.data.length / column.size }, parts: [] }];
  return shares.flatMap((share) => {
    const length = Math.min(extent, leastLength(column, geometry, [share], yardsticksFor(name, geometry, promised)));
    const allowed = Number(bound.error) * (bound.relative ? length : 1);
    const error = errorIn(layout, name, column, share.rows.first, share.rows.count);
    const subject = share.parts[0]?.file ? `${name} of ${share.parts[0].file}` : name;
    return error > allowed
      ? `No format keeps ${subject} within ${short(allowed)}. The finest loses up to ${short(error)}.`
      : [];
  });
}

function costNotes(names: string[], loose: Layout, tight: Layout, geometry: Geometry): string[] {
  const storedIn = (layout: Layout, name: string): { format: string } =>
    layout.toJSON().attributes.find((attribute) => attribute.name === name)!;
  return names.flatMap((name) => {
    const before = storedIn(loose, name);
    const after = storedIn(tight, name);
    if (before.format === after.format) return [];
    const cause = geometry.shares![1]
      ? "The smallest input or part"
      : name === "position"
        ? "A node's scale or turn"
        : "The smallest part";
    return `${cause} cost bits: ${name} is ${after.format}, where ${before.format} would do for all rows together.`;
  });
}

function fitted(geometry: Geometry, given: LayoutRequest, job: Job): Choice {
  const asked = job.quantizes ? quantized(geometry.data, given) : { bounds: given.bounds, promised: [], weights: [] };
  const { promised, weights } = asked;
  const data = weights.length > 0 ? withRoundedWeights(geometry.data, weights) : geometry.data;
  const ofGrid = gridBounds(geometry, asked);
  const loose = (Object.keys(ofGrid).length > 0 ? { ...asked.bounds, ...ofGrid } : asked.bounds) as Bounds;
  const tighter = tighterBounds(geometry, { bounds: loose }, promised);
  const tightNames = Object.keys(tighter);
  const ofMorphs = job.quantizes && job.morphs ? morphBounds(data, { ...loose, ...tighter }) : {};
  const ours = [...promised, ...Object.keys({ ...ofGrid, ...ofMorphs })];
  // Bounds that are malformed go to the library as they are, which says what is wrong.
  const withAdded = (added: Bounds): Bounds => (Object.keys(added).length > 0 ? { ...loose, ...added } : loose);
  const bounds = withAdded(ofMorphs);
  const request = { bounds: withAdded({ ...ofMorphs, ...tighter }) };
  const { layout, missed } = fitFinest(data, request.bounds, ours, job.fitOptions);
  const looseLayout = tightNames.length > 0 ? fitFinest(data, bounds, ours, job.fitOptions).layout : layout;
  const notes = [
    ...costNotes(tightNames, looseLayout, layout, geometry),
    ...missed.flatMap((name) => missNotes(name, bounds[name], layout, geometry, promised)),
  ];
  return { layout, request, data, notes };
}

const fittedWithMorphs = (geometry: Geometry, request: LayoutRequest, job: Job): Choice =>
  job.morphs && geometry.parts
    ? fitWithMorphs(geometry.data, (data) => fitted({ ...geometry, data }, request, job))
    : fitted(geometry, request, job);

export function chooseLayout(geometry: Geometry, request: LayoutRequest, job: Job): Choice {
  const choice = request.layout
    ? { layout: request.layout, request, data: geometry.data, notes: [] }
    : fittedWithMorphs(geometry, request, job);
  // The vertex codec takes whole words.
  const stride = Math.ceil(choice.layout.stride / 4) * 4;
  const isShort = job.compresses && stride > choice.layout.stride;
  return isShort ? { ...choice, layout: Layout.fromJSON({ ...choice.layout.toJSON(), stride }) } : choice;
}
