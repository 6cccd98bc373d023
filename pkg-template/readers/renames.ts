// The new names of --rename. Every reader asks here before it looks at a name.
import { refuse, type Columns } from "./model.ts";

export class Renames {
  /** The names that the inputs turned out to have. */
  readonly existing = new Set<string>();
  private readonly used = new Set<string>();

  constructor(private readonly pairs: [oldName: string, newName: string][] = []) {}

  get isEmpty(): boolean {
    return this.pairs.length === 0;
  }

  /** The old names that no input had. */
  get unknown(): string[] {
    return this.pairs.map(([oldName]) => oldName).filter((oldName) => !this.used.has(oldName));
  }

  /** The new name of what goes by `name` or an alias, and its place in the flag. `undefined` if it keeps its name. */
  find(name: string, ...aliases: string[]): { name: string; place: number } | undefined {
    this.existing.add(name);
    const place = this.pairs.findIndex(([oldName]) => oldName === name || aliases.includes(oldName));
    if (place < 0) return undefined;
    const [oldName, newName] = this.pairs[place];
    this.used.add(oldName);
    return { name: newName, place };
  }
}

export const refuseTwice = (name: string): never => refuse(`two columns would have the name "${name}". Rename one.`);

/** For a file whose attributes are whole already. */
export function renamed(columns: Columns, renames: Renames | undefined): Columns {
  const result: Columns = new Map();
  for (const [oldName, column] of columns) {
    const name = renames?.find(oldName)?.name ?? oldName;
    if (result.has(name)) refuseTwice(name);
    result.set(name, column);
  }
  return result;
}
