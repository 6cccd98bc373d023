// A model or a table as one set of columns.
import type { Kind } from "../readers/kinds.ts";
import type { Columns, Surroundings } from "../readers/model.ts";
import { join, readModel } from "../readers/read.ts";
import { Layout, type Format } from "../index.ts";
import { Problem } from "./problem.ts";
import type { Source } from "./source.ts";
import { keysOf, keysWished, listWishes, type Wish, type Wishes } from "./wishes.ts";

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

/** Gives the notes. */
function fillGaps(columns: Columns, gaps: Map<string, string>, wishes: Wishes): string[] {
  return [...gaps].reverse().flatMap(([key, firstGap]) => {
    const [wish, { data, size }] = [wishFor(wishes, key), columns.get(key)!];
    if (wishes.layout && !wish) return [];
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
    return `Cells without a number in ${key}: ${count}, ${wish.default === undefined ? "left to clamp" : "filled with its default"}.`;
  });
}

export async function modelSource(
  kind: Exclude<Kind, "json">,
  bytes: Uint8Array,
  wishes: Wishes,
  surroundings: Surroundings,
): Promise<Source> {
  const model = await readModel(kind, bytes, { ...surroundings, keptApart: keysWished(wishes) });
  const { columns, indices, parts, filled } = join(model.parts, (key, component) =>
    defaultIn(wishFor(wishes, key), key, component),
  );
  const fillNotes = [...filled].map(([key, count]) => {
    const fill = wishFor(wishes, key)?.default === undefined ? "zeros" : "its default";
    return `Filled with ${fill}: ${key}, in ${count} of ${parts.length} parts.`;
  });
  return {
    data: Object.fromEntries(columns),
    indices,
    parts,
    needsWeld: model.needsWeld,
    notPacked: model.notPacked,
    notes: [...model.notes, ...fillNotes, ...fillGaps(columns, model.gaps ?? new Map<string, string>(), wishes)],
    coded: kind === "gltf" ? [...columns.keys()] : ["color"],
    lines: model.lines,
  };
}
