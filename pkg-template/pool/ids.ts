// The meshes of a pool by id. Ids are counted up and never used again, so a removed one is known as such.
import { isArray, show } from "../args/inspect.ts";
import { checkLength } from "../args/limits.ts";
import { failWrong, isWhole } from "../args/options.ts";
import { elementType, lengthOf, type Typed } from "../args/typed.ts";
import { fail } from "../error.ts";
import type { Mesh } from "./store.ts";

const MAX_MESHES = 1_000_000;

export class MeshesById extends Map<unknown, Mesh> {
  /** The first id is 1, so that every id is truthy, and a list that was left at 0 is refused. */
  private nextId = 1;

  checkRoom(): void {
    if (this.size === MAX_MESHES) fail("LIMIT", `a pool holds at most ${MAX_MESHES} meshes. Use a second pool.`);
    if (!isWhole(this.nextId)) fail("LIMIT", "the pool has used up its ids. Make a new one.");
  }

  add(mesh: Mesh): number {
    this.set(this.nextId, mesh);
    return this.nextId++;
  }

  /** `row` is the id's place in a list. */
  find(id: unknown, row?: number): Mesh {
    return this.get(id) ?? this.refuse(id, row);
  }

  private refuse(id: unknown, row: number | undefined): never {
    const wasGiven = isWhole(id) && id > 0 && id < this.nextId;
    if (wasGiven) fail("DELETED", `the mesh ${id} was removed. Forget its id.`, undefined, row);
    return fail("BAD_DATA", `${show(id)} is no id of this pool. Pass what add returned.`, undefined, row);
  }

  /** Puts the meshes of a list of ids into `found`, and returns how many. */
  findAll(ids: unknown, found: Mesh[]): number {
    if (!isArray(ids) && !elementType(ids)) failWrong("BAD_DATA", "ids", "an array or a typed array", ids);
    const length = isArray(ids) ? ids.length : lengthOf(ids as Typed);
    checkLength(length);
    for (let at = 0; at < length; at++) found[at] = this.find((ids as Typed)[at], at);
    return length;
  }
}
