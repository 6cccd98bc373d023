// Which columns make the position and the colour, and the --rename that says so.
import { canBeInline, guessNames, keysIn, pairsFor, type Guess, type Geometry } from "vertexpack-convert";

export const ROLES = ["position", "color"] as const;

export type Role = (typeof ROLES)[number];

/** By the names that the file has. */
export interface Columns {
  /** Those with one number a row. */
  singles: string[];
  /** Those that are a whole attribute. */
  vectors: string[];
  /** What the command line takes with no --rename. */
  native: Guess;
  chosen: Guess;
}

export function columnsOf(geometry: Geometry): Columns {
  const { attributeOf = new Map<string, string>() } = geometry;
  const gathered = new Set(attributeOf.values());
  const vectors = keysIn(geometry.data).filter((key) => !gathered.has(key) && !/^\d+$/.test(key));
  const singles = [...attributeOf.keys()];
  const nativeOf = (role: Role): string[] =>
    [...singles, ...vectors].filter((name) => (attributeOf.get(name) ?? name) === role);
  const native = { position: nativeOf("position"), color: nativeOf("color") };
  const guess = guessNames(geometry);
  const chosenOf = (role: Role): string[] => (native[role].length > 0 ? native[role] : guess[role].filter(canBeInline));
  return {
    singles: singles.filter(canBeInline),
    vectors: vectors.filter(canBeInline),
    native,
    chosen: { position: chosenOf("position"), color: chosenOf("color") },
  };
}

/** Puts a column, or "" for none, in one place. If it had another place, the two columns swap. */
export function withColumn(columns: Columns, role: Role, place: number, name: string): Columns {
  const displaced = columns.chosen[role][place] ?? "";
  const swapped = (names: string[]): string[] => names.map((own) => (own === name ? displaced : own));
  const chosen = { position: swapped(columns.chosen.position), color: swapped(columns.chosen.color) };
  chosen[role][place] = name;
  if (place === 0 && !columns.singles.includes(name)) chosen[role] = [name];
  return { ...columns, chosen: { position: chosen.position.filter(Boolean), color: chosen.color.filter(Boolean) } };
}

/** The value of --rename, if one is needed. */
export function renameOf({ native, chosen }: Columns): string | undefined {
  const changed = ROLES.filter((role) => chosen[role].join() !== native[role].join());
  const inUse = [...chosen.position, ...chosen.color];
  const pairs = changed.flatMap((role) => [
    ...pairsFor(role, chosen[role].slice(0, 3)),
    // Under its own name, a column that was put aside would join the attribute again.
    ...native[role].filter((name) => !inUse.includes(name)).map((name) => [name, `old_${name}`]),
  ]);
  return pairs.map((pair) => pair.join("=")).join() || undefined;
}
