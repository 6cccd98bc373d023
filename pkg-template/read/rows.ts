// Rows of objects as sources.
import { GATHERERS } from "vertexpack:gathers";
import { fail } from "../error.ts";
import { accepts, type Field, type Plan } from "./field.ts";
import { prepare, type Gather, type Slot } from "./gather.ts";
import { reading, STAGING, type Source } from "./source.ts";
import { readValue } from "./value.ts";
import { isObject, show } from "./values.ts";

/** One run over a chunk's rows, for neighbouring fields. */
export interface Pass {
  fields: Field[];
  gather: Gather;
}

/** The call sites in gather.ts. */
const FIELDS_A_PASS = 5;

/** Rows that a layout reads with the common loop before it earns a copy of its own. */
const ROWS_TO_EARN = 2048;

const earned = new Map<string, Gather>();

export function slotFor(field: Field): Slot {
  const { key, width, columns, components } = field;
  return width === 4 && columns === 1 && accepts(field, 3, 4) ? [key, width, components[3 * 3]] : [key, width];
}

/** Layouts with the same keys probably read the same shapes, so they share a copy. */
function gatherFor(fields: Field[], hasEarned: boolean): Gather {
  const slots = fields.map(slotFor);
  const signature = JSON.stringify(slots);
  if (hasEarned && !earned.has(signature) && earned.size + 1 < GATHERERS.length) {
    earned.set(signature, GATHERERS[earned.size + 1](slots, STAGING));
  }
  return earned.get(signature) ?? GATHERERS[0](slots, STAGING);
}

const gatherComputed: Gather = ([field], rows, index, end, at) => {
  const { from, isComputed } = field;
  const [, width, take, extra] = prepare(slotFor(field));
  for (; index < end; index++, at += width) {
    const row = rows[index];
    if (!isComputed && !isObject(row)) failRow(row, index);
    const value = from?.(row, index);
    if (!take(value, STAGING, at, extra)) readValue(field, value, at, index);
  }
};

function passesFor({ fields, rowsRead }: Plan): Pass[] {
  const groups: Field[][] = [];
  for (const field of fields) {
    const last = groups.at(-1);
    if (last && last.length < FIELDS_A_PASS && !last[0].from && !field.from) last.push(field);
    else groups.push([field]);
  }
  return groups.map((group) => ({
    fields: group,
    gather: group[0].from ? gatherComputed : gatherFor(group, rowsRead >= ROWS_TO_EARN),
  }));
}

export function failRow(row: unknown, index: number): never {
  const fix = "For a flat list of numbers, pass columns: { name: list }.";
  return fail("BAD_DATA", `a row must be an object, but it is ${show(row)}. ${fix}`, undefined, index);
}

export function rowSources(plan: Plan, rows: unknown[], count: number): Source[] {
  if (plan.rowsRead < ROWS_TO_EARN && (plan.rowsRead += count) >= ROWS_TO_EARN) plan.passes = undefined;
  const sources: Source[] = [];
  for (const { fields, gather } of (plan.passes ??= passesFor(plan))) {
    const read = (first: number, end: number, at: number): void => gather(fields, rows, first, end, at);
    for (const field of fields) sources.push(reading(field.width, count, field === fields[0] ? read : undefined));
  }
  return sources;
}
