// Columns whose bytes are stored in some format already.
import { formatFacts } from "vertexpack:core";
import { fail, located } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { heap } from "../wasm/heap.ts";
import { isAbsent, show, type Keyed } from "../args/inspect.ts";
import { checkText } from "../args/limits.ts";
import { isWhole } from "../args/options.ts";
import type { Source } from "./source.ts";
import { failDetached, isBytes, readBytes } from "../args/typed.ts";

export class EncodedSource implements Source {
  readonly count: number;
  private readonly length: number;

  /** `bytes` start at the first value. `columns` is 0 where the format does not tell. */
  constructor(
    readonly runType: number,
    readonly width: number,
    readonly columns: number,
    private bytes: Uint8Array,
    private readonly valueBytes: number,
    private readonly stride: number,
    private readonly name: string,
  ) {
    this.length = bytes.length;
    this.count = bytes.length < valueBytes ? 0 : Math.floor((bytes.length - valueBytes) / stride) + 1;
  }

  copy(first: number, end: number, address: number): number {
    const { bytes, valueBytes, stride } = this;
    if (bytes.length !== this.length) failDetached(this.name);
    if (stride === valueBytes) heap().bytes.set(bytes.subarray(first * stride, end * stride), address);
    else this.copyStrided(first, end, address);
    return (end - first) * valueBytes;
  }

  private copyStrided(first: number, end: number, address: number): void {
    const { bytes, valueBytes, stride } = this;
    const [view, memory] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), heap().view];
    for (let from = first * stride; from < end * stride; from += stride, address += valueBytes) {
      let at = 0;
      for (; at + 4 <= valueBytes; at += 4) memory.setInt32(address + at, view.getInt32(from + at, true), true);
      for (; at < valueBytes; at++) memory.setUint8(address + at, bytes[from + at]);
    }
  }

  leave(buffer: ArrayBufferLike): void {
    if (this.bytes.buffer === buffer) this.bytes = this.bytes.slice();
  }
}

export function wholeNumber(value: unknown, what: string, name: string): number | undefined {
  if (isAbsent(value) || isWhole(value)) return value ?? undefined;
  return fail("BAD_DATA", `${what} must be a whole number from 0, but it is ${show(value)}.`, name);
}

export const factsOf = (format: unknown, name: string): ReturnType<typeof formatFacts> =>
  located(name, () => rust(() => formatFacts(typeof format === "string" ? format : "")));

/** From `{ data, format, offset, stride }`. */
export function readEncoded(data: unknown, format: unknown, column: Keyed, name: string): EncodedSource {
  const offset = wholeNumber(column.offset, "offset", name);
  const givenStride = wholeNumber(column.stride, "stride", name);
  const { id, size, bytes: columnBytes, columns } = factsOf(checkText(format), name);
  if (!isBytes(data))
    fail("BAD_DATA", `with a format, data must be a buffer or a typed array, not ${show(data)}.`, name);
  const [bytes, valueBytes] = [readBytes(data, name), columnBytes * columns];
  const stride = givenStride || valueBytes;
  const left = bytes.length - (offset ?? 0);
  if (stride < valueBytes) fail("BAD_DATA", `stride is ${stride}, but a ${format} takes ${valueBytes} bytes.`, name);
  if (left < 0 && bytes.length > 0) fail("BAD_DATA", `offset ${offset} is past the ${bytes.length} bytes.`, name);
  if (offset === undefined && !givenStride && left % stride !== 0) {
    fail("BAD_DATA", `${left} bytes are not a whole number of ${format} values. Is a stride missing?`, name);
  }
  return new EncodedSource(id, size * columns, columns, bytes.subarray(offset), valueBytes, stride, name);
}
