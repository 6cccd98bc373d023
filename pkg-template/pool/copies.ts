// The copies of one bank: their records, and for each body a list of those in view, which one instanced draw reads.
// A list is kept from draw to draw, and only changes are sent, since most of what was in view still is.
import type { Ranges } from "../array/ranges.ts";
import { putRange } from "./bank-ranges.ts";
import type { MeshesById } from "./ids.ts";
import { NO_SLOT, type Body, type Mesh } from "./mesh.ts";
import type { Records } from "./records.ts";

/** The slots grow by this factor. It is small, since records are most of a forest's bytes. */
const GROWTH = 1.125;

/** Room is given back when a smaller share of the slots is in use. */
const LEAST_USE = 0.4;

/** So that a bank's sheet fits every context: it has at most 2,048 by 2,048 texels, and uses half of them at worst. */
export const mostCopies = (texels: number): number => Math.floor(1_400_000 / (texels + 2));

/** The copies of one body. */
class Family {
  size = 0;
  /** In words of the sheet: where its list starts, how long that may get, and how long it is. */
  start = 0;
  room = 0;
  listed = 0;
  /** How many the running draw shows. */
  shown = 0;

  constructor(readonly body: Body) {}
}

const roomFor = ({ size }: Family): number => 1 << (32 - Math.clz32(size - 1));

export class Copies {
  private readonly families = new Map<Body, Family>();
  /** By slot. */
  private meshes: (Mesh | undefined)[] = [];
  private familyAt: (Family | undefined)[] = [];
  /** By slot: the word of the sheet that lists it, or 0. */
  private listedAt = new Int32Array();
  /** By slot: the last draw that showed it. One byte, since a frame's time goes to fetching such lists from memory. */
  private shownIn = new Uint8Array();
  private freeSlots: number[] = [];
  /** The word at which a new list would start. */
  private listsEnd = 0;
  private drawNumber = 1;
  /** The families of the running draw are the first `shownCount`. */
  private shownFamilies: Family[] = [];
  private shownCount = 0;

  constructor(
    private readonly records: Records,
    /** The record of slot 0, which follows those of the pages. */
    readonly firstRecord: number,
    private readonly byId: MeshesById,
  ) {}

  add(mesh: Mesh): void {
    const { body } = mesh;
    const family = this.families.get(body) ?? this.families.set(body, new Family(body)).get(body)!;
    family.size++;
    this.seat(mesh, this.freeSlots.pop() ?? this.meshes.length, family);
    const isOutgrown = family.size > family.room;
    const lacksList = isOutgrown && this.listsEnd + roomFor(family) > this.records.words.length;
    if (mesh.slot >= this.listedAt.length || lacksList) return this.layOut();
    if (isOutgrown) this.newList(family);
    this.records.write(this.firstRecord + mesh.slot, mesh.record);
  }

  remove(mesh: Mesh): void {
    const { slot } = mesh;
    const family = this.familyAt[slot]!;
    if (this.listedAt[slot]) this.unlist(slot, family);
    if (--family.size === 0) this.families.delete(family.body);
    this.meshes[slot] = this.familyAt[slot] = undefined;
    this.freeSlots.push(slot);
    mesh.slot = NO_SLOT;
    if (this.meshes.length - this.freeSlots.length < this.listedAt.length * LEAST_USE) this.layOut();
  }

  bodyAt(slot: number): Body {
    return this.familyAt[slot]!.body;
  }

  private seat(mesh: Mesh, slot: number, family: Family): void {
    this.meshes[slot] = mesh;
    this.familyAt[slot] = family;
    mesh.slot = slot;
    this.byId.locate(mesh);
  }

  /** Sizes the sheet for the copies that there are, and writes them again without gaps. */
  private layOut(): void {
    const { records, firstRecord, families } = this;
    const meshes = this.meshes.filter((mesh) => mesh !== undefined);
    const slots = Math.ceil(meshes.length * GROWTH);
    let listWords = 0;
    for (const family of families.values()) listWords += roomFor(family) * 2;
    records.resize(firstRecord + slots + Math.ceil(listWords / records.startOf(1)), firstRecord);
    this.meshes = [];
    this.familyAt = [];
    this.freeSlots = [];
    this.shownFamilies = [];
    this.listedAt = new Int32Array(slots);
    this.shownIn = new Uint8Array(slots);
    meshes.forEach((mesh, slot) => {
      this.seat(mesh, slot, families.get(mesh.body)!);
      records.write(firstRecord + slot, mesh.record);
    });
    this.listsEnd = records.startOf(firstRecord + slots);
    for (const family of families.values()) {
      family.listed = 0;
      this.newList(family);
    }
  }

  private newList(family: Family): void {
    while (family.listed > 0) this.listedAt[this.slotListedAt(family.start + --family.listed)] = 0;
    family.start = this.listsEnd;
    family.room = roomFor(family);
    this.listsEnd += family.room;
    this.records.setListStart(family.body.block!.firstPage, family.start);
  }

  private slotListedAt(word: number): number {
    return this.records.words[word] - this.firstRecord;
  }

  private list(slot: number, word: number): void {
    this.listedAt[slot] = word;
    this.records.put(word, this.firstRecord + slot);
  }

  /** The last of the list takes its place. */
  private unlist(slot: number, family: Family): void {
    this.list(this.slotListedAt(family.start + --family.listed), this.listedAt[slot]);
    this.listedAt[slot] = 0;
  }

  /** Takes a copy into the running draw. Returns false if it is there already, since a list has each copy once. */
  show(slot: number): boolean {
    const { drawNumber, shownIn } = this;
    if (shownIn[slot] === drawNumber) return false;
    shownIn[slot] = drawNumber;
    const family = this.familyAt[slot]!;
    if (family.shown++ === 0) this.shownFamilies[this.shownCount++] = family;
    if (this.listedAt[slot] === 0) this.list(slot, family.start + family.listed++);
    return true;
  }

  /** Cuts each list down to the copies that were shown, and adds a range for each body to `ranges`. */
  gather(ranges: Ranges): void {
    for (let at = 0; at < this.shownCount; at++) {
      const family = this.shownFamilies[at];
      for (let word = family.start + family.listed - 1; family.listed > family.shown; word--) {
        const slot = this.slotListedAt(word);
        if (this.shownIn[slot] !== this.drawNumber) this.unlist(slot, family);
      }
      putRange(ranges, family.body.first, family.body.count, family.shown);
    }
  }

  endDraw(): void {
    if (this.shownCount === 0) return;
    while (this.shownCount > 0) this.shownFamilies[--this.shownCount].shown = 0;
    if (++this.drawNumber <= 0xff) return;
    this.shownIn.fill(0);
    this.drawNumber = 1;
  }
}
