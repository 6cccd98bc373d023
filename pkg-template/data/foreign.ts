// The columns of three.js, loaders.gl and Cesium, known by their shapes.
import { isArray, isObject, type Keyed } from "../args/inspect.ts";
import { bytesPerElement, componentName, DOUBLE, elementType, FLOAT, HALF_FLOAT } from "../args/typed.ts";
import { readBytes, typedName, UNSIGNED_SHORT, viewAs, type Typed } from "../args/typed.ts";
import { fail } from "../error.ts";
import { EncodedSource, factsOf, wholeNumber } from "./encoded.ts";
import { isList, MAX_WIDTH } from "./forms.ts";

/** All that is read of one, under three.js's names, so that a copy of it passes for a column too. */
export interface ForeignColumn {
  array: Typed;
  itemSize: number;
  count: number | undefined;
  normalized: boolean;
  isFloat16BufferAttribute: boolean;
  /** Both in elements. */
  offset: number;
  data: { stride: number };
}

/** `structuredClone` drops the getters that lead from an interleaved attribute to its buffer. */
const arrayOfThree = ({ array, data }: Keyed): unknown => array ?? (isObject(data) ? data.array : undefined);

const isThree = (value: Keyed): boolean => typeof value.itemSize === "number" && !!typedName(arrayOfThree(value));
const isLoaders = (value: Keyed): boolean => typeof value.size === "number" && isList(value.value);
const isCesium = (value: Keyed): boolean => typeof value.componentsPerAttribute === "number" && isList(value.values);

type Foreign = Record<"itemSize", number> | Record<"size", number> | Record<"componentsPerAttribute", number>;

export const isForeignColumn = (value: unknown): value is Keyed & Foreign =>
  isObject(value) && (isThree(value) || isLoaders(value) || isCesium(value));

function ownView(numbers: unknown, name: string): Typed {
  if (!isArray(numbers)) return viewAs(readBytes(numbers as Typed, name), elementType(numbers));
  const bad = numbers.findIndex((item) => typeof item !== "number");
  return bad < 0 ? Float64Array.from(numbers as number[]) : fail("BAD_DATA", `item ${bad} is not a number.`, name);
}

function tight(array: Typed, size: unknown, what: string, normalized: unknown, name: string): ForeignColumn {
  const itemSize = wholeNumber(size, what, name) ?? 0;
  if (itemSize < 1 || itemSize > MAX_WIDTH) fail("BAD_DATA", `${what} is ${itemSize}, but must be 1 to 16.`, name);
  const place = { count: undefined, offset: 0, data: { stride: itemSize } };
  return { array, itemSize, normalized: normalized === true, isFloat16BufferAttribute: false, ...place };
}

function fromThree(attribute: Keyed, name: string): ForeignColumn {
  const { data, itemSize, normalized } = attribute;
  const column = tight(ownView(arrayOfThree(attribute), name), itemSize, "itemSize", normalized, name);
  const count = attribute.count ?? (isObject(data) ? data.count : undefined);
  if (Number.isInteger(count)) column.count = count as number;
  // From three.js 0.188, such an attribute holds values, in a float array.
  const holdsCodes = elementType(column.array) === UNSIGNED_SHORT;
  column.isFloat16BufferAttribute = attribute.isFloat16BufferAttribute === true && holdsCodes;
  if (!isObject(data)) return column;
  column.offset = wholeNumber(attribute.offset, "offset", name) ?? 0;
  column.data.stride = wholeNumber(data.stride, "stride", name) || column.itemSize;
  return column;
}

function fromLoaders(attribute: Keyed, name: string): ForeignColumn {
  const column = tight(ownView(attribute.value, name), attribute.size, "size", attribute.normalized, name);
  const unit = bytesPerElement(elementType(column.array));
  const elements = (key: string): number => {
    const bytes = wholeNumber(attribute[key], key, name) ?? 0;
    return bytes % unit
      ? fail("BAD_DATA", `${key} must be a multiple of the ${unit} bytes of an element.`, name)
      : bytes / unit;
  };
  // The offset of a glTF accessor is into its buffer view, and its value has been cut out of that already.
  column.offset = attribute.bufferView === undefined ? elements("byteOffset") : 0;
  column.data.stride = elements("byteStride") || column.itemSize;
  return column;
}

export function readForeign(given: Keyed, name: string): ForeignColumn {
  const column = isThree(given)
    ? fromThree(given, name)
    : isLoaders(given)
      ? fromLoaders(given, name)
      : tight(
          ownView(given.values, name),
          given.componentsPerAttribute,
          "componentsPerAttribute",
          given.normalize,
          name,
        );
  const { array, itemSize, count, offset, data } = column;
  if (itemSize > data.stride)
    fail("BAD_DATA", `a value has ${itemSize} elements, which must be within the stride.`, name);
  if (count === undefined && data.stride === itemSize && (array.length - offset) % itemSize !== 0) {
    fail("BAD_DATA", `${array.length - offset} numbers are not a whole number of ${itemSize}-number values.`, name);
  }
  return column;
}

/** Its floats as they lie, if they are a plain flat column; else its bytes and their format. */
export function foreignNumbers(column: ForeignColumn, name: string): Typed | EncodedSource {
  const { array, itemSize, count = Infinity, offset, data } = column;
  const used = array.subarray(offset, offset + Math.max(count * data.stride - data.stride + itemSize, 0));
  const type = column.isFloat16BufferAttribute ? HALF_FLOAT : elementType(array);
  if ((type === FLOAT || type === DOUBLE) && data.stride === itemSize) return used;
  const unit = bytesPerElement(type);
  const { id } = factsOf(componentName(type, column.normalized), name);
  return new EncodedSource(id, itemSize, 0, readBytes(used, name), itemSize * unit, data.stride * unit, name);
}

/** The divisor of an instanced attribute of three.js. */
export const divisorOf = (attribute: Keyed): unknown =>
  attribute.meshPerAttribute ?? (isObject(attribute.data) ? attribute.data.meshPerAttribute : undefined);
