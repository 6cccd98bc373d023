// Models and tables as one set of columns.
import { Layout, type Format } from "../index.ts";
import { join } from "../readers/join.ts";
import { rowsOf, type Columns, type Model, type Part } from "../readers/model.ts";
import type { Job } from "./job.ts";
import { BlankCell } from "./problem.ts";
import type { Share, Geometry } from "./geometry.ts";
import { keysOf, requestedAttributes, type AttributeRequest, type LayoutRequest } from "./layout-request.ts";

/** The `default` of a bound or an attribute, for one component of one of its keys. */
function defaultIn(requested: AttributeRequest | undefined, key: string, component: number): number | undefined {
  if (requested?.default === undefined) return undefined;
  const fill = typeof requested.default === "number" ? [requested.default] : requested.default;
  const spec = { [key]: { format: "float32x4" as Format, default: fill } };
  const numbers = (Array.isArray(fill) ? fill.flat() : new Layout(spec).toJSON().attributes[0].default) as number[];
  return numbers.length === 1 ? numbers[0] : numbers[keysOf(requested).indexOf(key) + component];
}

const requestFor = (request: LayoutRequest, key: string): AttributeRequest | undefined =>
  requestedAttributes(request).find((requested) => keysOf(requested).includes(key));

/** Fills a table's cells that have no number, and adds notes on them. */
export function fillGaps({ parts, gaps, notes }: Model, request: LayoutRequest): void {
  for (const [key, firstGap] of gaps ?? []) {
    const requested = requestFor(request, key);
    const { data, size } = parts[0].columns.get(key)!;
    if (request.layout && !requested) continue;
    if (requested?.default === undefined && !requested?.clamp) {
      const flag = (part: string): string =>
        request.layout ? part.split("=")[0] : `--fit ${requested?.name ?? key}=${part}`;
      throw new BlankCell(key, firstGap, `Mend it, give ${flag("default=0")}, or allow it with ${flag("clamp")}.`);
    }
    const fills = Array.from({ length: size }, (_, component) => defaultIn(requested, key, component) ?? NaN);
    let count = 0;
    for (let at = 0; at < data.length; at++) {
      if (!Number.isNaN(data[at])) continue;
      data[at] = fills[at % size];
      count++;
    }
    notes.push(
      `Cells without a number in ${key}: ${count}, ${requested.default === undefined ? "left to clamp" : "filled with its default"}.`,
    );
  }
}

/** What stands for a value that a part lacks, where no bound has a default. */
function fillFor(key: string, job: Job): { name: string; numbers: number[] } {
  if (/^color\d*$/.test(key)) return { name: "white", numbers: [1, 1, 1, 1] };
  return key === "weights" && job.quantizes ? { name: "(1, 0, 0, 0)", numbers: [1] } : { name: "zeros", numbers: [] };
}

function fillNotes(parts: Part[], key: string, fill: string): string[] {
  const lacking = parts.filter(({ columns }) => !columns.has(key)).length;
  const partly = parts.filter(({ columns }) => columns.get(key)?.missing).length;
  return [
    ...(lacking > 0 ? [`Filled with ${fill}: ${key}, in ${lacking} of ${parts.length} parts.`] : []),
    ...(partly > 0 ? [`Filled with ${fill}: ${key}, at some vertices of ${partly} of ${parts.length} parts.`] : []),
  ];
}

function rowSpanOf({ parts }: Model, firstRows: Map<Columns, number>): Share["rows"] {
  const tables = [...new Set(parts.map(({ columns }) => columns))];
  return { first: firstRows.get(tables[0])!, count: tables.reduce((sum, columns) => sum + rowsOf(columns), 0) };
}

export function modelGeometry(models: Model[], request: LayoutRequest, job: Job): Geometry {
  const given = models.flatMap((model) => model.parts);
  const { columns, indices, parts, firstRows } = join(
    given,
    (key, component) =>
      defaultIn(requestFor(request, key), key, component) ?? fillFor(key, job).numbers[component] ?? 0,
  );
  const filled = [...columns.keys()].flatMap((key) =>
    fillNotes(given, key, requestFor(request, key)?.default === undefined ? fillFor(key, job).name : "its default"),
  );
  let end = 0;
  return {
    data: Object.fromEntries(columns),
    indices,
    parts,
    shares: models.map((model) => ({
      rows: rowSpanOf(model, firstRows),
      parts: parts.slice(end, (end += model.parts.length)),
    })),
    needsWeld: models.some(({ needsWeld }) => needsWeld),
    notPacked: models.flatMap(({ notPacked }) => notPacked),
    notes: [...models.flatMap(({ notes }) => notes), ...filled],
    lines: models.length === 1 ? models[0].lines : undefined,
    morphNames: [...new Set(models.flatMap(({ morphNames = [] }) => morphNames))],
    attributeOf: new Map(models.flatMap(({ attributeOf = [] }) => [...attributeOf])),
    // Where inputs have different grids, the finest comes last, and so wins.
    gridErrors: new Map(models.flatMap(({ gridErrors = [] }) => [...gridErrors]).sort(([, a], [, b]) => b - a)),
  };
}
