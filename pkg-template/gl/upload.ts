// Uploads go through a copy target, which belongs to no vertex array, and leave its binding as it was.
import { throwHeld } from "../wasm/calls.ts";
import type { Context } from "./context.ts";
import { COPY_WRITE_BUFFER } from "./enums.ts";
import type { Spans } from "./spans.ts";

const boundBuffer = ({ gl }: Context): WebGLBuffer | null => gl.getParameter(COPY_WRITE_BUFFER) as WebGLBuffer | null;

function putBack({ catchingGl }: Context, before: WebGLBuffer | null): void {
  catchingGl.bindBuffer(COPY_WRITE_BUFFER, before);
  throwHeld();
}

/** Sends `length` of `bytes`, from `from`, to `offset` in the bound buffer. */
function send({ gl }: Context, offset: number, bytes: Uint8Array, from: number, length: number): void {
  // To GL, a length of 0 means all the rest.
  if (length > 0) gl.bufferSubData(COPY_WRITE_BUFFER, offset, bytes, from, length);
}

export function overwrite(context: Context, buffer: WebGLBuffer, offset: number, bytes: Uint8Array): void {
  const before = boundBuffer(context);
  try {
    context.gl.bindBuffer(COPY_WRITE_BUFFER, buffer);
    send(context, offset, bytes, 0, bytes.length);
  } finally {
    putBack(context, before);
  }
}

/** Sends those spans of `bytes` that lie in the first `length`, each to its own place. */
export function sendSpans(
  context: Context,
  buffer: WebGLBuffer,
  bytes: Uint8Array,
  length: number,
  spans: Spans,
): void {
  const { bounds, count } = spans;
  const before = boundBuffer(context);
  try {
    context.gl.bindBuffer(COPY_WRITE_BUFFER, buffer);
    for (let at = 0; at < count * 2; at += 2) {
      send(context, bounds[at], bytes, bounds[at], Math.min(bounds[at + 1], length) - bounds[at]);
    }
  } finally {
    putBack(context, before);
  }
}

/** Gives a buffer `capacity` bytes, which start with the first `length` of `bytes`. */
export function fill(
  context: Context,
  buffer: WebGLBuffer,
  bytes: Uint8Array,
  length: number,
  capacity: number,
  hint: number,
): void {
  const { gl } = context;
  const before = boundBuffer(context);
  try {
    gl.bindBuffer(COPY_WRITE_BUFFER, buffer);
    if (length === capacity && length === bytes.length) gl.bufferData(COPY_WRITE_BUFFER, bytes, hint);
    else {
      gl.bufferData(COPY_WRITE_BUFFER, capacity, hint);
      send(context, 0, bytes, 0, length);
    }
  } finally {
    putBack(context, before);
  }
}
