// Rows of objects as sources.
import { GATHERS } from "vertexpack:gathers";
import { fail } from "../error.ts";
import type { Field, Plan } from "./field.ts";
import type { Gather } from "./gather.ts";
import { reading, type Source } from "./source.ts";
import { show } from "./values.ts";

/** Rows that a field reads with the common loop before it earns its own. */
const ROWS_TO_EARN = 2048;

const assigned = new Map<string, Gather>();

/** Layouts with the same keys probably read the same shapes, so they share their loops. */
function gatherFor(plan: Plan, field: Field): Gather {
  const signature = [field.key, field.width, ...plan.fields.map(({ key }) => key)].join();
  if (!assigned.has(signature)) {
    if (assigned.size === GATHERS.length - 1) assigned.clear();
    assigned.set(signature, GATHERS[assigned.size + 1]);
  }
  return assigned.get(signature) as Gather;
}

export function failRow(row: unknown, index: number): never {
  const fix = "For a flat list of numbers, pass columns: { name: list }.";
  return fail("BAD_DATA", `a row must be an object, but it is ${show(row)}. ${fix}`, undefined, index);
}

export function rowSource(plan: Plan, field: Field, rows: unknown[], count: number): Source {
  if (!field.gather && (field.rowsRead += count) >= ROWS_TO_EARN) field.gather = gatherFor(plan, field);
  const gather = field.gather ?? GATHERS[0];
  return reading(field.width, count, (first, end, out, at) => gather(field, rows, first, end, out, at));
}
