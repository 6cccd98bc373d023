// What a JavaScript value is, and how to name it in a message. Nothing here throws.
import { isBytes, typedName } from "./typed.ts";

export type Keyed = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Keyed => typeof value === "object" && value !== null;

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

export function isArray(value: unknown): value is unknown[] {
  try {
    return Array.isArray(value);
  } catch {
    // A revoked proxy.
    return false;
  }
}

/** The built-in class of an object of any realm, such as "WebGLBuffer". */
export function tagOf(value: unknown): string {
  try {
    // The commonest are spared a new string.
    if (Array.isArray(value)) return "Array";
    const text = Object.prototype.toString.call(value);
    return text === "[object Object]" ? "Object" : text.slice(8, -1);
  } catch {
    return "";
  }
}

const withArticle = (noun: string): string => `${/^[AEIO]/.test(noun) ? "an" : "a"} ${noun}`;

export function show(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "bigint") return "a BigInt";
  if (typeof value === "symbol" || typeof value === "function") return `a ${typeof value}`;
  if (!isObject(value)) return String(value);
  const tag = typedName(value) ?? tagOf(value).slice(0, 40);
  if (tag === "Promise") return "a Promise that was not awaited";
  if (tag === "WebGLRenderingContext") return "a WebGL1 context";
  return isArray(value) ? "an array" : tag === "Object" || !tag ? "an object" : withArticle(tag);
}

/** An object that stands for its keys, unlike an array, a buffer, a Map or a Promise. */
export function isRecord(value: unknown): value is Keyed {
  const tag = isObject(value) ? tagOf(value) : "";
  return (
    tag === "Object" || (!!tag && !isBytes(value) && !/^(Array|Promise|Date)$|(Map|Set|Iterator|Generator)$/.test(tag))
  );
}

/** A property of the caller's, never one that every object inherits, such as `constructor`. */
export function readKey(value: Keyed, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(value, key) ? undefined : value[key];
}
