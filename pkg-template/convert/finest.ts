// Fits with bounds that the command line chose itself. Where no format keeps one, the finest format has to do.
import { Layout, VertexError, type FitBound, type FitOptions } from "../index.ts";
import { boxOf, extentOf, type Numbers } from "../readers/box.ts";
import { flatColumn } from "./geometry.ts";

export type Bounds = Record<string, FitBound>;

/** No range resolves a smaller share of its span in a shader's float32, so the search starts here. */
const UNREACHABLE_SHARE = 2 ** -26;

/** The attribute whose bound no format keeps, if that is what was thrown. With a row, the fault is in the data. */
export const missedIn = (thrown: unknown): string | undefined =>
  thrown instanceof VertexError && thrown.code === "OUT_OF_RANGE" && thrown.row === undefined
    ? thrown.attribute
    : undefined;

function tryFit(data: object, bounds: Bounds, options: FitOptions): Layout | VertexError {
  try {
    return Layout.fit(data, bounds, options);
  } catch (error) {
    if (missedIn(error) !== undefined) return error as VertexError;
    throw error;
  }
}

/** The bound, with its error doubled until some format keeps it. */
function loosened(bound: FitBound, column: Numbers, options: FitOptions): FitBound | undefined {
  const extent = extentOf(boxOf(column));
  const missed = Number(bound.error) * (bound.relative ? extent : 1);
  for (let error = Math.max(missed * 2, extent * UNREACHABLE_SHARE); error < extent; error *= 2) {
    const looser = { ...bound, error, relative: undefined };
    if (tryFit({ column }, { column: looser }, options) instanceof Layout) return looser;
  }
  return undefined;
}

/** `ours` names the bounds that may be missed. The result names those that were. */
export function fitFinest(
  data: object,
  bounds: Bounds,
  ours: string[],
  options: FitOptions,
): { layout: Layout; missed: string[] } {
  const fitted = tryFit(data, bounds, options);
  if (fitted instanceof Layout) return { layout: fitted, missed: [] };
  const { attribute = "" } = fitted;
  const column = ours.includes(attribute) ? flatColumn(data, attribute) : undefined;
  const looser = column && loosened(bounds[attribute], column, options);
  if (!looser) throw fitted;
  const others = ours.filter((name) => name !== attribute);
  const { layout, missed } = fitFinest(data, { ...bounds, [attribute]: looser }, others, options);
  return { layout, missed: [attribute, ...missed] };
}

/** The largest error that the layout gives some rows of one attribute. */
export function errorIn(layout: Layout, name: string, { data, size }: Numbers, first: number, count: number): number {
  const stored = layout.toJSON();
  const attributes = stored.attributes.filter((attribute) => attribute.name === name);
  const rows = (data as Float64Array).slice(first * size, (first + count) * size);
  return Layout.fromJSON({ ...stored, attributes }).measure({ [name]: { data: rows, size } })[name];
}
