// The layout for a source: the user's own, or the smallest within all bounds.
import { Layout, type FitBound } from "../index.ts";
import type { Numbers } from "../readers/box.ts";
import type { Job } from "./job.ts";
import { inputExtent, sceneInMeshSpace, smallestPartOrTexture, tightened, type Yardstick } from "./part-bounds.ts";
import { quantized } from "./quantize.ts";
import { flatColumn, type Source } from "./source.ts";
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
  return {
    size,
    data: Float64Array.from(
      { length: columns[0].data.length * size },
      (_, at) => columns[at % size].data[Math.floor(at / size)],
    ),
  };
}

/** Those of the bounds that have to be tighter than they are for all rows together. */
function tighterBounds(source: Source, request: LayoutRequest, promised: string[]): [string, FitBound][] {
  return requestedAttributes(request).flatMap(({ name, ...bound }) => {
    const yardsticks = [source.shares?.[1] && inputExtent, promised.includes(name) && YARDSTICKS[name]].filter(
      (item) => !!item,
    );
    const isRelative = bound.relative === true && typeof bound.error === "number";
    const column =
      source.shares && isRelative && yardsticks.length > 0 && columnOf(source.data, keysOf({ name, ...bound }));
    const tighter = column ? tightened(bound, column, source, yardsticks) : bound;
    return tighter === bound ? [] : [[name, tighter] as [string, FitBound]];
  });
}

function costNotes(names: string[], loose: Layout, tight: Layout, source: Source): string[] {
  const storedIn = (layout: Layout, name: string): { format: string } =>
    layout.toJSON().attributes.find((attribute) => attribute.name === name)!;
  return names.flatMap((name) => {
    const [before, after] = [storedIn(loose, name), storedIn(tight, name)];
    if (before.format === after.format) return [];
    const cause = source.shares![1]
      ? "The smallest input or part"
      : name === "position"
        ? "A node's scale or turn"
        : "The smallest part";
    return `${cause} cost bits: ${name} is ${after.format}, where ${before.format} would do for all rows together.`;
  });
}

function fitted(source: Source, given: LayoutRequest, job: Job): Choice {
  const { bounds, promised, weights } = job.quantizes
    ? quantized(source.data, given)
    : { ...given, promised: [], weights: [] };
  const data = weights.length > 0 ? withRoundedWeights(source.data, weights) : source.data;
  const loose = Layout.fit(data, bounds, job.fitOptions);
  const tighter = tighterBounds(source, { bounds }, promised);
  if (tighter.length === 0) return { layout: loose, request: { bounds }, data, notes: [] };
  const request = { bounds: { ...bounds, ...Object.fromEntries(tighter) } };
  const layout = Layout.fit(data, request.bounds, job.fitOptions);
  return {
    layout,
    request,
    data,
    notes: costNotes(
      tighter.map(([name]) => name),
      loose,
      layout,
      source,
    ),
  };
}

export function chooseLayout(source: Source, request: LayoutRequest, job: Job): Choice {
  const choice = request.layout
    ? { layout: request.layout, request, data: source.data, notes: [] }
    : fitted(source, request, job);
  // The vertex codec takes whole words.
  const stride = Math.ceil(choice.layout.stride / 4) * 4;
  const isShort = job.compresses && stride > choice.layout.stride;
  return isShort ? { ...choice, layout: Layout.fromJSON({ ...choice.layout.toJSON(), stride }) } : choice;
}
