// Reads options objects for Rust, which declares them in src/js/options.rs.
import { ERROR_CODES, fail } from "../error.ts";
import { heap } from "../load/heap.ts";
import { decodeText } from "../load/text.ts";
import { checkKeyCount, checkText } from "./limits.ts";
import { isAbsent, isRecord, show, type Keyed } from "./values.ts";

interface Schema {
  what: string;
  keys: string[];
  types: string[];
}

const schemas = new Map<number, Schema>();

/** The text is "what it is,field:type,field:type". */
function parseSchema(address: number, length: number): Schema {
  const [what, ...fields] = decodeText(heap().bytes.subarray(address, address + length)).split(",");
  const camelCase = (name: string): string => name.replace(/r#|_(.)/g, (_, next = "") => next.toUpperCase());
  const schema = {
    what,
    keys: fields.map((field) => camelCase(field.split(":")[0])),
    types: fields.map((field) => field.split(":")[1]),
  };
  schemas.set(address, schema);
  return schema;
}

/** What a value of a Rust type should have been, if it is not that. */
function mismatch(type: string, value: unknown): string | false {
  if (type === "u32") return (typeof value !== "number" || value >>> 0 !== value) && "a whole number, 0 to 4294967295";
  if (type === "f64") return typeof value !== "number" && "a number";
  if (type === "bool") return typeof value !== "boolean" && "true or false";
  return type === "String" && typeof value !== "string" && "a string";
}

/** The values in the schema's order, with `undefined` for those left out. */
export function readOptions(given: unknown, address: number, length: number, code: number): unknown[] {
  if (isAbsent(given)) return [];
  const { what, keys, types } = schemas.get(address) ?? parseSchema(address, length);
  if (!isRecord(given)) fail(ERROR_CODES[code], `${what} must be an object, but it is ${show(given)}.`);
  for (const key of Object.keys(given)) {
    if (keys.includes(key)) continue;
    // Only stored layouts have a name, and Rust says so.
    const known = keys.filter((name) => name !== "name").join(", ");
    fail(ERROR_CODES[code], `unknown key ${JSON.stringify(key.slice(0, 40))} in ${what}. The keys are ${known}.`);
  }
  return keys.map((key, index) => {
    const value = checkText(given[key]) ?? undefined;
    const expected = value !== undefined && mismatch(types[index], value);
    return expected ? fail(ERROR_CODES[code], `${key} must be ${expected}, but it is ${show(value)}.`) : value;
  });
}

/** Keys and values in turn. */
export function readEntries(value: Keyed): unknown[] {
  const keys = Object.keys(value);
  checkKeyCount(keys.length);
  const entries: unknown[] = [];
  for (const key of keys) entries.push(checkText(key), checkText(value[key]));
  return entries;
}

/** A stored layout, as text or parsed. */
export function readJson(json: unknown): Keyed {
  let value = json;
  try {
    if (typeof json === "string") value = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (error) {
    fail("BAD_LAYOUT", `the stored layout is not JSON: ${(error as Error).message}`);
  }
  return isRecord(value) ? value : fail("BAD_LAYOUT", `a stored layout must be an object, but it is ${show(value)}.`);
}
