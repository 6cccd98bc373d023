// A table as points: which of its columns hold numbers, and what they are called.
import { Grid, type Cells } from "./cells.ts";
import { dialectOf } from "./dialect.ts";
import { IDENTITY, POINTS, refuse, type Model, type Surroundings } from "./model.ts";
import { gather, groupsOf, isKnownName, type Scalar } from "./names.ts";
import { spacedFor } from "./separator.ts";
import { textOf } from "./text.ts";

const MAX_COLUMNS = 1024;

function gapText({ line, cell }: NonNullable<Cells["gap"]>, at: number, name: string | undefined): string {
  const what = cell === "" ? "is blank" : `has "${cell.slice(0, 40)}", which is no number`;
  return `line ${line}, column ${at + 1}${name ? ` (${name})` : ""} ${what}`;
}

export function readTable(bytes: Uint8Array, surroundings: Surroundings): Model {
  const text = textOf(bytes);
  const dialect = dialectOf(text);
  const { header, delimiter, width } = dialect;
  if (width > MAX_COLUMNS) refuse(`it has ${width} columns, and the limit is ${MAX_COLUMNS}.`);
  const spaced = spacedFor(delimiter, text);
  const read = (takesCounts: boolean): Grid => new Grid(dialect, takesCounts).read(spaced, surroundings.progress);
  const counted = read(true);
  const { columns, lines, leftOut } = counted.areCountsRight ? counted : read(false);
  const scalars: (Scalar & { gap?: string })[] = [];
  const notPacked: string[] = [];
  columns.forEach(({ numbers, numberCount, textCount, gap }, at) => {
    const stated = header?.names[at];
    const alias = `column${at + 1}`;
    const title = stated || alias;
    const newName = surroundings.renames?.find(title, alias)?.name;
    const isMostlyNumbers = numberCount >= textCount || isKnownName(newName ?? title);
    if (numberCount > 0 && isMostlyNumbers && !(header?.hasRowNames && at === 0)) {
      const name = (!header && ["x", "y", "z"][scalars.length]) || title;
      const data = numbers.subarray(0, lines.length);
      scalars.push({ name, alias, data, size: 1, largest: 0, gap: gap && gapText(gap, at, stated) });
    }
    // A delimiter at the end of each line makes a column with nothing in it.
    else if (stated || textCount > 0) notPacked.push(title);
  });
  const groups = groupsOf(scalars, surroundings);
  const { columns: named, attributeOf, notes } = gather(groups);
  if (header && header.names.length < width && columns.at(-1)!.numberCount > 0)
    notes.push("The header has too few names, and they went to the first columns. If that is wrong, name all of them.");
  const gaps = new Map<string, string>();
  for (const [name, members] of groups) {
    const firstGap = members.find(({ gap }) => gap)?.gap;
    if (firstGap) gaps.set(name, firstGap);
  }
  return {
    parts: [{ name: "", mode: POINTS, matrices: [IDENTITY], columns: named }],
    notPacked: [...notPacked, ...leftOut],
    notes: [...dialect.notes, ...notes],
    gaps,
    lines,
    attributeOf,
  };
}
