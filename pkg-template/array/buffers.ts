// The buffers that a caller can give to an array.
import { isArray, isObject, isRecord, tagOf } from "../args/inspect.ts";
import { failWrong, readEntries } from "../args/options.ts";
import { fail } from "../error.ts";
import { isGlBuffer, type Context } from "../gl/context.ts";
import type { Storage } from "../gl/storage.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";

const BUFFER_TAGS = ["WebGLBuffer", "vertexpack.VertexBuffer", "vertexpack.IndexBuffer"];

/** Whether the value is meant as a buffer, though it may be of the wrong kind. */
export const isBuffer = (value: unknown): boolean => !ArrayBuffer.isView(value) && BUFFER_TAGS.includes(tagOf(value));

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

export function checkSameContext<T extends Storage>(context: Context, storage: T): T {
  if (storage.context.shared === context.shared) return storage;
  return fail("BAD_CONTEXT", "the buffer belongs to another context. Make one for this context.");
}

/** The storage behind a `VertexBuffer` or a `WebGLBuffer` of the caller's. */
export function givenStorage(context: Context, buffer: unknown): VertexStorage {
  const storage = isObject(buffer) ? buffer.storage : undefined;
  if (storage instanceof VertexStorage) {
    storage.checkAlive();
    return checkSameContext(context, storage);
  }
  if (isGlBuffer(buffer)) return new VertexStorage(context, {}).borrow(buffer as WebGLBuffer);
  return failWrong("BAD_BINDING", "buffer", "a VertexBuffer of this entry, or a WebGLBuffer", buffer);
}
