// The --rename that would make a position or a colour, where the names are known but are not read as that.
import { canBeInline } from "../inline.ts";
import type { Job } from "../job.ts";
import type { Columns } from "../model/model.ts";
import { plainName } from "../model/names.ts";
import { listed, shellWord } from "../words.ts";

const VECTOR_NAMES = {
  position: /^(a_?)?(pos(itions?)?|vert(ex|ices|s)|points?|coord(inate)?s|xyz|location)$/i,
  color: /^(a_?)?(colou?rs?|rgba?)$/i,
};

const LONGITUDE = /^(lon|lng|long|longitude)$/;
const HEIGHT = /^(z|ele|elev(ation)?|alt(itude)?|height)$/;

const axisNames = (axis: string, number: number): RegExp =>
  new RegExp(`^((points?|pos|position|coords?|coordinates?):?(${axis}|${number})|${axis}(pos|coord|m))$`);

/** The usual names of x, y and z, as `plainName` gives them. */
const AXES = [
  [/^(e|east(ing)?)$/, /^(n|north(ing)?)$/, new RegExp(`^h$|${HEIGHT.source}`)],
  [LONGITUDE, /^(lat|latitude)$/, HEIGHT],
  ["x", "y", "z"].map(axisNames),
];

export const COMPONENTS = { position: ["x", "y", "z"], color: ["red", "green", "blue"] };

/** The old names of an attribute: one for each component, or one that has them all. Empty if there is no guess. */
export type Guess = Record<keyof typeof COMPONENTS, string[]>;

/** The names that match the patterns, up to the first pattern that none matches. */
function matching(names: string[], patterns: RegExp[]): string[] {
  const found = patterns.map((pattern) => names.find((name) => pattern.test(plainName(name))));
  return found.slice(0, [...found, undefined].indexOf(undefined)) as string[];
}

/** Just three unnamed columns of bytes. Of four, the odd one could be an intensity or an alpha. */
function unnamedColour(columns: Columns): string[] {
  const isByte = (number: number): boolean => (number & 255) === number;
  const bytes = [...columns].filter(([name, { data }]) => /^column\d+$/.test(name) && data.every(isByte));
  const isBright = bytes.some(([, { data }]) => data.some((number: number) => number > 1));
  return bytes.length === 3 && isBright ? bytes.map(([name]) => name) : [];
}

export function guessNames(columns: Columns): Guess {
  const namesOf = (areSingle: boolean): string[] =>
    [...columns].flatMap(([name, { size }]) => ((size === 1) === areSingle ? name : []));
  const vector = (role: keyof Guess): string[] | undefined => {
    const name = namesOf(false).find((each) => VECTOR_NAMES[role].test(each));
    return name === undefined ? undefined : [name];
  };
  const axes = AXES.map((patterns) => matching(namesOf(true), patterns)).find(({ length }) => length > 1);
  return {
    position: columns.has("position") ? [] : (axes ?? vector("position") ?? []),
    color: columns.has("color") ? [] : (vector("color") ?? unnamedColour(columns)),
  };
}

/** The guess, under the names that --rename takes. */
export function renamesOf(columns: Columns): Guess {
  const { position, color } = guessNames(columns);
  const spelled = (names: string[]): string[] => {
    const sources = names.flatMap((name) => columns.get(name)!.sources ?? name);
    return sources.every(canBeInline) ? sources : [];
  };
  return { position: spelled(position), color: spelled(color) };
}

export const isLongitude = (name: string): boolean => LONGITUDE.test(plainName(name));

/** The pairs of --rename that make an attribute of these columns. */
function pairsFor(attribute: keyof Guess, names: string[]): [string, string][] {
  return names.map((name, at) => [name, names.length === 1 ? attribute : COMPONENTS[attribute][at]]);
}

/** One who names the columns in a layout needs no advice. */
export function renameAdvice(columns: Columns, job: Job): string[] {
  const guess = renamesOf(columns);
  const missing = (["position", "color"] as const).filter((attribute) => guess[attribute].length > 0);
  if (job.layout || missing.length === 0) return [];
  const pairs = [...job.renames, ...missing.flatMap((attribute) => pairsFor(attribute, guess[attribute]))];
  const wishes = missing.map(
    (attribute) => `a ${attribute === "color" ? "colour" : attribute} of ${listed(guess[attribute])}`,
  );
  const flag = shellWord(pairs.map((pair) => pair.join("=")).join());
  return [
    `${missing[0] === "position" ? "It has no position. " : ""}To make ${wishes.join(", and ")}, give --rename ${flag}`,
  ];
}
