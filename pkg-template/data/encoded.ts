// Columns whose bytes are stored in some format already.
import { chunkValues, decodeNumbers, formatFacts, restride, RunType, type FormatFacts } from "vertexpack:core";
import { fail, located } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { heap } from "../wasm/heap.ts";
import { isAbsent, show, type Keyed } from "../args/inspect.ts";
import { allocate, checkText } from "../args/limits.ts";
import { isWhole } from "../args/options.ts";
import type { Source } from "./source.ts";
import { componentName, DOUBLE, elementType, failDetached, FLOAT, isBytes, readBytes } from "../args/typed.ts";
import { typedName, viewAs } from "../args/typed.ts";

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
    const { bytes: memory, landing, landingBytes } = heap();
    const rowsAtOnce = Math.max(Math.floor(landingBytes / stride), 1);
    for (let row = first; row < end; row += rowsAtOnce) {
      const rows = Math.min(rowsAtOnce, end - row);
      memory.set(bytes.subarray(row * stride, (row + rows - 1) * stride + valueBytes), landing);
      restride(0, stride, address + (row - first) * valueBytes, valueBytes, valueBytes, rows);
    }
  }

  /** All of its values, for a column of one number a row. */
  decode(): Float64Array {
    const { count, runType } = this;
    const values = viewAs(allocate(count * 8), DOUBLE) as Float64Array;
    for (let first = 0, chunk = chunkValues(); first < count; first += chunk) {
      const rows = Math.min(chunk, count - first);
      this.copy(first, first + rows, heap().input);
      const start = (runType === RunType.Doubles ? heap().input : decodeNumbers(runType, rows)) >> 3;
      values.set(heap().doubles.subarray(start, start + rows), first);
    }
    return values;
  }

  leave(buffer: ArrayBufferLike): void {
    if (this.bytes.buffer === buffer) this.bytes = this.bytes.slice();
  }
}

export function wholeNumber(value: unknown, what: string, name: string): number | undefined {
  if (isAbsent(value) || isWhole(value)) return value ?? undefined;
  return fail("BAD_DATA", `${what} must be a whole number from 0, but it is ${show(value)}.`, name);
}

export function factsOf(format: unknown, name: string): FormatFacts {
  const text = typeof format === "string" ? format : "";
  // No layout stores doubles, so Rust has no format for them.
  const doubles = /^float64(?:x([2-4]))?$/.exec(text);
  const size = Number(doubles?.[1] ?? 1);
  return doubles
    ? { id: RunType.Doubles, size, bytes: size * 8, columns: 1 }
    : located(name, () => rust(() => formatFacts(text)));
}

/** Floats that are given as the bytes of another format may well have been meant as values. */
function checkNotFloats(data: unknown, format: string, name: string): void {
  const type = elementType(data);
  if (type < FLOAT || format.startsWith(componentName(type, false)) || (type === FLOAT && format.startsWith("mat")))
    return;
  const cause = `the bytes of the ${typedName(data)} would be read as ${format}: in a column, format says how the data is encoded`;
  const fix =
    "To convert its values, pass the array alone and put the format in the layout. For bytes, pass a Uint8Array";
  fail("BAD_DATA", `${cause}. ${fix}.`, name);
}

/** From `{ data, format, offset, stride }`. */
export function readEncoded(data: unknown, format: unknown, column: Keyed, name: string): EncodedSource {
  const offset = wholeNumber(column.offset, "offset", name);
  const givenStride = wholeNumber(column.stride, "stride", name);
  const { id, size, bytes: columnBytes, columns } = factsOf(checkText(format), name);
  if (!isBytes(data))
    fail("BAD_DATA", `with a format, data must be a buffer or a typed array, not ${show(data)}.`, name);
  const bytes = readBytes(data, name);
  const valueBytes = columnBytes * columns;
  const stride = givenStride || valueBytes;
  const left = bytes.length - (offset ?? 0);
  if (stride < valueBytes) fail("BAD_DATA", `stride is ${stride}, but a ${format} takes ${valueBytes} bytes.`, name);
  if (left < 0 && bytes.length > 0) fail("BAD_DATA", `offset ${offset} is past the ${bytes.length} bytes.`, name);
  if (offset === undefined && !givenStride && left % stride !== 0) {
    fail("BAD_DATA", `${left} bytes are not a whole number of ${format} values. Is a stride missing?`, name);
  }
  if (!givenStride) checkNotFloats(data, format as string, name);
  return new EncodedSource(id, size * columns, columns, bytes.subarray(offset), valueBytes, stride, name);
}
