// The indices of an array.
import { isAbsent, isObject } from "../args/inspect.ts";
import { failWrong, optionsReader, WHOLE } from "../args/options.ts";
import { bytesPerElement, elementType, isBytes, readBytes, viewAs } from "../args/typed.ts";
import { fail, failDeleted, located } from "../error.ts";
import { isGlBuffer, type Context } from "../gl/context.ts";
import { IndexStorage } from "../gl/index-storage.ts";
import { isIndexType, keepList, readIndices, type IndexList } from "../pack/indices.ts";
import type { ElementOptions } from "../types/props.ts";
import { checkSameContext, isBuffer, splitBuffer } from "./buffers.ts";
import type { Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";

const readOptions = /* @__PURE__ */ optionsReader<ElementOptions>("the element options", "BAD_ACCESSOR", {
  type: WHOLE,
  count: WHOLE,
});

const NO_OPTIONS: ElementOptions = {};

/** New indices: a buffer, a list, or none. `limit` is how many of the indices to use, at most. */
export interface NewElements {
  indices: IndexStorage | IndexList | undefined;
  limit?: number;
}

/** Bytes without an element type of their own are read as `type`. */
function typed(value: unknown, type: number | undefined): unknown {
  if (!type || elementType(value) || !isBytes(value)) return value;
  const bytes = readBytes(value);
  const unit = bytesPerElement(type);
  if (bytes.length % unit) fail("BAD_DATA", `${bytes.length} bytes are not a whole number of ${unit}-byte indices.`);
  // The copy starts at an aligned address.
  return viewAs(bytes.slice(), type);
}

function indicesFrom(context: Context, value: unknown, type: number | undefined): IndexStorage | IndexList {
  const isBorrowed = isGlBuffer(value);
  if ((isBorrowed || type !== undefined) && !isIndexType(type)) {
    fail("BAD_ACCESSOR", "these indices need { type }: gl.UNSIGNED_BYTE, gl.UNSIGNED_SHORT or gl.UNSIGNED_INT.");
  }
  if (isBorrowed) return new IndexStorage(context, {}, type).borrow(value as WebGLBuffer);
  const storage = isObject(value) ? value.storage : undefined;
  if (!(storage instanceof IndexStorage) && isBuffer(value))
    failWrong("BAD_DATA", "it", "indices or an IndexBuffer", value);
  if (!(storage instanceof IndexStorage)) return readIndices(typed(value, type), type, type);
  if (storage.isDeleted) failDeleted("IndexBuffer");
  if (type && type !== storage.type) fail("BAD_ACCESSOR", "an IndexBuffer knows its own type. Leave type out.");
  return checkSameContext(context, storage);
}

/** The result of `readFresh`, which is used again so that a refill allocates nothing. */
const FRESH: NewElements = { indices: undefined, limit: undefined };

function readFresh(context: Context, value: unknown, options: unknown): NewElements {
  const split = splitBuffer(value);
  const given = isAbsent(value) ? undefined : (split?.[1] ?? options);
  const { type, count } = given === undefined ? NO_OPTIONS : readOptions(given);
  const indices = isAbsent(value) ? undefined : indicesFrom(context, split ? split[0] : value, type);
  // A lost context cannot measure the caller's own buffer.
  const isMeasured = !(indices instanceof IndexStorage && indices.isBorrowed && !context.isLive());
  if (indices && count !== undefined && count > indices.count && isMeasured) {
    fail("DRAW_OUT_OF_RANGE", `count is more than the ${indices.count} indices there are.`);
  }
  FRESH.indices = indices;
  FRESH.limit = count;
  return FRESH;
}

export function readElements(context: Context, value: unknown): NewElements {
  const { indices, limit } = located("elements", () => readFresh(context, value, undefined));
  FRESH.indices = undefined;
  return { indices: !indices || indices instanceof IndexStorage ? indices : keepList(indices), limit };
}

/** A list refills the buffer that the array made for its indices, if that buffer is still in use. */
export function putElements(array: ArrayState, slots: Slots, indices: NewElements["indices"], limit?: number): void {
  if (!indices || indices instanceof IndexStorage) return slots.putIndices(indices, limit);
  const old = slots.indices;
  const storage =
    old && !old.isDeleted && slots.made.includes(old) ? old : new IndexStorage(array.context, array.settings);
  storage.setIndices(indices);
  if (storage !== old) {
    // GL may refuse the new buffer, so it is made before the slots change.
    if (array.context.isLive()) storage.upload();
    slots.made.push(storage);
  }
  if (storage !== old || limit !== slots.indexLimit) slots.putIndices(storage, limit);
}

/** Indices are no part of the setup, so they only ever fill a slot. */
export function setElements(array: ArrayState, value: unknown, options: unknown): void {
  const { indices, limit } = readFresh(array.context, value, options);
  FRESH.indices = undefined;
  putElements(array, array.usable().slots, indices, limit);
  array.afterChange();
}
