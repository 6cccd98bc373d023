// Everything that Rust imports; src/js/host.rs declares it.
import * as core from "vertexpack:core";
import { VertexBuffer } from "./buffer.ts";
import { Layout } from "./layout.ts";
import type { Plan } from "./read/field.ts";
import { isBytes } from "./read/typed.ts";
import { isAbsent, isArray, isObject, isRecord, tagOf } from "./read/values.ts";

export { wrapBuffer } from "./buffer.ts";
export { deleteCore as releaseBuffer } from "./lifetime.ts";
export { locate, raise } from "./error.ts";
export { throwOnReturn } from "./load/guard.ts";
export { copyData } from "./read/copy.ts";
export { copyIn, copyOut, openColumn, openData, stage } from "./read/feed.ts";
export { addField, newPlan } from "./read/field.ts";
export { flattenIndices } from "./read/indices.ts";
export { readEntries, readJson, readOptions } from "./read/options.ts";
export { surveyColumn, surveyData } from "./read/survey.ts";
export { elementType, readBytes, viewAs } from "./read/typed.ts";
export { readNumbers } from "./read/value.ts";
export { readKey, show, toRecord } from "./read/values.ts";

/** The order is that of `Kind` in src/js/reading.rs. */
const enum Kind {
  Other,
  Nothing,
  Function,
  Object,
  Array,
  Bytes,
  Layout,
  VertexBuffer,
  GlBuffer,
  GlProgram,
}

export function classify(value: unknown): Kind {
  if (!isObject(value))
    return isAbsent(value) ? Kind.Nothing : typeof value === "function" ? Kind.Function : Kind.Other;
  if (isArray(value)) return Kind.Array;
  if (ArrayBuffer.isView(value)) return Kind.Bytes;
  try {
    if (value instanceof Layout) return value.core ? Kind.Layout : Kind.Other;
    if (value instanceof VertexBuffer) return Kind.VertexBuffer;
  } catch {
    // A proxy that throws.
    return Kind.Other;
  }
  const tag = tagOf(value);
  if (tag === "WebGLProgram") return Kind.GlProgram;
  if (tag === "WebGLBuffer") return Kind.GlBuffer;
  return isRecord(value) ? Kind.Object : isBytes(value) ? Kind.Bytes : Kind.Other;
}

function onContextLost(this: EventTarget): void {
  core.contextLost(this);
}

/** The canvas of a WebGL2 context, or of a wrapper around one. `undefined` for anything else. */
export function watchContext(gl: WebGL2RenderingContext): EventTarget | undefined {
  try {
    if (typeof gl.vertexAttribIPointer !== "function") return undefined;
    // Adding the same listener again does nothing. Capturing puts it before the page's own.
    gl.canvas.addEventListener("webglcontextlost", onContextLost, true);
    return gl.canvas;
  } catch {
    return undefined;
  }
}

export const call = (callback: (argument: unknown) => unknown, argument: unknown): unknown => callback(argument);

export const layoutCore = (layout: Layout): core.Layout => layout.core.share();

export const layoutPlan = (layout: Layout): Plan => layout.plan;

export const bufferCore = (buffer: VertexBuffer): core.VertexBuffer => buffer.alive().share();
