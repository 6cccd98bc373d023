// Where the meshes of a pool lie: it places them in banks, and gives room back as the pool empties.
import type { Context } from "../gl/context.ts";
import { tidyUp } from "../gl/insist.ts";
import type { Packer } from "../pack/packer.ts";
import { Bank } from "./bank.ts";
import type { MeshFormat } from "./mesh-format.ts";
import { checkGeometry, type Decoding, type Geometry } from "./mesh.ts";
import { shapeFor, type PageShape } from "./pages.ts";
import { QuadLists } from "./quads.ts";
import { Shelf, type Block } from "./shelf.ts";

/** The pages of a shelf's first bank. Each next one is twice as large, until banks have their full size. */
const FIRST_BANK_PAGES = 128;

/** A shelf that uses less of its pages gives up a bank. It is below a half, so that a new bank does not go at once. */
const LEAST_USE = 0.4;

const NO_GEOMETRY: Geometry = { bytes: /* @__PURE__ */ new Uint8Array(), indices: /* @__PURE__ */ new Uint32Array() };

export class Mesh implements Decoding {
  id = 0;
  /** The range that draws it, in its bank's indices or rows. A draw reads only this object, so it has the bank too. */
  first = 0;
  count = 0;
  bank: Bank | undefined = undefined;
  /** `undefined` while it has no rows. */
  block: Block | undefined = undefined;
  rows = 0;

  constructor(
    public packer: Packer,
    public record: Uint32Array,
  ) {}
}

export class Store {
  readonly quads: QuadLists;
  /** How many meshes have other ranges than the pool's layout. */
  meshesWithOwnRanges = 0;
  private readonly shelves = new Map<PageShape["key"], Shelf>();

  constructor(
    private readonly context: Context,
    private readonly format: MeshFormat,
  ) {
    this.quads = new QuadLists(context);
  }

  banks(): Bank[] {
    return [...this.shelves.values()].flatMap((shelf) => [...shelf.banks.keys()]);
  }

  get byteLength(): number {
    return this.banks().reduce((sum, bank) => sum + bank.byteLength, this.quads.byteLength);
  }

  /** Gives a mesh new contents, and keeps those that are left out. If it throws, the mesh is as it was. */
  put(mesh: Mesh, given: Decoding & Partial<Geometry>): void {
    const { block } = mesh;
    const { packer, record } = given;
    const hadOwnRanges = this.countsAsOwnRanges(mesh);
    const keepsPlace = !given.bytes && !given.indices && record.length === mesh.record.length;
    if (keepsPlace) block?.bank.records.write(block.firstPage, block.pages, record);
    else this.place(mesh, this.completed(mesh, given), record);
    mesh.packer = packer;
    mesh.record = record;
    this.meshesWithOwnRanges += this.countsAsOwnRanges(mesh) - hadOwnRanges;
    if (block && block !== mesh.block) this.release(block);
    if (mesh.bank && mesh.bank.usedPages === mesh.block!.pages) this.absorbSmaller(mesh.bank);
  }

  /** Each bank costs a draw call, so a small shelf moves into its new bank, and keeps just that one. */
  private absorbSmaller(bank: Bank): void {
    const shelf = this.shelfOf(bank.shape);
    const [oldest] = shelf.banks.keys();
    if (oldest.pages < bank.pages && shelf.usedPages <= bank.pages) this.evacuate(shelf, oldest);
  }

  remove(mesh: Mesh): void {
    const { block } = mesh;
    this.meshesWithOwnRanges -= this.countsAsOwnRanges(mesh);
    mesh.block = mesh.bank = undefined;
    mesh.count = 0;
    if (block) this.release(block);
  }

  clear(): void {
    for (const bank of this.banks()) bank.delete();
    this.shelves.clear();
    this.quads.delete();
    this.meshesWithOwnRanges = 0;
  }

  private countsAsOwnRanges({ block, packer }: Mesh): number {
    return Number(block !== undefined && this.format.hasOwnRanges(packer));
  }

  private geometryOf({ block, rows, count }: Mesh): Geometry {
    return block ? block.bank.read(block.firstPage, rows, count) : NO_GEOMETRY;
  }

  private completed(mesh: Mesh, { bytes, indices }: Partial<Geometry>): Geometry {
    const isComplete = bytes && (indices || this.format.elements !== "each");
    const old = isComplete ? NO_GEOMETRY : this.geometryOf(mesh);
    const geometry = { bytes: bytes ?? old.bytes, indices: indices ?? old.indices };
    checkGeometry(this.format, geometry);
    return geometry;
  }

  /** Writes the mesh over itself if it fits there, or else into new pages. It leaves the old block to the caller. */
  private place(mesh: Mesh, geometry: Geometry, record: Uint32Array): void {
    const rows = geometry.bytes.length / this.format.packer.stride;
    if (rows === 0) {
      mesh.block = mesh.bank = undefined;
      mesh.rows = mesh.count = 0;
      return;
    }
    const shape = shapeFor(rows, geometry.indices.length, record.length);
    const pages = Math.ceil(rows / shape.rows);
    const { block } = mesh;
    const fits = block?.pages === pages && block.bank.shape.key === shape.key;
    try {
      this.write(mesh, fits ? block : this.take(mesh, shape, pages), geometry, record);
    } catch (thrown) {
      this.shrink(shape);
      throw thrown;
    }
  }

  private write(mesh: Mesh, block: Block, geometry: Geometry, record: Uint32Array): void {
    const { bank, firstPage } = block;
    const { elements, packer } = this.format;
    const rows = geometry.bytes.length / packer.stride;
    try {
      if (elements === "quads") this.quads.listFor(bank.pages * bank.shape.rows);
      bank.write(firstPage, geometry);
    } catch (thrown) {
      if (block !== mesh.block) this.shelfOf(bank.shape).give(block);
      throw thrown;
    }
    bank.records.write(firstPage, block.pages, record);
    const indicesPerRow = elements === "quads" ? 1.5 : 1;
    mesh.block = block;
    mesh.bank = bank;
    mesh.rows = rows;
    mesh.first = firstPage * (elements === "each" ? bank.shape.indices : bank.shape.rows * indicesPerRow);
    mesh.count = elements === "each" ? geometry.indices.length : rows * indicesPerRow;
  }

  private shelfOf({ key }: PageShape): Shelf {
    return this.shelves.get(key) ?? this.shelves.set(key, new Shelf()).get(key)!;
  }

  /** `newBankPages` is the size of the bank to make if no gap is large enough. */
  private take(mesh: Mesh, shape: PageShape, pages: number, newBankPages?: number): Block {
    const shelf = this.shelfOf(shape);
    const block = shelf.take(pages, mesh);
    if (block) return block;
    const wanted = newBankPages ?? Math.max(shelf.usedPages * 2, FIRST_BANK_PAGES, shelf.usedPages + pages);
    shelf.addBank(new Bank(this.context, this.format, shape, Math.min(wanted, shape.bankPages)));
    return shelf.take(pages, mesh)!;
  }

  private release(block: Block): void {
    const { bank } = block;
    const shelf = this.shelfOf(bank.shape);
    shelf.give(block);
    // One empty bank is kept, so that a mesh which comes and goes does not make and delete a bank each time.
    const isSpare = (other: Bank): boolean => other !== bank && other.usedPages === 0;
    const isSurplus = bank.usedPages === 0 && (bank.shape.bankPages === 1 || [...shelf.banks.keys()].some(isSpare));
    if (isSurplus) this.evacuate(shelf, bank);
    this.shrink(bank.shape);
  }

  /** Gives up the banks that a shelf can do without. */
  private shrink(shape: PageShape): void {
    const shelf = this.shelfOf(shape);
    while (isWasteful(shelf) && this.evacuate(shelf, emptiestOf(shelf)));
    if (shelf.pages === 0) this.shelves.delete(shape.key);
    if (this.shelves.size === 0) this.quads.delete();
  }

  /** Moves a bank's meshes to other banks, and deletes it. Returns false if GL refused or threw. */
  private evacuate(shelf: Shelf, bank: Bank): boolean {
    let pagesLeft = bank.usedPages;
    const move = (mesh: Mesh): void => {
      const { pages } = mesh.block!;
      this.write(mesh, this.take(mesh, bank.shape, pages, pagesLeft), this.geometryOf(mesh), mesh.record);
      pagesLeft -= pages;
    };
    tidyUp(() => shelf.evacuate(bank, move));
    return !shelf.banks.has(bank);
  }
}

const isWasteful = ({ pages, usedPages }: Shelf): boolean =>
  usedPages < pages * LEAST_USE && (pages > FIRST_BANK_PAGES || usedPages === 0);

function emptiestOf({ banks }: Shelf): Bank {
  const useOf = ({ usedPages, pages }: Bank): number => usedPages / pages;
  return [...banks.keys()].reduce((least, bank) => (useOf(bank) < useOf(least) ? bank : least));
}
