// Columns, in every form, as sources.
import { fail } from "../error.ts";
import { EncodedSource, readEncoded, wholeNumber } from "./encoded.ts";
import { accepts, checkElementType, wrongWidth, type Field } from "./field.ts";
import { numberOf } from "./forms.ts";
import { isAbsent, isArray, isRecord, show } from "../args/inspect.ts";
import { ListSource } from "./lists.ts";
import { TypedSource, type Source } from "./source.ts";
import { foreignNumbers, isForeignColumn, readForeign } from "./foreign.ts";
import { elementType, FLOAT, lengthOf, readBytes, typedName, type Typed } from "../args/typed.ts";

export const FORMS = "Give an array, a typed array, { data, size } or { data, format, offset, stride }.";

/** A column without its wrapper. `size` is 0 where it was not given. */
export interface Unwrapped {
  data: unknown;
  size: number;
  /** The GL type of whole numbers that are encoded. */
  wholeType?: number;
}

export function unwrap(column: unknown, name: string): Unwrapped {
  if (typedName(column) || !isRecord(column)) return { data: column, size: 0 };
  if (isForeignColumn(column)) {
    const foreign = readForeign(column, name);
    const wholeType = foreign.normalized || foreign.isFloat16BufferAttribute ? 0 : elementType(foreign.array);
    return { data: foreignNumbers(foreign, name), size: foreign.itemSize, wholeType };
  }
  const { data } = column;
  if (data === undefined) return { data: column, size: 0 };
  const { format } = column;
  const keys = isAbsent(format) ? ["data", "format", "size"] : ["data", "format", "offset", "stride"];
  const unknown = Object.keys(column).find((key) => !keys.includes(key) && column[key] !== undefined);
  if (unknown !== undefined) fail("BAD_DATA", `the column has the key "${unknown.slice(0, 40)}". ${FORMS}`, name);
  if (!isAbsent(format)) return { data: readEncoded(data, format, column, name), size: 0 };
  const size = wholeNumber(column.size, "size", name);
  if (size === 0) fail("BAD_DATA", "size is 0, but must be 1 to 16.", name);
  return { data, size: size ?? 0 };
}

/** The first item that shows whether an array holds numbers or values. */
function firstItem(array: unknown[]): unknown {
  let item: unknown;
  for (let at = 0; at < 64 && at < array.length && isAbsent(item); at++) item = array[at];
  return item;
}

/** Opens the columns of one field, one at a time. */
export class ColumnOpener {
  /** Whether the open column is flat, and was cut to the format's width. */
  isWidthAssumed = false;
  private readonly typed: TypedSource;
  private readonly list: ListSource;

  constructor(private readonly field: Field) {
    this.typed = new TypedSource(field.name);
    this.list = new ListSource(field);
  }

  /** `size` is the numbers a row in flat data, or 0. `count` is the row count of the columns so far, or -1. */
  open(column: unknown, size: number, count: number): Source {
    this.isWidthAssumed = false;
    if (typedName(column)) return this.openTyped(column as Typed, size, count);
    if (isArray(column)) return this.openList(column, size, count);
    const { field } = this;
    const { data, size: ownSize } = unwrap(column, field.name);
    if (typedName(data) || isArray(data)) return this.open(data, ownSize || size, count);
    if (!(data instanceof EncodedSource)) return fail("BAD_DATA", `the column is ${show(data)}. ${FORMS}`, field.name);
    checkWidth(field, data.width);
    return data;
  }

  /** Lets go of the caller's data. */
  close(): void {
    this.typed.close();
    this.list.close();
  }

  private openList(items: unknown[], size: number, count: number): Source {
    const { field, list } = this;
    if (numberOf(firstItem(items)) === undefined) return list.open(items, 0);
    const width = this.flatWidth(items.length, size, count);
    // Single numbers are values too, and a default may stand in for one.
    return list.open(items, field.width === 1 ? 0 : width);
  }

  private openTyped(array: Typed, size: number, count: number): Source {
    const { field, typed } = this;
    const { name, storageType, isPacked, columns } = field;
    const type = elementType(array);
    const length = lengthOf(array);
    // This refuses BigInts, and a detached array, which looks empty.
    if (type === 0 || length === 0) readBytes(array, name);
    // A word of a 10-bit format is a whole value, so numbers with a `size` are no words.
    const areWords = isPacked && size === 0 && type === field.codeType;
    if (areWords || !isPacked) checkElementType(field, type);
    if (areWords) {
      // Each element is a whole word of three or four codes.
      if (length % columns !== 0) fail("BAD_DATA", `${length} words are not a whole number of matrices.`, name);
      return typed.open(array, type, true, field.width, columns);
    }
    const width = this.flatWidth(length, size, count);
    // Floats go through the kernels even where nothing changes, which gives NaN its one spelling.
    const isAsStored = type === storageType && type < FLOAT && !isPacked;
    return typed.open(array, type, isAsStored, width, width);
  }

  private flatWidth(length: number, size: number, count: number): number {
    const { field } = this;
    this.isWidthAssumed = size === 0;
    const lacksW = field.isPacked && field.width === 4 && (count < 0 ? length % 4 !== 0 : length === count * 3);
    const width = size || (lacksW ? 3 : field.width);
    checkWidth(field, width);
    if (length % width !== 0) {
      const problem = `${length} numbers are not a whole number of ${size || field.width}-number values`;
      fail("BAD_DATA", `${problem}. For another width, pass { data, size }.`, field.name);
    }
    return width;
  }
}

function checkWidth(field: Field, width: number): void {
  if (!accepts(field, width, field.width)) fail("BAD_DATA", wrongWidth("each value", width, field.width), field.name);
}
