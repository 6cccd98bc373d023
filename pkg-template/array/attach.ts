// Brings a vertex array object into line with a plan. That waits for the next draw where it can.
import { ARRAY_BUFFER, ARRAY_BUFFER_BINDING, VERTEX_ARRAY_BINDING } from "../gl/enums.ts";
import { throwHeld } from "../wasm/calls.ts";
import type { Model } from "./model.ts";
import type { DrawRecord } from "./record.ts";

/** Binds the record's vertex array object, and changes what differs. The buffers must be materialised. */
export function attach(model: Model, record: DrawRecord, baseVertex: number, firstInstance: number): void {
  const { context, core, buffers } = model;
  const { gl } = context;
  const { vao, id } = record;
  gl.bindVertexArray(vao.currentHandle(context));
  vao.replayer = 0;
  if (vao.holder !== id) core.forgetAttached(id);
  const before = vao.isShared ? null : (gl.getParameter(ARRAY_BUFFER_BINDING) as WebGLBuffer | null);
  model.isBusy = true;
  vao.enabled = core.attach(id, context.shield, buffers.handles, baseVertex, firstInstance, vao.enabled);
  model.isBusy = false;
  // If a wrapper threw, some calls are missing.
  vao.holder = 0;
  throwHeld();
  vao.holder = id;
  record.isAttached = baseVertex === 0 && firstInstance === 0;
  if (before) gl.bindBuffer(ARRAY_BUFFER, before);
}

/** For a vertex array object that the caller may hold. It leaves the caller's bindings alone. */
export function attachIfExposed(model: Model): void {
  const { context, buffers } = model;
  const record = model.records[0];
  if (!record.vao.wasExposed || record.vao.isShared || !context.isLive()) return;
  // Binding a deleted buffer is a GL error, and this call is to succeed.
  for (const storage of buffers.borrowed()) storage.checkBorrowed();
  model.sync();
  buffers.materialise();
  const before = context.gl.getParameter(VERTEX_ARRAY_BINDING) as WebGLVertexArrayObject | null;
  attach(model, record, 0, 0);
  context.gl.bindVertexArray(before);
}
