// Reads arguments and options objects.
import { fail, type ErrorCode } from "../error.ts";
import { isAbsent, isObject, isRecord, show, tagOf, type Keyed } from "./inspect.ts";
import { checkKeyCount, checkText } from "./limits.ts";

/** Says what a value should have been, if it is not that. */
export type Check = (value: unknown) => string | false;

export const isWhole = (value: unknown): value is number => typeof value === "number" && value >>> 0 === value;

export const WHOLE: Check = (value) => !isWhole(value) && "a whole number from 0 to 4294967295";
export const NUMBER: Check = (value) => typeof value !== "number" && "a number";
export const FLAG: Check = (value) => typeof value !== "boolean" && "true or false";
export const TEXT: Check = (value) => typeof value !== "string" && "a string";
/** For a value that has a reader of its own. */
export const ANY: Check = () => false;

export const oneOf =
  (...choices: string[]): Check =>
  (value) =>
    !choices.includes(value as string) && choices.map((choice) => `"${choice}"`).join(" or ");

export function failWrong(code: ErrorCode, what: string, expected: string, value: unknown): never {
  const [, className] = /^vertexpack\.(\w+)$/.exec(tagOf(value)) ?? [];
  if (className && expected.includes(className)) {
    fail(code, `${what} is from another copy or entry of vertexpack. Import every ${className} from the same one.`);
  }
  return fail(code, `${what} must be ${expected}, but it is ${show(value)}.`);
}

export function readWhole(value: unknown, code: ErrorCode, what: string): number {
  return isWhole(value) ? value : failWrong(code, what, WHOLE(value) as string, value);
}

/** Whether it is an object literal, whose keys a `for` loop finds. */
export const isPlain = (value: unknown): value is Keyed => isObject(value) && value.constructor === Object;

/**
 * Makes the reader of one kind of options. It gives a checked copy, without what is null or undefined.
 * With `into`, the copy goes there and nothing is allocated.
 */
export function optionsReader<T>(
  what: string,
  code: ErrorCode,
  checks: Record<keyof T, Check>,
): (given: unknown, into?: Partial<T>) => Partial<T> {
  const known = Object.keys(checks);
  const checkOf = new Map<string, Check>(Object.entries(checks));
  return (given, into) => {
    const options = (into ?? {}) as Keyed;
    if (into) for (let at = 0; at < known.length; at++) options[known[at]] = undefined;
    if (isAbsent(given)) return options as Partial<T>;
    if (!isRecord(given)) failWrong(code, what, "an object", given);
    for (const key in given) {
      if (checkOf.has(key) || !Object.hasOwn(given, key)) continue;
      fail(code, `unknown key ${JSON.stringify(key.slice(0, 40))} in ${what}. The keys are ${known.join(", ")}.`);
    }
    for (let at = 0; at < known.length; at++) {
      const value = given[known[at]];
      if (isAbsent(value)) continue;
      const expected = checkOf.get(known[at])!(checkText(value));
      if (expected) failWrong(code, known[at], expected, value);
      options[known[at]] = value;
    }
    return options as Partial<T>;
  };
}

export function readEntries(value: object): [string, unknown][] {
  const keys = Object.keys(value);
  checkKeyCount(keys.length);
  return keys.map((key) => [checkText(key), checkText((value as Keyed)[key])]);
}
