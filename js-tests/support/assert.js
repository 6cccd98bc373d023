// Assertions that run in Node and in browsers alike.
import { VertexError } from "vertexpack";

const numbersOfHandles = new Map();

/** A GL object, or any other instance that shows no contents, equals only itself. */
function spellHandle(handle) {
  if (!numbersOfHandles.has(handle)) numbersOfHandles.set(handle, numbersOfHandles.size);
  return `${handle.constructor.name} #${numbersOfHandles.get(handle)}`;
}

/** JSON that also tells NaN, the infinities and undefined apart, and ignores the order of keys. */
function spell(value) {
  if (value instanceof ArrayBuffer) return spell(new Uint8Array(value));
  if (value instanceof DataView) return spell(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.from(value, spell).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "string" ? `"${value}"` : String(value);
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name} ${spell([...value])}`;
  const keys = Object.keys(value).sort();
  if (keys.length === 0 && (value.constructor?.name ?? "Object") !== "Object") return spellHandle(value);
  return `{${keys.map((key) => `${key}: ${spell(value[key])}`).join(", ")}}`;
}

export function ok(condition, what) {
  if (!condition) throw new Error(`Not so: ${what}`);
}

/** Compares contents. */
export function same(actual, expected, what = "") {
  const [got, wanted] = [spell(actual), spell(expected)];
  if (got !== wanted) throw new Error(`${what}\n  got    ${got.slice(0, 600)}\n  wanted ${wanted.slice(0, 600)}`);
}

export function near(actual, expected, tolerance, what = "") {
  const [got, wanted] = [actual, expected].map((numbers) =>
    ArrayBuffer.isView(numbers) ? [...numbers] : [numbers].flat(3),
  );
  same(got.length, wanted.length, `${what} length`);
  const at = got.findIndex((number, index) => !(Math.abs(number - wanted[index]) <= tolerance));
  ok(at < 0, `${what} number ${at}, ${got[at]}, is within ${tolerance} of ${wanted[at]}`);
}

export function thrownBy(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  throw new Error(`Nothing was thrown by ${action}`);
}

/** Expects a `VertexError` with this code, whose message has each of the words. */
export function refused(action, code, ...words) {
  const error = thrownBy(action);
  ok(error instanceof VertexError, `${error?.stack ?? error} is a VertexError`);
  same(error.code, code, error.message);
  for (const word of words) ok(error.message.includes(word), `"${error.message}" mentions ${word}`);
  return error;
}
