// Typed arrays and buffers of any realm. They are recognised by their internal state and read
// through views of our own, so no subclass or look-alike gets a say.
import { fail } from "../error.ts";
import type { Bytes } from "../types/data.ts";

export const BYTE = 0x1400;
export const SHORT = 0x1402;
export const UNSIGNED_SHORT = 0x1403;
export const INT = 0x1404;
export const FLOAT = 0x1406;
export const DOUBLE = 0x140a;
export const HALF_FLOAT = 0x140b;

export interface Typed extends ArrayBufferView {
  [index: number]: number;
  readonly length: number;
  set(numbers: ArrayLike<number>, offset?: number): void;
  subarray(start: number, end: number): Typed;
}

interface TypedConstructor {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Typed;
  BYTES_PER_ELEMENT: number;
}

const GL_TYPES: Record<string, number | undefined> = {
  Int8Array: BYTE,
  Uint8Array: BYTE + 1,
  Uint8ClampedArray: BYTE + 1,
  Int16Array: BYTE + 2,
  Uint16Array: BYTE + 3,
  Int32Array: BYTE + 4,
  Uint32Array: BYTE + 5,
  Float32Array: FLOAT,
  Float64Array: DOUBLE,
  Float16Array: HALF_FLOAT,
};

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];

export function constructorOf(glType: number): TypedConstructor {
  if (glType === HALF_FLOAT) return (globalThis as unknown as { Float16Array: TypedConstructor }).Float16Array;
  return glType === FLOAT ? Float32Array : glType === DOUBLE ? Float64Array : INTEGER_ARRAYS[glType - BYTE];
}

/** By GL type, counted from `BYTE`. */
const ELEMENT_BYTES = [1, 1, 2, 2, 4, 4, 4, 0, 0, 0, 8, 2];

export const bytesPerElement = (glType: number): number => ELEMENT_BYTES[glType - BYTE];

/** The format of one such element. */
export function componentName(glType: number, isNormalized: boolean): string {
  const kind = glType >= FLOAT ? "float" : (glType % 2 ? "u" : "s") + (isNormalized ? "norm" : "int");
  return kind + bytesPerElement(glType) * 8;
}

type Getter<T> = (this: unknown) => T;

const getterOf = <T>(prototype: object, name: PropertyKey): Getter<T> =>
  Object.getOwnPropertyDescriptor(prototype, name)?.get as Getter<T>;

const viewGetters = (prototype: object) => ({
  buffer: getterOf<ArrayBufferLike>(prototype, "buffer"),
  byteOffset: getterOf<number>(prototype, "byteOffset"),
  byteLength: getterOf<number>(prototype, "byteLength"),
});

const TYPED_PROTOTYPE = Object.getPrototypeOf(Int8Array.prototype) as object;
const TYPED = viewGetters(TYPED_PROTOTYPE);
const DATA_VIEW = viewGetters(DataView.prototype);
const nameGetter = getterOf<string | undefined>(TYPED_PROTOTYPE, Symbol.toStringTag);

const lengthGetter = getterOf<number>(TYPED_PROTOTYPE, "length");

export const lengthOf = (array: Typed): number => lengthGetter.call(array);

export const typedName = (value: unknown): string | undefined => nameGetter.call(value);

/** The GL type of a typed array's elements; 0 for anything else, BigInt arrays included. */
export function elementType(value: unknown): number {
  const name = typedName(value);
  // The commonest is spared the lookup.
  return name === "Float32Array" ? FLOAT : name === undefined ? 0 : (GL_TYPES[name] ?? 0);
}

function isBuffer(value: unknown): value is ArrayBufferLike {
  try {
    if (Array.isArray(value)) return false;
    // The tag spares other objects the cost of an exception; the view exposes a false tag.
    return Object.prototype.toString.call(value).endsWith("ArrayBuffer]") && !!new DataView(value as ArrayBuffer);
  } catch {
    return isDetachedBuffer(value);
  }
}

function isDetachedBuffer(value: unknown): boolean {
  try {
    return getterOf<number>(ArrayBuffer.prototype, "byteLength").call(value) === 0;
  } catch {
    return false;
  }
}

export const isBytes = (value: unknown): value is ArrayBufferLike | ArrayBufferView =>
  ArrayBuffer.isView(value) || isBuffer(value);

/** A view of a buffer, or of another view's bytes, that keeps its length if the buffer grows. */
export function readBytes(value: Bytes, attribute?: string): Uint8Array {
  const name = typedName(value);
  if (name === "BigInt64Array" || name === "BigUint64Array") {
    fail("BAD_DATA", "a BigInt array is not vertex data. Convert it: Float64Array.from(array, Number).", attribute);
  }
  try {
    const view = ArrayBuffer.isView(value) ? value : new DataView(value);
    const buffer = name ? TYPED.buffer.call(view) : DATA_VIEW.buffer.call(view);
    const offset = name ? TYPED.byteOffset.call(view) : DATA_VIEW.byteOffset.call(view);
    const length = name ? TYPED.byteLength.call(view) : DATA_VIEW.byteLength.call(view);
    // A view that has lost its bytes looks empty, but its methods throw.
    if (length === 0 && name) Uint8Array.prototype.keys.call(view);
    return new Uint8Array(buffer, offset, length);
  } catch {
    return failDetached(attribute);
  }
}

export function failDetached(attribute?: string): never {
  const fix = "Leave it in place until the call returns, and transfer a copy.";
  return fail("BAD_DATA", `the buffer is detached or has shrunk: it was transferred or resized. ${fix}`, attribute);
}

export function viewAs(bytes: Uint8Array, glType: number): Typed {
  const View = constructorOf(glType);
  return new View(bytes.buffer, bytes.byteOffset, bytes.length / View.BYTES_PER_ELEMENT);
}
