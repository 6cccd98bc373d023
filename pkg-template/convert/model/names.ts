// Which attribute each of a file's columns belongs to: by --rename, by a bound's `from`, or by the usual names.
import { refuse } from "../problem.ts";
import { keysOf, type Job } from "../job.ts";
import { morphName, parseMorphName } from "./model.ts";

/** In the order in which they are packed. */
export const USUAL = ["position", "normal", "tangent", "uv", "uv1", "color", "joints", "weights"];

/** For each attribute: how many columns of one number it needs, and the names that they go by. */
const GROUPS: Record<string, [least: number, ...spellings: string[]]> = {
  position: [2, "x y z", "px py pz", "posx posy posz", "positionx positiony positionz"],
  normal: [3, "nx ny nz", "normalx normaly normalz"],
  tangent: [3, "tangentx tangenty tangentz tangentw"],
  uv: [2, "s t", "u v", "textureu texturev", "textures texturet"],
  color: [3, "red green blue alpha", "r g b a", "diffusered diffusegreen diffuseblue diffusealpha"],
};

/** Without its letter case, its separators and its unit. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[([,].*|[\s_.]/g, "");

const COMPONENTS = new Set(Object.values(GROUPS).flatMap(([, ...spellings]) => spellings.join(" ").split(" ")));

export const isComponentName = (name: string): boolean => COMPONENTS.has(plainName(name));

/** The usual attribute that a column of vectors stands for, as "Colours" does. */
export const usualName = (name: string): string | undefined =>
  /^(position|normal|tangent|uv|color)s?$/.exec(name.toLowerCase().replace("colour", "color"))?.[1];

/** A column, as far as naming needs it. */
export interface Titled {
  /** The file's own. */
  name: string;
  alias?: string;
  size: number;
}

interface Entry<T> {
  column: T;
  /** After any renaming. */
  name: string;
  /** Its place in --rename, or `Infinity`. */
  place: number;
}

const isRenamed = ({ place }: Entry<unknown>): boolean => place < Infinity;

export const refuseTwice = (name: string): never => refuse(`two columns would have the name "${name}". Rename one.`);

function entryOf<T extends Titled>(column: T, columns: T[], job: Job): Entry<T> {
  const place = job.renames.findIndex(([oldName]) => oldName === column.name || oldName === column.alias);
  if (place >= 0) return { column, name: job.renames[place][1], place };
  const morph = parseMorphName(column.name);
  const base = morph && columns.find(({ name }) => name === morph.base);
  return { column, name: base ? morphName(entryOf(base, [], job).name, morph.at) : column.name, place: Infinity };
}

function membersOf<T>(entries: Entry<T>[], least: number, spellings: string[]): Entry<T>[] | undefined {
  const candidates = spellings.map((spelling) => {
    const found = spelling.split(" ").map((wanted) => entries.find(({ name }) => plainName(name) === wanted));
    return found.slice(0, [...found, undefined].indexOf(undefined)) as Entry<T>[];
  });
  const complete = candidates.filter(({ length }) => length >= least);
  return complete.find((members) => members.some(isRenamed)) ?? complete[0];
}

/** The attributes that the usual names make, unless a bound or the layout asks for one of their columns. */
function usualGroups<T extends Titled>(entries: Entry<T>[], job: Job): Map<string, Entry<T>[]> {
  const count = (name: string): number => entries.filter((entry) => entry.name === name).length;
  // Where a renamed column has the name of another, a bound of that name means the other.
  const isAsked = ({ name }: Entry<T>): boolean => job.askedKeys.includes(name) && count(name) === 1;
  const singles = entries.filter(({ column }) => column.size === 1).sort((a, b) => a.place - b.place);
  const groups = new Map<string, Entry<T>[]>();
  for (const [name, [least, ...spellings]] of Object.entries(GROUPS)) {
    const vector = entries.find((entry) => entry.column.size > 1 && usualName(entry.name) === name);
    const members = vector ? [vector] : membersOf(singles, least, spellings);
    const isTaken = count(name) > 0 && (vector || !members?.some(isRenamed));
    if (members && !members.some(isAsked) && !isTaken) groups.set(name, members);
  }
  return groups;
}

/** The columns of each attribute. Those that are renamed alike make one attribute, in the order of the flag. */
export function groupsOf<T extends Titled>(columns: T[], job: Job): Map<string, T[]> {
  const entries = columns.map((column) => entryOf(column, columns, job));
  const groups = usualGroups(entries, job);
  const gathered = new Set([...groups.values()].flat());
  for (const entry of entries.filter((each) => !gathered.has(each))) {
    const members = [...(groups.get(entry.name) ?? []), entry].sort((a, b) => a.place - b.place);
    const mayJoin = (member: Entry<T>): boolean => isRenamed(member) && member.column.size === 1;
    if (members.length > 1 && !members.every((member) => mayJoin(member) && !gathered.has(member)))
      refuseTwice(entry.name);
    groups.set(entry.name, members);
  }
  const byKey = new Map(groups);
  for (const [name, bound] of job.asked) {
    const keys = keysOf(name, bound);
    if (!bound.from || !keys.every((key) => byKey.has(key))) continue;
    for (const key of keys) if (!job.asked.has(key)) groups.delete(key);
    groups.set(
      name,
      keys.flatMap((key) => byKey.get(key)!),
    );
  }
  return new Map([...groups].map(([name, members]) => [name, members.map(({ column }) => column)]));
}
