// Gathers columns of one number, such as x, y and z, into the attributes that they stand for.
import { normalizeColours } from "./colours.ts";
import { numbersLike, refuse, type Column, type Columns } from "./model.ts";

export interface Scalar extends Column {
  name: string;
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
const plain = (name: string): string => name.toLowerCase().replace(/[([].*|[\s_.]/g, "");

const KNOWN = new Set(Object.values(GROUPS).flatMap(([, ...spellings]) => spellings.join(" ").split(" ")));

export const isKnownName = (name: string): boolean => KNOWN.has(plain(name));

function membersOf(scalars: Scalar[], least: number, spellings: string[]): Scalar[] | undefined {
  for (const spelling of spellings) {
    const found = spelling.split(" ").map((wanted) => scalars.find(({ name }) => plain(name) === wanted));
    const members = found.slice(0, [...found, undefined].indexOf(undefined)) as Scalar[];
    if (members.length >= least) return members;
  }
  return undefined;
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
  /** The attribute that each scalar went into. */
  attributeOf: Map<Scalar, string>;
  notes: string[];
}

export function nameColumns(scalars: Scalar[], keptApart: string[] = []): Named {
  const named: Named = { columns: new Map(), attributeOf: new Map(), notes: [] };
  for (const [name, [least, ...spellings]] of Object.entries(GROUPS)) {
    const members = membersOf(scalars, least, spellings);
    if (!members || members.some((member) => keptApart.includes(member.name))) continue;
    const [column, stated] = [interleave(members), members.map(({ largest }) => largest)];
    if (name === "color") named.notes.push(...normalizeColours([column], stated));
    named.columns.set(name, column);
    for (const member of members) named.attributeOf.set(member, name);
  }
  for (const scalar of scalars.filter((scalar) => !named.attributeOf.has(scalar))) {
    if (named.columns.has(scalar.name)) refuse(`two columns would have the name "${scalar.name}". Rename one.`);
    named.columns.set(scalar.name, { data: scalar.data, size: 1 });
    named.attributeOf.set(scalar, scalar.name);
  }
  return named;
}
