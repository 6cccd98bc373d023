// One pool: its meshes, where they lie, and how they are drawn.
import { isAbsent } from "../args/inspect.ts";
import { ANY, FLAG, oneOf, optionsReader, WHOLE, type Check } from "../args/options.ts";
import { Reusable } from "../args/reusable.ts";
import { fail, failDeleted } from "../error.ts";
import { readProgram, type Context } from "../gl/context.ts";
import type { MeshPoolProps, PoolDrawOptions } from "../types/pool.ts";
import { Contents } from "./contents.ts";
import { Drawing } from "./drawing.ts";
import { IdList } from "./ids.ts";
import { CORNERS, MeshFormat } from "./mesh-format.ts";
import { Models } from "./models.ts";
import { readCopy, readMesh } from "./read-mesh.ts";
import { writeRecord } from "./seats.ts";
import { TextureUnit } from "./texture-unit.ts";
import { readRecord, ValueRows } from "./values.ts";

const LIST_MODE: Check = (mode) =>
  !(typeof mode === "number" && CORNERS[mode]) && "gl.TRIANGLES, gl.LINES or gl.POINTS";

const readProps = /* @__PURE__ */ optionsReader<MeshPoolProps>("the MeshPool props", "BAD_DATA", {
  layout: ANY,
  perMesh: ANY,
  elements: /* @__PURE__ */ oneOf("each", "quads", "none"),
  mode: LIST_MODE,
  ordered: FLAG,
  program: ANY,
  textureUnit: WHOLE,
});

const readDrawOptions = /* @__PURE__ */ optionsReader<PoolDrawOptions>("the draw options", "BAD_DATA", {
  program: ANY,
  ordered: FLAG,
});

/** What one call with a list of ids reads from the caller. */
class Request {
  readonly options: PoolDrawOptions = {};
  readonly list = new IdList();
}

export class PoolState {
  readonly format: MeshFormat;
  readonly contents: Contents;
  readonly drawing: Drawing;
  private readonly models: Models;
  private readonly valueRows: ValueRows;
  private readonly requests = new Reusable(() => new Request());
  /** While the pool is busy, only a wrapper around the context could call it. */
  private phase: "idle" | "busy" | "deleted" = "idle";

  constructor(context: Context, given: unknown) {
    const props = readProps(given);
    const program = props.program === undefined ? null : readProgram(props.program);
    const unit = new TextureUnit(context, props.textureUnit);
    this.format = new MeshFormat(props);
    this.contents = new Contents(context, this.format);
    this.models = new Models(this.format, this.contents);
    this.valueRows = new ValueRows(this.format);
    this.drawing = new Drawing(context, this.format, this.contents, unit, program);
  }

  /** Throws unless the pool is idle. Ask at the start of a public call, and again after the caller's code has run. */
  usable(): this {
    if (this.phase === "deleted") failDeleted("MeshPool");
    return this.phase === "idle"
      ? this
      : fail("LIMIT", "the pool is in use, and cannot be called from inside that call.");
  }

  /** Runs work that calls GL. */
  change<T>(work: () => T): T {
    this.usable().phase = "busy";
    try {
      return work();
    } finally {
      this.phase = "idle";
    }
  }

  add(data: unknown): number {
    const given = readMesh(this.format, data);
    if (this.format.elements === "each" && !given.indices && given.bytes!.length > 0) {
      fail("BAD_DATA", 'the mesh has no elements. Give them, or make the pool with elements: "none" or "quads".');
    }
    return this.change(() => this.contents.add(given)).id;
  }

  copy(id: unknown, options: unknown): number {
    const { contents, format } = this;
    const given = readCopy(format, options, contents.byId.find(id));
    // A getter in the values may have removed the mesh, or given it another layout.
    const { body, packer } = contents.byId.find(id);
    const record = packer === given.packer ? given.record : readRecord(format, packer, undefined, given.record);
    return this.change(() => contents.copy(body, { packer, record })).id;
  }

  addModel(model: unknown, values: unknown): Uint32Array {
    const placings = this.models.read(model, values);
    return this.change(() => this.models.add(placings));
  }

  update(id: unknown, data: unknown): void {
    const { contents } = this;
    const given = readMesh(this.format, data, contents.byId.find(id));
    // A getter in the data may have removed the mesh.
    this.change(() => contents.update(contents.byId.find(id), given));
  }

  setValues(given: unknown, data: unknown): void {
    const { byId } = this.contents;
    const request = this.requests.take();
    const { ids, length } = byId.read(given, request.list);
    this.valueRows.read(data, length);
    this.usable();
    for (let row = 0; row < length; row++) {
      const mesh = byId.listed(ids[row]);
      if (!mesh) continue;
      this.valueRows.putInto(mesh.record, row);
      writeRecord(mesh);
    }
    this.requests.give(request);
  }

  remove(id: unknown): void {
    const mesh = this.contents.byId.find(id);
    this.change(() => this.contents.remove(mesh));
  }

  clear(): void {
    this.change(() => this.contents.clear());
  }

  draw(ids: unknown, options: unknown): void {
    const { byId } = this.contents;
    const request = this.requests.take();
    const { program, ordered = false } = readDrawOptions(options, request.options);
    const list = isAbsent(ids) ? byId.inOrderOfAdding() : byId.read(ids, request.list);
    const isOrdered = ordered || this.format.isOrdered;
    this.usable().phase = "busy";
    try {
      this.drawing.draw(list, program === undefined ? undefined : readProgram(program), isOrdered);
    } finally {
      this.phase = "idle";
    }
    this.requests.give(request);
  }

  delete(): void {
    if (this.phase === "deleted") return;
    this.clear();
    this.drawing.delete();
    this.phase = "deleted";
  }
}
