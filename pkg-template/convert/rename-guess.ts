// Guesses which columns are a position or a colour, where their names do not say so in a way that is read.
import { plainName } from "../readers/names.ts";
import { flatColumn, keysIn, type Geometry } from "./geometry.ts";

export const POSITION_KEY = /^(a_?)?(pos(itions?)?|vert(ex|ices|s)|points?|coord(inate)?s|xyz|location)$/i;
const COLOUR_KEY = /^(a_?)?(colou?rs?|rgba?)$/i;

const LONGITUDE = /^(lon|lng|long|longitude)$/;
const HEIGHT = /^(z|h|elev(ation)?|alt(itude)?|height|depth)$/;

/** The usual names of x, y and z, as `plainName` gives them. */
const AXES = [
  [/^x$/, /^y$/, HEIGHT],
  [/^(e|east(ing)?)$/, /^(n|north(ing)?)$/, HEIGHT],
  [LONGITUDE, /^(lat|latitude)$/, HEIGHT],
  [
    /^(p|pos|point|coord)x|^x(pos|coord|m$)/,
    /^(p|pos|point|coord)y|^y(pos|coord|m$)/,
    /^(p|pos|point|coord)z|^z(pos|coord|m$)/,
  ],
  [/^column1$/, /^column2$/, /^column3$/],
];
const CHANNELS = [/^(r|red)$/, /^(g|green)$/, /^(b|blue)$/];

export const COMPONENTS = { position: ["x", "y", "z"], color: ["red", "green", "blue"] };

/** The old names of an attribute: one for each component, or one that has them all. Empty if there is no guess. */
export type Guess = Record<keyof typeof COMPONENTS, string[]>;

/** The names that match the patterns, up to the first pattern that none matches. */
function matching(names: string[], patterns: RegExp[]): string[] {
  const found = patterns.map((pattern) => names.find((name) => pattern.test(plainName(name))));
  return found.slice(0, [...found, undefined].indexOf(undefined)) as string[];
}

function holdsBytes({ data }: Geometry, name: string): boolean {
  const numbers = flatColumn(data, name)?.data as Float64Array | undefined;
  return numbers?.every((number) => Number.isInteger(number) && number >= 0 && number <= 255) ?? false;
}

/** Three unnamed columns of bytes side by side. An intensity comes before them more often than an alpha after. */
function unnamedColour(geometry: Geometry, singles: string[]): string[] {
  const areBytes = singles.map((name) => /^column\d+$/.test(name) && holdsBytes(geometry, name));
  const start = areBytes.map((_, at) => areBytes[at] && areBytes[at + 1] && areBytes[at + 2]).lastIndexOf(true);
  return start < 0 ? [] : singles.slice(start, start + 3);
}

export function guessNames(geometry: Geometry): Guess {
  const keys = keysIn(geometry.data);
  const singles = [...(geometry.attributeOf ?? [])]
    .filter(([name, attribute]) => name === attribute)
    .map(([name]) => name);
  const whole = (pattern: RegExp): string[] => keys.filter((key) => pattern.test(key)).slice(0, 1);
  const firstOf = (...guesses: string[][]): string[] => guesses.find(({ length }) => length > 0) ?? [];
  const axes = AXES.map((patterns) => matching(singles, patterns)).find(({ length }) => length > 1) ?? [];
  // Where nothing is known of a table's names, its first columns are the likeliest.
  const firstColumns = geometry.parts && singles.length > 1 ? singles.slice(0, 3) : [];
  const position = keys.includes("position") ? [] : firstOf(axes, whole(POSITION_KEY), firstColumns);
  if (keys.includes("color")) return { position, color: [] };
  const others = singles.filter((name) => !position.includes(name));
  const channels = matching(others, CHANNELS);
  return {
    position,
    color: firstOf(channels.length === 3 ? channels : [], whole(COLOUR_KEY), unnamedColour(geometry, others)),
  };
}

export const isLongitude = (name: string): boolean => LONGITUDE.test(plainName(name));

/** The pairs of --rename that make an attribute of these columns. */
export function pairsFor(attribute: keyof Guess, names: string[]): [string, string][] {
  return names.map((name, at) => [name, names.length === 1 ? attribute : COMPONENTS[attribute][at]]);
}
