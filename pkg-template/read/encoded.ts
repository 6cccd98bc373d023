// Columns whose bytes go to WASM as they are.
import { formatFacts } from "vertexpack:core";
import { fail } from "../error.ts";
import { heap } from "../load/heap.ts";
import { checkText } from "./limits.ts";
import type { Copy } from "./source.ts";
import { failDetached, isBytes, readBytes } from "./typed.ts";
import { isAbsent, show, type Keyed } from "./values.ts";

export interface Encoded {
  bytes: Uint8Array;
  /** The component type, as Rust numbers them. */
  id: number;
  width: number;
  columns: number;
  valueBytes: number;
  offset: number;
  stride: number;
  count: number;
}

export function wholeNumber(value: unknown, what: string, name: string): number | undefined {
  if (isAbsent(value)) return undefined;
  if (typeof value === "number" && value >>> 0 === value) return value;
  return fail("BAD_DATA", `${what} must be a whole number from 0, but it is ${show(value)}.`, name);
}

/** From `{ data, format, offset, stride }`. */
export function readEncoded(data: unknown, format: unknown, column: Keyed, name: string): Encoded {
  const offset = wholeNumber(column.offset, "offset", name);
  const givenStride = wholeNumber(column.stride, "stride", name);
  const facts = formatFacts(checkText(format), name);
  const [id, width, valueBytes, columns] = [0, 8, 16, 24].map((shift) => (facts >> shift) & 255);
  if (!isBytes(data))
    fail("BAD_DATA", `with a format, data must be a buffer or a typed array, not ${show(data)}.`, name);
  const bytes = readBytes(data, name);
  const stride = givenStride || valueBytes;
  const left = bytes.length - (offset ?? 0);
  if (stride < valueBytes) fail("BAD_DATA", `stride is ${stride}, but a ${format} takes ${valueBytes} bytes.`, name);
  if (left < 0 && bytes.length > 0) fail("BAD_DATA", `offset ${offset} is past the ${bytes.length} bytes.`, name);
  if (offset === undefined && !givenStride && left % stride !== 0) {
    fail("BAD_DATA", `${left} bytes are not a whole number of ${format} values. Is a stride missing?`, name);
  }
  const count = left < valueBytes ? 0 : Math.floor((left - valueBytes) / stride) + 1;
  return { bytes, id, width, columns, valueBytes, offset: offset ?? 0, stride, count };
}

export function tightCopy(bytes: Uint8Array, rowBytes: number, name: string): Copy {
  const { length } = bytes;
  return (first, end, address) => {
    if (bytes.length !== length) failDetached(name);
    const isWhole = (end - first) * rowBytes === length;
    heap().bytes.set(isWhole ? bytes : bytes.subarray(first * rowBytes, end * rowBytes), address);
  };
}

export function encodedCopy({ bytes, valueBytes, offset, stride }: Encoded, name: string): Copy {
  if (stride === valueBytes) return tightCopy(bytes.subarray(offset), stride, name);
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  return (first, end, address) => {
    if (bytes.length !== length) failDetached(name);
    const memory = heap().view;
    for (let row = first; row < end; row++, address += valueBytes) {
      const from = offset + row * stride;
      let at = 0;
      for (; at + 4 <= valueBytes; at += 4) memory.setInt32(address + at, view.getInt32(from + at, true), true);
      for (; at < valueBytes; at++) memory.setUint8(address + at, bytes[from + at]);
    }
  };
}
