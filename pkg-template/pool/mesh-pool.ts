import { attach, Deletable } from "../api/lifetime.ts";
import { isAbsent } from "../args/inspect.ts";
import { contextOf, readProgram } from "../gl/context.ts";
import type { ClosedRow, Numbers } from "../types/data.ts";
import type { MeshPart, Model } from "../types/mesh-file.ts";
import type { CopyOptions, MeshData, MeshPoolProps, MeshUpdate, PoolDrawOptions, PoolValues } from "../types/pool.ts";
import type { LayoutSpec } from "../types/spec.ts";
import { enter, guarded, leave } from "../wasm/calls.ts";
import { PoolState } from "./pool-state.ts";

/** Many meshes of one layout, which come and go, drawn in a few calls. */
export class MeshPool<
  const V extends LayoutSpec = LayoutSpec,
  const M extends LayoutSpec = LayoutSpec,
> extends Deletable {
  /** @internal */
  declare readonly state: PoolState;

  /** It allocates nothing until the first mesh comes. */
  constructor(gl: WebGL2RenderingContext, props: MeshPoolProps<V, M>) {
    super();
    guarded(() => attach<MeshPool<V, M>>(this, "state", new PoolState(contextOf(gl), props)));
  }

  /** @internal Vue leaves an object with a tag unwrapped. */
  get [Symbol.toStringTag](): string {
    return "vertexpack.MeshPool";
  }

  /** How many meshes it holds. */
  get count(): number {
    return this.state.usable().contents.byId.size;
  }

  /** All the GPU bytes that it has allocated. */
  get byteLength(): number {
    return this.state.usable().contents.store.byteLength;
  }

  /** The inputs, and a `decode_NAME()` for each attribute of `layout` and of `perMesh`. No range is in the text. */
  glsl(): string {
    return guarded(() => this.state.usable().format.glsl());
  }

  /** Draws with a new or relinked program from now on. */
  setProgram(program: WebGLProgram | null): this {
    const { drawing } = this.state.usable();
    const checked = isAbsent(program) ? null : readProgram(program);
    guarded(() => this.state.change(() => drawing.setProgram(checked)));
    return this;
  }

  /** Adds a mesh, and returns its id: a whole number from 1 that fits a `Uint32Array`. */
  add<Given>(mesh: MeshData<V, M, Given>): number {
    return guarded(() => this.state.usable().add(mesh));
  }

  /** Adds a mesh with the same rows, which are stored once. Values that are not given are those of `id`. */
  copy(id: number, options?: CopyOptions<M>): number {
    return guarded(() => this.state.usable().copy(id, options));
  }

  /** Adds a mesh for each matrix of each part, and returns their ids. A second call with the model makes copies. */
  addModel(
    model: Pick<Model, "layout" | "vertices" | "elements" | "parts">,
    values?: (part: MeshPart, matrix: number[]) => ClosedRow<M>,
  ): Uint32Array {
    return guarded(() => this.state.usable().addModel(model, values));
  }

  /** Sets some or all values of many meshes, from a row for each id. */
  setValues(ids: Numbers, data: PoolValues<M>): this {
    guarded(() => this.state.usable().setValues(ids, data));
    return this;
  }

  /** Replaces the parts that are given, at any size, and keeps the id. */
  update<Given>(id: number, mesh: MeshUpdate<V, M, Given>): this {
    guarded(() => this.state.usable().update(id, mesh));
    return this;
  }

  /** Removes a mesh. No later mesh gets its id. */
  remove(id: number): this {
    guarded(() => this.state.usable().remove(id));
    return this;
  }

  /** Whether it holds a mesh with this id. */
  has(id: number): boolean {
    return this.state.usable().contents.byId.has(id);
  }

  /** Removes every mesh, and gives all room back. */
  clear(): this {
    guarded(() => this.state.clear());
    return this;
  }

  /** Draws the meshes with these ids, or else all. It makes the program current, and leaves no vertex array bound. */
  draw(ids?: Numbers | null, options?: PoolDrawOptions): this {
    enter();
    try {
      this.state.usable().draw(ids, options);
    } finally {
      leave();
    }
    return this;
  }

  /** Deletes its GL objects. Twice is harmless. */
  delete(): void {
    guarded(() => this.state.delete());
  }
}
