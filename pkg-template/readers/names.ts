// Gathers columns of one number, such as x, y and z, into the attributes that they stand for.
import { normalizeColours } from "./colours.ts";
import { numbersLike, type Column, type Columns, type Surroundings } from "./model.ts";
import { refuseTwice } from "./renames.ts";

interface Titled {
  /** The file's own. */
  name: string;
  /** Another name by which --rename may know it. */
  alias?: string;
}

export interface Scalar extends Column, Titled {
  /** For a colour: the number that stands for 1, if the file says. Else 0. */
  largest: number;
}

/** For each attribute: how many components it needs, and the names that they go by. */
const GROUPS: Record<string, [least: number, ...spellings: string[]]> = {
  position: [2, "x y z", "px py pz", "posx posy posz", "positionx positiony positionz"],
  normal: [3, "nx ny nz", "normalx normaly normalz"],
  tangent: [3, "tangentx tangenty tangentz tangentw"],
  uv: [2, "s t", "u v", "textureu texturev", "textures texturet"],
  color: [3, "red green blue alpha", "r g b a", "diffusered diffusegreen diffuseblue diffusealpha"],
};

/** Without its letter case, its separators and its unit. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[([].*|[\s_.]/g, "");

const KNOWN = new Set(Object.values(GROUPS).flatMap(([, ...spellings]) => spellings.join(" ").split(" ")));

export const isKnownName = (name: string): boolean => KNOWN.has(plainName(name));

type Naming = Pick<Surroundings, "keptApart" | "renames">;

interface Entry<T> {
  scalar: T;
  /** After any renaming. */
  name: string;
  /** Its place in --rename, or `Infinity`. */
  place: number;
}

function membersOf<T>(entries: Entry<T>[], least: number, spellings: string[]): Entry<T>[] | undefined {
  const candidates = spellings.map((spelling) => {
    const found = spelling.split(" ").map((wanted) => entries.find(({ name }) => plainName(name) === wanted));
    return found.slice(0, [...found, undefined].indexOf(undefined)) as Entry<T>[];
  });
  const complete = candidates.filter(({ length }) => length >= least);
  return complete.find((members) => members.some(isRenamed)) ?? complete[0];
}

const isRenamed = ({ place }: Entry<unknown>): boolean => place < Infinity;

/**
 * The scalars of each attribute. Those that are renamed alike make one attribute, in the order of the flag.
 * With `onlyRenamed`, a group such as x, y and z is gathered only if one of its members was renamed.
 */
export function groupsOf<T extends Titled>(
  scalars: T[],
  { keptApart = [], renames }: Naming,
  onlyRenamed = false,
): Map<string, T[]> {
  const entries = scalars.map((scalar): Entry<T> => {
    const { name, alias = name } = scalar;
    return { scalar, name, place: Infinity, ...renames?.find(name, alias) };
  });
  const renamedFirst = [...entries.filter(isRenamed).sort((a, b) => a.place - b.place), ...entries];
  // Where a renamed column has the name of another, a bound of that name means the other.
  const isAsked = (member: Entry<T>): boolean =>
    keptApart.includes(member.name) && !entries.some((other) => other !== member && other.name === member.name);
  const groups = new Map<string, Entry<T>[]>();
  for (const [name, [least, ...spellings]] of Object.entries(GROUPS)) {
    const members = membersOf(renamedFirst, least, spellings);
    if (members && !members.some(isAsked) && (!onlyRenamed || members.some(isRenamed))) groups.set(name, members);
  }
  const gathered = new Set([...groups.values()].flat());
  for (const entry of entries.filter((entry) => !gathered.has(entry))) {
    const members = [...(groups.get(entry.name) ?? []), entry].sort((a, b) => a.place - b.place);
    if (members.length > 1 && !members.every((member) => isRenamed(member) && !gathered.has(member)))
      refuseTwice(entry.name);
    groups.set(entry.name, members);
  }
  return new Map([...groups].map(([name, members]) => [name, members.map(({ scalar }) => scalar)]));
}

function interleave(members: Scalar[]): Column {
  const size = members.length;
  const data = numbersLike(members, members[0].data.length * size);
  members.forEach(({ data: numbers }, component) => {
    for (let row = 0; row < numbers.length; row++) data[row * size + component] = numbers[row];
  });
  return { data, size };
}

export interface Named {
  columns: Columns;
  /** The attribute that each scalar went into, by the scalar's own name. */
  attributeOf: Map<string, string>;
  notes: string[];
}

export function gather(groups: Map<string, Scalar[]>): Named {
  const named: Named = { columns: new Map(), attributeOf: new Map(), notes: [] };
  for (const [name, members] of groups) {
    const column = members.length > 1 ? interleave(members) : { data: members[0].data, size: 1 };
    const stated = members.map(({ largest }) => largest);
    if (name === "color" && members.length > 1) named.notes.push(...normalizeColours([column], stated));
    named.columns.set(name, column);
    for (const member of members) named.attributeOf.set(member.name, name);
  }
  return named;
}
