// The layout of a model: the user's own, or the smallest within all bounds.
import { Layout, VertexError, type FitBound } from "../../index.ts";
import { boundsOf } from "../bounds/bounds.ts";
import { roundWeights } from "../bounds/weights.ts";
import type { Job } from "../job.ts";
import { parseMorphName, type JoinedModel } from "../model/model.ts";
import { refuse } from "../problem.ts";
import { dataOf } from "./packed.ts";

export interface Choice {
  /** As it is stored. */
  layout: Layout;
  /** The same bytes, from the model's attributes, whose `from` has been followed. */
  packer: Layout;
  /** How far each set of weights was moved before it was packed, which no layout can measure. */
  roundings: Map<string, number>;
}

/** The first version of a stored layout that has `from`. */
const VERSION_WITH_FROM = 3;

const isTooWide = (error: unknown): boolean =>
  error instanceof VertexError && ["LIMIT", "BAD_LAYOUT"].includes(error.code);

/** If the row is too wide for all morph targets, the error says how many would have fitted. */
function fitted(model: JoinedModel, bounds: Map<string, FitBound>, job: Job): Layout {
  const targetOf = (name: string): number => (job.morphs ? (parseMorphName(name)?.at ?? -1) : -1);
  const withTargets = (count: number): Layout => {
    const kept = <T>(map: Map<string, T>): Map<string, T> =>
      new Map([...map].filter(([name]) => targetOf(name) < count));
    return Layout.fit(dataOf(kept(model.columns)), Object.fromEntries(kept(bounds)), job.fitOptions);
  };
  const fits = (count: number): boolean => {
    try {
      return !!withTargets(count);
    } catch (error) {
      if (isTooWide(error)) return false;
      throw error;
    }
  };
  const all = Math.max(...[...bounds.keys()].map(targetOf)) + 1;
  try {
    return withTargets(all);
  } catch (error) {
    if (all === 0 || !isTooWide(error) || !fits(0)) throw error;
    let fitting = 0;
    while (fits(fitting + 1)) fitting++;
    const fix = "Name fewer in --morph, or make the row smaller with --smallest or --fit";
    return refuse(`its ${all} morph targets do not fit a row, but the first ${fitting} would. ${fix}.`);
  }
}

export function chooseLayout(model: JoinedModel, job: Job): Choice {
  const bounds = job.layout ? undefined : boundsOf(model, job);
  const roundings = roundWeights(model.columns, job);
  const chosen = job.layout ?? fitted(model, bounds!, job);
  const stored = chosen.toJSON();
  // The vertex codec takes whole words.
  const stride = job.compresses ? Math.ceil(stored.stride / 4) * 4 : stored.stride;
  const withFrom = (fromOf: (name: string) => FitBound["from"]): Layout => {
    const attributes = stored.attributes.map((each) =>
      model.columns.has(each.name) ? { ...each, from: fromOf(each.name) } : each,
    );
    return Layout.fromJSON({ ...stored, version: Math.max(stored.version, VERSION_WITH_FROM), stride, attributes });
  };
  const layout = job.layout && stride === stored.stride ? job.layout : withFrom((name) => job.asked.get(name)?.from);
  return { layout, packer: withFrom(() => undefined), roundings };
}
