// The attributes of three.js, known by their shape.
import { fail } from "../error.ts";
import { EncodedSource, factsOf, wholeNumber } from "./encoded.ts";
import { MAX_WIDTH } from "./forms.ts";
import { isObject, type Keyed } from "../args/inspect.ts";
import { componentName, DOUBLE, elementType, FLOAT, HALF_FLOAT, readBytes, typedName, viewAs } from "../args/typed.ts";
import { bytesPerElement, type Typed } from "../args/typed.ts";

export const isThreeAttribute = (value: unknown): value is Keyed & { itemSize: number } =>
  isObject(value) && typeof value.itemSize === "number" && typedName(value.array) !== undefined;

/** All that is read of one, under three.js's names, so that a copy of it passes for the original. */
export interface ThreeAttribute {
  array: Typed;
  itemSize: number;
  count: number | undefined;
  normalized: boolean;
  isFloat16BufferAttribute: boolean;
  offset: number;
  data: { stride: number };
}

export function readThree(attribute: Keyed, name: string): ThreeAttribute {
  const { array, data } = attribute;
  const itemSize = wholeNumber(attribute.itemSize, "itemSize", name) ?? 0;
  const stride = (isObject(data) && wholeNumber(data.stride, "stride", name)) || itemSize;
  if (itemSize < 1 || itemSize > Math.min(MAX_WIDTH, stride) || !typedName(array)) {
    fail("BAD_DATA", `itemSize is ${itemSize}, but must be 1 to 16, and within the stride.`, name);
  }
  return {
    array: viewAs(readBytes(array as Typed, name), elementType(array)),
    itemSize,
    count: Number.isInteger(attribute.count) ? (attribute.count as number) : undefined,
    normalized: attribute.normalized === true,
    isFloat16BufferAttribute: attribute.isFloat16BufferAttribute === true,
    offset: (isObject(data) && wholeNumber(attribute.offset, "offset", name)) || 0,
    data: { stride },
  };
}

/** Its floats as they lie, if they are a plain flat column; else its bytes and their format. */
export function threeColumn(attribute: ThreeAttribute, name: string): Typed | EncodedSource {
  const { array, itemSize, count = Infinity, offset, data } = attribute;
  const used = array.subarray(offset, offset + Math.max(count * data.stride - data.stride + itemSize, 0));
  const type = attribute.isFloat16BufferAttribute ? HALF_FLOAT : elementType(array);
  if ((type === FLOAT || type === DOUBLE) && data.stride === itemSize) return used;
  const [unit, { id }] = [bytesPerElement(type), factsOf(componentName(type, attribute.normalized), name)];
  return new EncodedSource(id, itemSize, 0, readBytes(used, name), itemSize * unit, data.stride * unit, name);
}

/** The divisor of an instanced attribute. */
export const divisorOf = (attribute: Keyed): unknown =>
  attribute.meshPerAttribute ?? (isObject(attribute.data) ? attribute.data.meshPerAttribute : undefined);
