// Buffers of a fixed size, which many meshes share. A pool grows by new banks, so it sends no old data again.
import { IndexBuffer } from "../api/index-buffer.ts";
import { lend } from "../api/lifetime.ts";
import { VertexBuffer } from "../api/vertex-buffer.ts";
import { bytesPerElement, viewAs } from "../args/typed.ts";
import type { PoolArray } from "../array/pool-array.ts";
import { Ranges } from "../array/ranges.ts";
import type { Context } from "../gl/context.ts";
import { VertexStorage } from "../gl/vertex-storage.ts";
import { takeBytes } from "../pack/bytes.ts";
import { indicesOf, typeFor } from "../pack/indices.ts";
import { Copies } from "./copies.ts";
import type { MeshesById } from "./ids.ts";
import type { MeshFormat } from "./mesh-format.ts";
import type { Geometry } from "./mesh.ts";
import type { PageShape } from "./pages.ts";
import { Records } from "./records.ts";

/**
 * With DYNAMIC_DRAW, ANGLE on Direct3D 11 adds a range's lowest index to `gl_VertexID`, so a mesh would read another's
 * record. There this hint costs just what STATIC_DRAW does. On Vulkan it asks for memory that the CPU can map, so an
 * edit needs no staging buffer.
 */
const DYNAMIC_COPY = 0x88ea;

export class Bank {
  usedPages = 0;
  readonly vertices: VertexBuffer;
  /** In a pool where each mesh brings indices. */
  readonly elements: IndexBuffer | undefined;
  readonly records: Records;
  readonly copies: Copies;
  /** Whether the draw that is being gathered has any of its meshes. */
  isWaiting = false;
  /** Those of that draw's meshes which are no copies. */
  readonly ranges = new Ranges();
  /** The slots of that draw's copies which no list can hold are the first `unlistedCount`. */
  readonly unlisted: number[] = [];
  unlistedCount = 0;
  /** Made by the first draw after the pool has got its program. */
  array: PoolArray | undefined = undefined;

  constructor(
    context: Context,
    private readonly format: MeshFormat,
    readonly shape: PageShape,
    readonly pages: number,
    byId: MeshesById,
  ) {
    const { gl } = context;
    this.records = new Records(context, shape.texels, pages);
    this.copies = new Copies(this.records, pages, byId);
    const storage = new VertexStorage(context, {}, format.packer);
    storage.hint = DYNAMIC_COPY;
    storage.reserve(pages * shape.rows);
    this.vertices = lend<VertexBuffer>(VertexBuffer, storage)!;
    if (context.isLive()) storage.upload();
    try {
      const capacity = pages * shape.indices;
      this.elements = capacity > 0 ? new IndexBuffer(gl, { usage: "dynamic", capacity }) : undefined;
    } catch (thrown) {
      this.vertices.delete();
      throw thrown;
    }
  }

  get rows(): number {
    return this.pages * this.shape.rows;
  }

  get byteLength(): number {
    return this.vertices.storage.capacity + (this.elements?.storage.capacity ?? 0) + this.records.words.byteLength;
  }

  /** Puts a body's rows and indices into the pages from `page`. It uses `bytes` up. */
  write(page: number, { bytes, indices }: Geometry): void {
    const { vertices, elements, shape } = this;
    const baseVertex = page * shape.rows;
    const firstIndex = page * shape.indices;
    const end = baseVertex + bytes.length / this.format.packer.stride;
    // The buffers end with the last body, so that room which was never used is never uploaded.
    if (vertices.count < baseVertex) vertices.resize(baseVertex);
    vertices.storage.write(baseVertex * this.format.packer.stride, bytes);
    if (!elements) return;
    if (elements.count < firstIndex) elements.resize(firstIndex);
    const type = typeFor(end, elements.type);
    const list = { bytes: takeBytes(indices.length * bytesPerElement(type)), type, count: indices.length, needed: end };
    const shifted = indicesOf(list);
    for (let at = 0; at < indices.length; at++) shifted[at] = indices[at] + baseVertex;
    elements.storage.writeIndices(firstIndex, list);
  }

  /** A copy of what `write` put into the pages from `page`. */
  read(page: number, rows: number, indexCount: number): Geometry {
    const { vertices, elements, shape } = this;
    const { stride } = this.format.packer;
    const baseVertex = page * shape.rows;
    const bytes = vertices.storage.contents().slice(baseVertex * stride, (baseVertex + rows) * stride);
    if (!elements) return { bytes, indices: new Uint32Array() };
    const all = viewAs(elements.storage.contents(), elements.type);
    const own = all.subarray(page * shape.indices, page * shape.indices + indexCount);
    return { bytes, indices: Uint32Array.from(own, (index) => index - baseVertex) };
  }

  endDraw(): void {
    this.isWaiting = false;
    this.ranges.length = this.unlistedCount = 0;
    this.copies.endDraw();
  }

  dropArray(): void {
    this.array?.delete();
    this.array = undefined;
  }

  delete(): void {
    this.dropArray();
    this.vertices.delete();
    this.elements?.delete();
    this.records.delete();
  }
}
