// Which columns make the position and the colour, and the --rename that says so.
import { canBeInline, COMPONENTS, renamesOf, type Guess, type JoinedModel } from "vertexpack-convert";

export const ROLES = ["position", "color"] as const;

export type Role = (typeof ROLES)[number];

/** By the names that the file has. */
export interface Columns {
  /** Those with one number a row. */
  singles: string[];
  /** Those that are a whole attribute. */
  vectors: string[];
  /** What the command line takes without our --rename. */
  native: Guess;
  /** "" stands for none. */
  chosen: Guess;
}

export function columnsOf({ columns }: JoinedModel): Columns {
  const namesOf = (areSingle: boolean): string[] =>
    [...columns.values()]
      .flatMap(({ sources = [], size }) => ((sources.length === size) === areSingle ? sources : []))
      .filter(canBeInline);
  const native = { position: columns.get("position")?.sources ?? [], color: columns.get("color")?.sources ?? [] };
  const guess = renamesOf(columns);
  const chosenOf = (role: Role): string[] => (native[role].length > 0 ? native[role] : guess[role]);
  return {
    singles: namesOf(true),
    vectors: namesOf(false),
    native,
    chosen: { position: chosenOf("position"), color: chosenOf("color") },
  };
}

/** Puts a column, or "" for none, in one place. If it had another place, the two columns swap. */
export function withColumn(columns: Columns, role: Role, place: number, name: string): Columns {
  const displaced = columns.chosen[role][place] ?? "";
  const swapped = (names: string[]): string[] => names.map((own) => (own === name && name !== "" ? displaced : own));
  const chosen = { position: swapped(columns.chosen.position), color: swapped(columns.chosen.color) };
  chosen[role][place] = name;
  if (columns.vectors.includes(name)) chosen[role] = [name];
  return { ...columns, chosen };
}

/** The value of --rename, if one is needed. `earlier` is that with which the columns were found. */
export function renameOf(columns: Columns | undefined, earlier: string | undefined): string | undefined {
  if (!columns) return earlier;
  const { native, chosen, vectors } = columns;
  const changed = ROLES.filter((role) => chosen[role].join() !== native[role].join());
  const inUse = [...chosen.position, ...chosen.color];
  const pairs = changed.flatMap((role) => [
    ...chosen[role]
      .slice(0, 3)
      .flatMap((name, at) => (name ? [[name, vectors.includes(name) ? role : COMPONENTS[role][at]]] : [])),
    // Under its own name, a column that was put aside would join the attribute again.
    ...native[role].filter((name) => !inUse.includes(name)).map((name) => [name, `old_${name}`]),
  ]);
  const kept = earlier?.split(",").filter((pair) => !pairs.some(([name]) => pair.startsWith(`${name}=`))) ?? [];
  return [...kept, ...pairs.map((pair) => pair.join("="))].join() || undefined;
}
