// One pool: its meshes, where they lie, and how they are drawn.
import { isAbsent } from "../args/inspect.ts";
import { ANY, FLAG, oneOf, optionsReader, WHOLE, type Check } from "../args/options.ts";
import { Reusable } from "../args/reusable.ts";
import { fail, failDeleted } from "../error.ts";
import { readProgram, type Context } from "../gl/context.ts";
import type { MeshPoolProps, PoolDrawOptions } from "../types/pool.ts";
import { Drawing } from "./drawing.ts";
import { MeshesById } from "./ids.ts";
import { CORNERS, MeshFormat } from "./mesh-format.ts";
import { readMesh } from "./mesh.ts";
import { Mesh, Store } from "./store.ts";
import { TextureUnit } from "./texture-unit.ts";

const LIST_MODE: Check = (mode) =>
  !(typeof mode === "number" && CORNERS[mode]) && "gl.TRIANGLES, gl.LINES or gl.POINTS";

const readProps = /* @__PURE__ */ optionsReader<MeshPoolProps>("the MeshPool props", "BAD_DATA", {
  layout: ANY,
  perMesh: ANY,
  elements: /* @__PURE__ */ oneOf("each", "quads", "none"),
  mode: LIST_MODE,
  program: ANY,
  textureUnit: WHOLE,
});

const readDrawOptions = /* @__PURE__ */ optionsReader<PoolDrawOptions>("the draw options", "BAD_DATA", {
  program: ANY,
  ordered: FLAG,
});

/** What one draw reads from the caller. */
class Request {
  readonly options: PoolDrawOptions = {};
  readonly meshes: (Mesh | undefined)[] = [];
}

export class PoolState {
  readonly format: MeshFormat;
  readonly meshes = new MeshesById();
  readonly store: Store;
  readonly drawing: Drawing;
  private readonly requests = new Reusable(() => new Request());
  /** While the pool is busy, only a wrapper around the context could call it. */
  private phase: "idle" | "busy" | "deleted" = "idle";

  constructor(context: Context, given: unknown) {
    const props = readProps(given);
    const program = props.program === undefined ? null : readProgram(props.program);
    const unit = new TextureUnit(context, props.textureUnit);
    this.format = new MeshFormat(props);
    this.store = new Store(context, this.format);
    this.drawing = new Drawing(context, this.format, this.store, unit, program);
  }

  /** Throws unless the pool is idle. Ask at the start of a public call, and again after the caller's code has run. */
  usable(): this {
    if (this.phase === "deleted") failDeleted("MeshPool");
    return this.phase === "idle"
      ? this
      : fail("LIMIT", "the pool is in use, and cannot be called from inside that call.");
  }

  /** Runs work that calls GL. */
  change(work: () => void): void {
    this.usable().phase = "busy";
    try {
      work();
    } finally {
      this.phase = "idle";
    }
  }

  add(data: unknown): number {
    const given = readMesh(this.format, data);
    if (this.format.elements === "each" && !given.indices && given.bytes!.length > 0) {
      fail("BAD_DATA", 'the mesh has no elements. Give them, or make the pool with elements: "none" or "quads".');
    }
    const mesh = new Mesh(given.packer, given.record);
    this.meshes.checkRoom();
    this.change(() => this.store.put(mesh, given));
    return this.meshes.add(mesh);
  }

  update(id: unknown, data: unknown): void {
    const given = readMesh(this.format, data, this.meshes.find(id));
    // A getter in the data may have removed the mesh.
    this.change(() => this.store.put(this.meshes.find(id), given));
  }

  remove(id: unknown): void {
    const mesh = this.meshes.find(id);
    this.change(() => this.store.remove(mesh));
    this.meshes.delete(mesh);
  }

  clear(): void {
    this.change(() => this.store.clear());
    for (const mesh of this.meshes.all) {
      if (!mesh) continue;
      // A draw that is reading its ids may hold the mesh still.
      mesh.bank = undefined;
      this.meshes.delete(mesh);
    }
  }

  draw(ids: unknown, options: unknown): void {
    const request = this.requests.take();
    const { program, ordered = false } = readDrawOptions(options, request.options);
    const meshes = isAbsent(ids) ? this.meshes.all : request.meshes;
    const length = isAbsent(ids) ? meshes.length : this.meshes.findAll(ids, meshes);
    this.usable().phase = "busy";
    try {
      this.drawing.draw(meshes, length, program === undefined ? undefined : readProgram(program), ordered);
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
