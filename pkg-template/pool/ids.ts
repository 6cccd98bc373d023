// The meshes of a pool by id. An id has its mesh's place in the low bits, and above them how many meshes have had
// that place. So a removed id is known as such, and a draw finds each mesh with no search.
import { isArray, show } from "../args/inspect.ts";
import { checkLength } from "../args/limits.ts";
import { failWrong, isWhole } from "../args/options.ts";
import { elementType, lengthOf, type Typed } from "../args/typed.ts";
import { fail } from "../error.ts";
import type { Mesh } from "./store.ts";

const MAX_MESHES = 1_000_000;
const PLACES = 2 ** 20;

export class MeshesById {
  size = 0;
  /** By place. Place 0 stays empty, so that every id is truthy, and a list that was left at 0 is refused. */
  readonly all: (Mesh | undefined)[] = [undefined];
  /** By place: the latest id that had it. */
  private readonly latestIds = [-1];
  private readonly freePlaces: number[] = [];

  checkRoom(): void {
    const hasPlace = this.freePlaces.length > 0 || this.all.length < PLACES;
    if (this.size < MAX_MESHES && hasPlace) return;
    fail("LIMIT", `a pool holds ${MAX_MESHES} meshes at once, and has about four billion ids. Use another pool.`);
  }

  add(mesh: Mesh): number {
    const place = this.freePlaces.pop() ?? this.all.length;
    mesh.id = place < this.all.length ? this.latestIds[place] + PLACES : place;
    this.latestIds[place] = mesh.id;
    this.all[place] = mesh;
    this.size++;
    return mesh.id;
  }

  delete({ id }: Mesh): void {
    this.all[id % PLACES] = undefined;
    this.size--;
    if (isWhole(id + PLACES)) this.freePlaces.push(id % PLACES);
  }

  get(id: unknown): Mesh | undefined {
    const mesh = typeof id === "number" ? this.all[id & (PLACES - 1)] : undefined;
    return mesh?.id === id ? mesh : undefined;
  }

  /** `row` is the id's place in a list. */
  find(id: unknown, row?: number): Mesh {
    return this.get(id) ?? this.refuse(id, row);
  }

  private refuse(id: unknown, row: number | undefined): never {
    const wasGiven = isWhole(id) && id <= this.latestIds[id % PLACES];
    if (wasGiven) fail("DELETED", `the mesh ${id} was removed. Forget its id.`, undefined, row);
    return fail("BAD_DATA", `${show(id)} is no id of this pool. Pass what add returned.`, undefined, row);
  }

  /** Puts the meshes of a list of ids into `found`, and returns how many. */
  findAll(ids: unknown, found: (Mesh | undefined)[]): number {
    if (!isArray(ids) && !elementType(ids)) failWrong("BAD_DATA", "ids", "an array or a typed array", ids);
    const length = isArray(ids) ? ids.length : lengthOf(ids as Typed);
    checkLength(length);
    for (let at = 0; at < length; at++) found[at] = this.find((ids as Typed)[at], at);
    return length;
  }
}
