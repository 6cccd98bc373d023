// Models and tables as one set of columns.
import { Layout, type Format } from "../index.ts";
import { join } from "../readers/join.ts";
import { rowsOf, type Columns, type Model, type Part } from "../readers/model.ts";
import type { Job } from "./job.ts";
import { Problem } from "./problem.ts";
import type { Share, Source } from "./source.ts";
import { keysOf, listWishes, type Wish, type Wishes } from "./wishes.ts";

/** The `default` of a wish, for one component of one of its keys. */
function defaultIn(wish: Wish | undefined, key: string, component: number): number | undefined {
  if (wish?.default === undefined) return undefined;
  const fill = typeof wish.default === "number" ? [wish.default] : wish.default;
  const spec = { [key]: { format: "float32x4" as Format, default: fill } };
  const numbers = (Array.isArray(fill) ? fill.flat() : new Layout(spec).toJSON().attributes[0].default) as number[];
  return numbers.length === 1 ? numbers[0] : numbers[keysOf(wish).indexOf(key) + component];
}

const wishFor = (wishes: Wishes, key: string): Wish | undefined =>
  listWishes(wishes).find((wish) => keysOf(wish).includes(key));

/** Fills a table's cells that have no number, and adds notes on them. */
export function fillGaps({ parts, gaps, notes }: Model, wishes: Wishes): void {
  for (const [key, firstGap] of [...(gaps ?? [])].reverse()) {
    const [wish, { data, size }] = [wishFor(wishes, key), parts[0].columns.get(key)!];
    if (wishes.layout && !wish) continue;
    if (wish?.default === undefined && !wish?.clamp) {
      const flag = (part: string): string =>
        wishes.layout ? part.split("=")[0] : `--fit ${wish?.name ?? key}=${part}`;
      throw new Problem(`${firstGap}. Mend it, give ${flag("default=0")}, or allow it with ${flag("clamp")}.`);
    }
    const fills = Array.from({ length: size }, (_, component) => defaultIn(wish, key, component) ?? NaN);
    let count = 0;
    for (let at = 0; at < data.length; at++) {
      if (Number.isNaN(data[at])) [data[at], count] = [fills[at % size], count + 1];
    }
    notes.push(
      `Cells without a number in ${key}: ${count}, ${wish.default === undefined ? "left to clamp" : "filled with its default"}.`,
    );
  }
}

/** What stands for a value that a part lacks, where no bound has a default. */
function fillFor(key: string, job: Job): { name: string; numbers: number[] } {
  if (key === "color") return { name: "white", numbers: [1, 1, 1, 1] };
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

export function modelSource(models: Model[], wishes: Wishes, job: Job): Source {
  const given = models.flatMap((model) => model.parts);
  const { columns, indices, parts, firstRows } = join(
    given,
    (key, component) => defaultIn(wishFor(wishes, key), key, component) ?? fillFor(key, job).numbers[component] ?? 0,
  );
  const filled = [...columns.keys()].flatMap((key) =>
    fillNotes(given, key, wishFor(wishes, key)?.default === undefined ? fillFor(key, job).name : "its default"),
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
  };
}
