// The indices of an array.
import { fail, located } from "../error.ts";
import { isGlBuffer } from "../gl/context.ts";
import { IndexStorage } from "../gl/index-storage.ts";
import { SPARE_INDICES } from "../gl/spare.ts";
import { IndexBuffer } from "../api/index-buffer.ts";
import { isIndexType, readIndices, type IndexList } from "../pack/indices.ts";
import { isAbsent, isArray, isRecord } from "../args/inspect.ts";
import { optionsReader, readEntries, WHOLE } from "../args/options.ts";
import { bytesPerElement, elementType, isBytes, readBytes, viewAs } from "../args/typed.ts";
import type { ElementOptions } from "../types/props.ts";
import { change, type Change } from "./change.ts";
import { checkSameContext, isBuffer } from "./contents.ts";
import type { Model } from "./model.ts";

const readOptions = optionsReader<ElementOptions>("the element options", "BAD_ACCESSOR", { type: WHOLE, count: WHOLE });

/** Splits `buffer`, `[buffer, options]` and `{ buffer, ...options }`. */
export function splitBuffer(value: unknown): [buffer: unknown, options?: unknown] | undefined {
  if (ArrayBuffer.isView(value)) return undefined;
  if (isArray(value)) {
    const first = value[0];
    return typeof first === "object" && isBuffer(first) ? [first, value[1]] : undefined;
  }
  if (isBuffer(value)) return [value];
  const buffer = isRecord(value) ? value.buffer : undefined;
  if (buffer === undefined) return undefined;
  return [buffer, Object.fromEntries(readEntries(value as object).filter(([key]) => key !== "buffer"))];
}

/** New indices: a buffer, a list, or none. */
export type NewElements = { source: IndexStorage | IndexList; count: number } | null;

/** Bytes without an element type of their own are read as `type`. */
function typed(value: unknown, type: number | undefined): unknown {
  if (!type || elementType(value) || !isBytes(value)) return value;
  const [bytes, unit] = [readBytes(value), bytesPerElement(type)];
  if (bytes.length % unit) fail("BAD_DATA", `${bytes.length} bytes are not a whole number of ${unit}-byte indices.`);
  // The copy starts at an aligned address.
  return viewAs(bytes.slice(), type);
}

function readSource(model: Model, value: unknown, type: number | undefined): IndexStorage | IndexList {
  const isBorrowed = isGlBuffer(value);
  if ((isBorrowed || type !== undefined) && !isIndexType(type)) {
    fail("BAD_ACCESSOR", "these indices need { type }: gl.UNSIGNED_BYTE, gl.UNSIGNED_SHORT or gl.UNSIGNED_INT.");
  }
  if (isBorrowed) return new IndexStorage(model.context, {}, type).borrow(value as WebGLBuffer);
  if (!(value instanceof IndexBuffer)) return readIndices(typed(value, type), { exact: type }, SPARE_INDICES.take);
  if (type && type !== value.type) fail("BAD_ACCESSOR", "an IndexBuffer knows its own type. Leave type out.");
  return checkSameContext(model, value.alive());
}

export function readElements(model: Model, value: unknown, options: unknown): NewElements {
  if (isAbsent(value)) return null;
  return located("elements", () => {
    const [indices, own] = splitBuffer(value) ?? [value];
    const { type, count } = readOptions(own ?? options);
    const source = readSource(model, indices, type);
    const stored = source instanceof IndexStorage ? source.count : source.indices.length;
    if (count !== undefined && count > stored && (!isGlBuffer(indices) || model.context.isLive())) {
      fail("DRAW_OUT_OF_RANGE", `count is more than the ${stored} indices there are.`);
    }
    return { source, count: count ?? Infinity };
  });
}

/** The buffer that the array made for its indices, if it is using one. */
function refillable({ elements, buffers }: Model): IndexStorage | undefined {
  return elements && !elements.storage.isDeleted && buffers.owns(elements.storage) ? elements.storage : undefined;
}

export function putElements(pending: Change, given: NewElements): void {
  const { model } = pending;
  if (!given) {
    model.elements = undefined;
    return model.core.setElements(undefined);
  }
  const { source, count } = given;
  const isGiven = source instanceof IndexStorage;
  const own = isGiven ? undefined : refillable(model);
  const storage = isGiven ? source : (own ?? new IndexStorage(model.context, model.settings));
  if (!isGiven && own) pending.writes.push(() => own.setIndices(source));
  else if (!isGiven) storage.setIndices(source);
  model.elements = { storage, count };
  model.core.setElements(isGiven ? pending.addGiven(storage) : pending.addMade(storage));
}

export function setElements(model: Model, value: unknown, options: unknown): void {
  const given = readElements(model, value, options);
  const own = refillable(model.usable());
  // Nothing that a plan depends on changes.
  if (own && given && !(given.source instanceof IndexStorage) && given.count === model.elements?.count) {
    own.setIndices(given.source);
  } else change(model, (pending) => putElements(pending, given));
}
