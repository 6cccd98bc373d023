// Values that have a column for each component: a list in `from`.
import { restride, RunType } from "vertexpack:core";
import { isAbsent, isArray, readKey, show, type Keyed } from "../args/inspect.ts";
import { BYTE, bytesPerElement, DOUBLE, elementType, failDetached, FLOAT } from "../args/typed.ts";
import { readBytes, typedName, viewAs, type Typed } from "../args/typed.ts";
import { fail } from "../error.ts";
import { heap } from "../wasm/heap.ts";
import { FORMS, unwrap } from "./columns.ts";
import { EncodedSource } from "./encoded.ts";
import { checkElementType, holdsCodes, valueOfCode, type Field } from "./field.ts";
import type { Source } from "./source.ts";
import { STAGING } from "./staging.ts";
import { componentOf } from "./value.ts";

type Numbers = Typed | unknown[];

function numbersIn(column: unknown, key: string, name: string): Numbers | undefined {
  if (isAbsent(column)) return undefined;
  const { data, size } = unwrap(column, name);
  const width = data instanceof EncodedSource ? data.width : size || 1;
  if (width > 1) fail("BAD_DATA", `the column "${key}" has ${width} numbers a row, but a key in from holds one.`, name);
  if (data instanceof EncodedSource) return data.decode();
  if (typedName(data)) return viewAs(readBytes(data as Typed, name), elementType(data));
  return isArray(data) ? data : fail("BAD_DATA", `the column "${key}" is ${show(data)}. ${FORMS}`, name);
}

abstract class ComponentSource {
  constructor(
    protected readonly field: Field,
    protected readonly columns: (Numbers | undefined)[],
    readonly count: number,
  ) {}

  leave(buffer: ArrayBufferLike): void {
    this.columns.forEach((numbers, at) => {
      if (ArrayBuffer.isView(numbers) && numbers.buffer === buffer)
        this.columns[at] = (numbers as Float64Array).slice();
    });
  }
}

/** Typed arrays of one type go straight into WASM memory. */
class TypedComponents extends ComponentSource implements Source {
  readonly width = this.columns.length;
  private readonly type = elementType(this.columns[0]);
  readonly runType = holdsCodes(this.field, elementType(this.columns[0]))
    ? RunType.OwnCodes
    : this.type === FLOAT
      ? RunType.Singles
      : RunType.Doubles;

  copy(first: number, end: number, address: number): number {
    const { type, width } = this;
    const heapType = this.runType === RunType.Doubles ? DOUBLE : type;
    const unit = bytesPerElement(heapType);
    const { byType, landing, landingBytes } = heap();
    for (let component = 0; component < width; component++) {
      const numbers = this.columns[component] as Typed;
      if (numbers.length < end) failDetached(this.field.name);
      for (let row = first; row < end; row += landingBytes / unit) {
        const piece = numbers.subarray(row, Math.min(row + landingBytes / unit, end));
        byType[heapType - BYTE].set(piece, landing / unit);
        restride(0, unit, address + ((row - first) * width + component) * unit, width * unit, unit, piece.length);
      }
    }
    return (end - first) * width * unit;
  }
}

class MixedComponents extends ComponentSource implements Source {
  readonly runType = RunType.Doubles;
  readonly width = this.field.width;

  read(first: number, end: number, start: number): void {
    const { field, width } = this;
    for (let component = 0; component < width; component++) {
      const numbers = this.columns[component];
      const isCoded = holdsCodes(field, elementType(numbers));
      if (ArrayBuffer.isView(numbers) && numbers.length < end) failDetached(field.name);
      for (let row = first, at = start + component; row < end; row++) {
        const item = numbers?.[row];
        const number = typeof item === "number" ? item : componentOf(field, component, item, row);
        STAGING[at] = isCoded ? valueOfCode(field, component, number) : number;
        at += width;
      }
    }
  }
}

/** `undefined` if the data has none of the field's keys. */
export function openComponents(field: Field, data: Keyed): Source | undefined {
  const { name, keys = [] } = field;
  const columns = keys.map((key) => numbersIn(readKey(data, key), key, name));
  const counted = columns.findIndex((numbers) => numbers !== undefined);
  if (counted < 0) return undefined;
  const { length } = columns[counted]!;
  columns.forEach((numbers, at) => {
    if (!numbers && !field.hasDefault)
      fail("BAD_DATA", `the column "${keys[at]}" is missing. Supply it, or give a default.`, name);
    if (numbers && numbers.length !== length) {
      fail(
        "BAD_DATA",
        `"${keys[at]}" has ${numbers.length} rows, but "${keys[counted]}" has ${length}. Make them equal.`,
        name,
      );
    }
    if (!field.isPacked) checkElementType(field, elementType(numbers));
  });
  const type = elementType(columns[0]);
  const isOneType = type !== 0 && columns.every((numbers) => elementType(numbers) === type);
  return new (isOneType ? TypedComponents : MixedComponents)(field, columns, length);
}
