// Gathers the columns of one input into attributes, and settles its text, its blanks and its colours.
import { Layout, type FitBound } from "../../index.ts";
import type { Job } from "../job.ts";
import { numbersLike, tablesOf, type Column, type Columns, type Model } from "../model/model.ts";
import { groupsOf, USUAL, type Titled } from "../model/names.ts";
import { canBeInline } from "../inline.ts";
import { Doubt, refuse } from "../problem.ts";
import { scaleColours } from "./colours.ts";

type Member = Column & Titled;

/** The name by which --rename can know it. */
const sourceOf = ({ sources, name, alias }: Member): string =>
  sources?.[0] ?? (canBeInline(name) ? name : (alias ?? name));

function gathered(members: Member[], isCopy: boolean): Column {
  const sources = members.map(sourceOf);
  if (members.length === 1) return { ...members[0], sources, data: isCopy ? members[0].data.slice() : members[0].data };
  const size = members.reduce((sum, member) => sum + member.size, 0);
  const rows = members[0].data.length / members[0].size;
  const data = numbersLike(members, rows * size);
  let first = 0;
  for (const { data: numbers, size: width } of members) {
    for (let own = 0; own < width; own++)
      for (let row = 0; row < rows; row++) data[row * size + first + own] = numbers[row * width + own];
    first += width;
  }
  const steps = members.every((member) => member.steps) ? members.flatMap((member) => member.steps!) : undefined;
  const full = members.map((member) => member.full?.[0] ?? 0);
  return { data, size, sources, steps, full, blank: members.find(({ blank }) => blank)?.blank };
}

/** The `default` of a bound or an attribute, for one component. */
export function defaultOf({ default: given }: FitBound = {}, component: number): number | undefined {
  if (given === undefined || typeof given === "number") return given;
  const spelledOut = (): unknown =>
    new Layout({ fill: { format: "float32x4", default: given } }).toJSON().attributes[0].default;
  const numbers = (Array.isArray(given) ? given.flat() : spelledOut()) as number[];
  return numbers[numbers.length === 1 ? 0 : component];
}

function fillBlanks(name: string, { data, size, blank }: Column, job: Job): string {
  const bound = job.asked.get(name);
  if (bound?.default === undefined && !bound?.clamp) {
    const flag = (part: string): string => (job.layout ? part.split("=")[0] : `--fit ${name}=${part}`);
    const advice = `Mend it, give ${flag("default=0")}, or allow it with ${flag("clamp")}.`;
    throw new Doubt(blank!, advice, "fit", [`${name}=default=0`]);
  }
  const fills = Array.from({ length: size }, (_, component) => defaultOf(bound, component) ?? NaN);
  let count = 0;
  for (let at = 0; at < data.length; at++) {
    if (!Number.isNaN(data[at])) continue;
    data[at] = fills[at % size];
    count++;
  }
  return `Cells without a number in ${name}: ${count}, ${bound.default === undefined ? "left to clamp" : "filled with its default"}.`;
}

function refuseText(member: Member, name: string): never {
  const pair = `${sourceOf(member)}=${name}_text`;
  throw new Doubt(
    `${member.text}, but ${name} needs numbers`,
    `Mend it, or leave it out with --rename ${pair}`,
    "rename",
    [pair],
  );
}

function named(columns: Columns, { notPacked, notes }: Model, job: Job): Columns {
  const result: Columns = new Map();
  const titled = [...columns].map(([name, column]) => ({ ...column, name }));
  for (const [name, members] of groupsOf(titled, job)) {
    const worded = members.find((member) => member.text);
    const text = worded?.text;
    const isLeftOut = job.layout && !job.asked.has(name) && !job.askedKeys.includes(name);
    if (text && !isLeftOut && (USUAL.includes(name) || job.asked.has(name) || job.askedKeys.includes(name)))
      refuseText(worded, name);
    if (text || isLeftOut) {
      notPacked.push(text ? `${name} (${text.replace(/^((line|row) \d+).* has .*/s, "text in $1")})` : name);
      continue;
    }
    // A column that `from` reads may be an attribute of its own too.
    const column = gathered(members, job.asked.get(name)?.from !== undefined);
    if (column.blank) notes.push(fillBlanks(name, column, job));
    result.set(name, column);
  }
  return result;
}

function checkFinite({ parts, lines }: Model, job: Job): void {
  if (job.asked.get("position")?.clamp) return;
  for (const { data, size } of tablesOf(parts).flatMap((columns) => columns.get("position") ?? [])) {
    const at = Math.max(data.indexOf(Infinity), data.indexOf(-Infinity));
    const row = Math.floor(at / size);
    const problem = `${lines ? `line ${lines[row]}` : `row ${row}`}: the position is infinite`;
    if (at >= 0) throw new Doubt(problem, "Mend it, or give --fit position=clamp.", "fit", ["position=clamp"]);
  }
}

export function nameColumns(model: Model, job: Job): void {
  const renamed = new Map(tablesOf(model.parts).map((columns) => [columns, named(columns, model, job)]));
  const { from, format = "", integer, range } = (job.asked.get("color") ?? {}) as FitBound & { range?: object };
  for (const part of model.parts) part.columns = renamed.get(part.columns)!;
  if ([...renamed.values()].some(({ size }) => size === 0))
    refuse(`it has nothing to pack, but only ${model.notPacked.slice(0, 20).join(", ")}.`);
  checkFinite(model, job);
  // One who asks for the file's own numbers gets them.
  if (!from && !integer && !range && !format.includes("int")) scaleColours(model);
}
