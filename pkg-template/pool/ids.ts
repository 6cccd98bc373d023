// The meshes of a pool by id. An id has its mesh's place in the low bits, and above them how many meshes have had
// that place. So a removed id is known as such, and a draw finds each mesh with no search.
import { isArray, show } from "../args/inspect.ts";
import { checkLength } from "../args/limits.ts";
import { failWrong, isWhole } from "../args/options.ts";
import { elementType, lengthOf, type Typed } from "../args/typed.ts";
import { fail } from "../error.ts";
import type { Bank } from "./bank.ts";
import type { Mesh } from "./mesh.ts";

const MAX_MESHES = 1_000_000;
const PLACES = 2 ** 20;

/** The numbers of one place in `MeshesById.table`. */
export const ID = 0;
export const FIRST = 1;
export const COUNT = 2;
export const SLOT = 3;
export const ENTRY = 4;

export const placeOf = (id: number): number => id & (PLACES - 1);

function withRoom(numbers: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= numbers.length) return numbers;
  const grown = new Int32Array(length * 2);
  grown.set(numbers);
  return grown;
}

/** Ids, as 32 bits each. A mesh may have been removed since its id was listed. */
export class IdList {
  ids = new Int32Array();
  length = 0;
}

export class MeshesById {
  size = 0;
  /** By place: all that a draw reads of a mesh, side by side. Following an object for each id is far slower. */
  table = Int32Array.of(1, 0, 0, 0);
  /** By place. */
  readonly banks: (Bank | undefined)[] = [undefined];
  /** By place. Place 0 stays empty and no id matches its entry, so that a list which was left at 0 is refused. */
  private readonly meshes: (Mesh | undefined)[] = [undefined];
  /** By place: the latest id that had it. */
  private readonly latestIds = [-1];
  private readonly freePlaces: number[] = [];
  private readonly added = new IdList();

  checkRoom(): void {
    const hasPlace = this.freePlaces.length > 0 || this.meshes.length < PLACES;
    if (this.size < MAX_MESHES && hasPlace) return;
    fail("LIMIT", `a pool holds ${MAX_MESHES} meshes at once, and has about four billion ids. Use another pool.`);
  }

  add(mesh: Mesh): number {
    const { added } = this;
    if (added.length > this.size * 2) this.inOrderOfAdding();
    const place = this.freePlaces.pop() ?? this.meshes.length;
    mesh.id = place < this.meshes.length ? this.latestIds[place] + PLACES : place;
    this.latestIds[place] = mesh.id;
    this.meshes[place] = mesh;
    this.table = withRoom(this.table, (place + 1) * ENTRY);
    this.table[place * ENTRY + ID] = mesh.id;
    this.locate(mesh);
    added.ids = withRoom(added.ids, added.length + 1);
    added.ids[added.length++] = mesh.id;
    this.size++;
    return mesh.id;
  }

  /** Takes note of where a mesh now lies, if it has its id. */
  locate({ id, body, slot }: Mesh): void {
    if (id === 0) return;
    const place = placeOf(id);
    this.banks[place] = body.block?.bank;
    this.table[place * ENTRY + FIRST] = body.first;
    this.table[place * ENTRY + COUNT] = body.count;
    this.table[place * ENTRY + SLOT] = slot;
  }

  delete({ id }: Mesh): void {
    const place = placeOf(id);
    this.meshes[place] = this.banks[place] = undefined;
    this.table[place * ENTRY + ID] = 0;
    this.size--;
    if (isWhole(id + PLACES)) this.freePlaces.push(place);
  }

  clear(): void {
    for (const mesh of this.meshes) if (mesh) this.delete(mesh);
  }

  has(id: unknown): id is number {
    return typeof id === "number" && id >>> 0 === id && this.table[placeOf(id) * ENTRY + ID] === (id | 0);
  }

  /** The mesh of an id of an `IdList`, unless it has been removed. */
  listed(id: number): Mesh | undefined {
    return this.table[placeOf(id) * ENTRY + ID] === id ? this.meshes[placeOf(id)] : undefined;
  }

  find(id: unknown): Mesh {
    return this.has(id) ? this.meshes[placeOf(id)]! : this.refuse(id);
  }

  /** `row` is the id's place in a list. */
  private refuse(id: unknown, row?: number): never {
    const wasGiven = isWhole(id) && id <= this.latestIds[id % PLACES];
    if (wasGiven) fail("DELETED", `the mesh ${id} was removed. Forget its id.`, undefined, row);
    return fail("BAD_DATA", `${show(id)} is no id of this pool. Pass what add returned.`, undefined, row);
  }

  /** Checks the caller's list of ids, and copies it. */
  read(given: unknown, list: IdList): IdList {
    if (!isArray(given) && !elementType(given)) failWrong("BAD_DATA", "ids", "an array or a typed array", given);
    const length = isArray(given) ? given.length : lengthOf(given as Typed);
    checkLength(length);
    const ids = (list.ids = withRoom(list.ids, length));
    for (let at = 0; at < length; at++) {
      const id: unknown = (given as Typed)[at];
      if (!this.has(id)) this.refuse(id, at);
      ids[at] = id;
    }
    list.length = length;
    return list;
  }

  inOrderOfAdding(): IdList {
    const { added } = this;
    if (added.length === this.size) return added;
    let kept = 0;
    for (let at = 0; at < added.length; at++) if (this.listed(added.ids[at])) added.ids[kept++] = added.ids[at];
    added.length = kept;
    return added;
  }
}
