// Rows of objects as sources.
import { GATHERERS } from "vertexpack:gathers";
import { accepts, type Field } from "./field.ts";
import type { Gather, Expected, Take } from "./gather.ts";
import { isObject, readKey } from "../args/inspect.ts";
import { ReadSource, type Read, type Source } from "./source.ts";
import { stagedLength, STAGING } from "./staging.ts";
import { componentOf, failRow, learnForm, readValue } from "./value.ts";

/** The call sites in gather.ts. */
const FIELDS_A_LOOP = 5;

/** Rows that are read with the common loop before they earn a copy of their own. */
const ROWS_TO_EARN = 2048;

const earned = new Map<string, Gather>();

const makeLoop = (copy: number, expected: Expected[]): [Gather, Take] =>
  GATHERERS[copy](expected, { out: STAGING, stagedLength, readValue, failRow });

function expectedOf(field: Field): Expected {
  const { key, width, form, columns, fills } = field;
  return width === 4 && columns === 1 && accepts(field, 3, 4) ? [key, width, form, fills[3]] : [key, width, form];
}

export const takerOf = (field: Field): Take => (field.take ??= makeLoop(0, [expectedOf(field)])[1]);

/** Layouts with the same keys and forms probably read the same shapes, so they share a copy. */
function gatherFor(fields: Field[], hasEarned: boolean): Gather {
  const expected = fields.map(expectedOf);
  const signature = JSON.stringify(expected.map((item) => [...item.map(String), Object.is(item[3], -0)]));
  if (hasEarned && !earned.has(signature) && earned.size + 1 < GATHERERS.length) {
    earned.set(signature, makeLoop(earned.size + 1, expected)[0]);
  }
  return earned.get(signature) ?? makeLoop(0, expected)[0];
}

function keyedReader(fields: Field[]): Read {
  let gather: Gather | undefined;
  let rowsRead = 0;
  return (first, end, at, rows) => {
    (gather ??= gatherFor(fields, rowsRead >= ROWS_TO_EARN))(fields, rows as unknown[], first, end, at);
    if (rowsRead < ROWS_TO_EARN && (rowsRead += end - first) >= ROWS_TO_EARN) gather = undefined;
    for (let index = 0; index < fields.length; index++) {
      if (fields[index].misses > 0 && learnForm(fields[index], end - first)) gather = undefined;
    }
  };
}

function computedReader(field: Field): Read {
  const { from, isComputed, width } = field;
  return (first, end, at, rows) => {
    const take = takerOf(field);
    for (let index = first; index < end; index++) {
      const row = (rows as unknown[])[index];
      if (!isComputed && !isObject(row)) failRow(row, index);
      const value = from?.(row, index);
      if (!take(value, at)) readValue(field, value, at, index);
      at += width;
    }
    learnForm(field, end - first);
  };
}

function componentReader(field: Field): Read {
  const { width, keys = [] } = field;
  return (first, end, at, rows) => {
    for (let index = first; index < end; index++) {
      const row = (rows as unknown[])[index];
      if (!isObject(row)) failRow(row, index);
      for (let component = 0; component < width; component++) {
        const item = component < keys.length ? row[keys[component]] : undefined;
        // A function may be one that every object inherits.
        const stored = typeof item === "function" ? readKey(row, keys[component]) : item;
        STAGING[at++] = typeof stored === "number" ? stored : componentOf(field, component, stored, index);
      }
    }
  };
}

const isKeyed = ({ from, keys }: Field): boolean => !from && !keys;

/** They serve any rows. Neighbouring fields are read in one loop. */
export function rowSources(fields: Field[]): Source[] {
  const groups: Field[][] = [];
  for (const field of fields) {
    const last = groups.at(-1);
    if (last && last.length < FIELDS_A_LOOP && isKeyed(last[0]) && isKeyed(field)) last.push(field);
    else groups.push([field]);
  }
  return groups.flatMap((group) => {
    const [first] = group;
    const read = first.keys ? componentReader(first) : first.from ? computedReader(first) : keyedReader(group);
    return group.map((field, index) => new ReadSource(field.width, index === 0 ? read : undefined));
  });
}
