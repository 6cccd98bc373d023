// The meshes of a pool, and the bodies that they have alone or share. An edit that throws changes nothing.
import { fail } from "../error.ts";
import type { Context } from "../gl/context.ts";
import { mostCopies } from "./copies.ts";
import { MeshesById } from "./ids.ts";
import type { MeshFormat } from "./mesh-format.ts";
import { Body, Mesh, type Decoding, type Geometry } from "./mesh.ts";
import { checkGeometry } from "./read-mesh.ts";
import { freeSlot, seat } from "./seats.ts";
import { geometryOf, NO_GEOMETRY, Store } from "./store.ts";

export class Contents {
  readonly byId = new MeshesById();
  readonly store: Store;
  /** How many meshes have other ranges than the pool's layout. */
  meshesWithOwnRanges = 0;
  /** How many meshes share their body. */
  private copyCount = 0;

  constructor(
    context: Context,
    private readonly format: MeshFormat,
  ) {
    this.store = new Store(context, format, this.byId);
  }

  add(given: Decoding & Partial<Geometry>): Mesh {
    const body = new Body();
    this.byId.checkRoom();
    this.store.place(body, this.completed(body, given), given.record.length);
    const mesh = this.addTo(body, given);
    this.store.absorbSmaller(body);
    return mesh;
  }

  copy(body: Body, decoding: Decoding): Mesh {
    const most = mostCopies(this.format.mostTexels);
    const count = this.copyCount + (body.meshes.length === 1 ? 2 : 1);
    if (count > most) fail("LIMIT", `with its values and ranges, this pool holds ${most} copies. Use another pool.`);
    this.byId.checkRoom();
    this.copyCount = count;
    return this.addTo(body, decoding);
  }

  private addTo(body: Body, { packer, record }: Decoding): Mesh {
    const mesh = new Mesh(packer, record, body);
    mesh.join(body);
    if (body.meshes.length === 2) seat(body.meshes[0], this.byId);
    seat(mesh, this.byId);
    this.byId.add(mesh);
    this.meshesWithOwnRanges += this.countsAsOwnRanges(mesh);
    return mesh;
  }

  /** Keeps what is left out. A copy that gets other rows gets a body of its own. */
  update(mesh: Mesh, given: Decoding & Partial<Geometry>): void {
    const old = mesh.body;
    const { block } = old;
    const hadOwnRanges = this.countsAsOwnRanges(mesh);
    const keepsPlace = !given.bytes && !given.indices && given.record.length === mesh.record.length;
    const body = keepsPlace || old.meshes.length === 1 ? old : new Body();
    if (!keepsPlace) {
      this.store.place(body, this.completed(old, given), given.record.length);
      body.revision++;
    }
    if (body !== old) {
      this.leaveBody(mesh);
      mesh.join(body);
    }
    mesh.packer = given.packer;
    mesh.record = given.record;
    seat(mesh, this.byId);
    this.meshesWithOwnRanges += this.countsAsOwnRanges(mesh) - hadOwnRanges;
    if (block && block !== old.block) this.store.release(block);
    if (!keepsPlace) this.store.absorbSmaller(body);
  }

  remove(mesh: Mesh): void {
    const { block, meshes } = mesh.body;
    this.meshesWithOwnRanges -= this.countsAsOwnRanges(mesh);
    this.leaveBody(mesh);
    this.byId.delete(mesh);
    if (block && meshes.length === 0) this.store.release(block);
  }

  clear(): void {
    this.store.clear();
    this.byId.clear();
    this.meshesWithOwnRanges = this.copyCount = 0;
  }

  private leaveBody(mesh: Mesh): void {
    const { meshes } = mesh.body;
    freeSlot(mesh);
    mesh.leaveBody();
    if (meshes.length > 0) this.copyCount -= meshes.length === 1 ? 2 : 1;
    if (meshes.length === 1) seat(meshes[0], this.byId);
  }

  private countsAsOwnRanges({ body, packer }: Mesh): number {
    return Number(body.block !== undefined && this.format.hasOwnRanges(packer));
  }

  private completed(body: Body, { bytes, indices }: Partial<Geometry>): Geometry {
    const isComplete = bytes && (indices || this.format.elements !== "each");
    const old = isComplete ? NO_GEOMETRY : geometryOf(body);
    const geometry = { bytes: bytes ?? old.bytes, indices: indices ?? old.indices };
    checkGeometry(this.format, geometry);
    return geometry;
  }
}
