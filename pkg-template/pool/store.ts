// Where the bodies of a pool lie: it places them in banks, and gives room back as the pool empties.
import type { Context } from "../gl/context.ts";
import { tidyUp } from "../gl/insist.ts";
import { Bank } from "./bank.ts";
import type { MeshesById } from "./ids.ts";
import type { MeshFormat } from "./mesh-format.ts";
import type { Body, Geometry } from "./mesh.ts";
import { orderedShapeFor, pagesFor, shapeFor, type PageShape } from "./pages.ts";
import { QuadLists } from "./quads.ts";
import { freeSlots, seat } from "./seats.ts";
import { Shelf, type Block } from "./shelf.ts";

/** The pages of a shelf's first bank. Each next one is twice as large, until banks have their full size. */
const FIRST_BANK_PAGES = 128;

/** A shelf that uses less of its pages gives up a bank. It is below a half, so that a new bank does not go at once. */
const LEAST_USE = 0.4;

export const NO_GEOMETRY: Geometry = {
  bytes: /* @__PURE__ */ new Uint8Array(),
  indices: /* @__PURE__ */ new Uint32Array(),
};

export function geometryOf({ block, rows, count }: Body): Geometry {
  return block ? block.bank.read(block.firstPage, rows, count) : NO_GEOMETRY;
}

export class Store {
  readonly quads: QuadLists;
  private readonly shelves = new Map<PageShape["key"], Shelf>();

  constructor(
    private readonly context: Context,
    private readonly format: MeshFormat,
    private readonly byId: MeshesById,
  ) {
    this.quads = new QuadLists(context);
  }

  banks(): Bank[] {
    return [...this.shelves.values()].flatMap((shelf) => [...shelf.banks.keys()]);
  }

  get byteLength(): number {
    return this.banks().reduce((sum, bank) => sum + bank.byteLength, this.quads.byteLength);
  }

  /**
   * Writes a body over itself if it fits there, or else into new pages. If it throws, the body is as it was.
   * The caller seats the body's mesh, and then releases the old block.
   */
  place(body: Body, geometry: Geometry, recordWords: number): void {
    const { packer, isOrdered, mostTexels, elements } = this.format;
    const rows = geometry.bytes.length / packer.stride;
    const indices = geometry.indices.length;
    if (rows === 0) {
      body.block = undefined;
      body.rows = body.count = 0;
      return;
    }
    const shape = isOrdered
      ? orderedShapeFor(rows, indices, mostTexels, elements === "each")
      : shapeFor(rows, indices, recordWords);
    const pages = pagesFor(shape, rows, indices);
    const { block } = body;
    const fits = block?.pages === pages && block.bank.shape.key === shape.key;
    try {
      this.write(body, fits ? block : this.take(body, shape, pages), geometry);
    } catch (thrown) {
      this.shrink(shape);
      throw thrown;
    }
  }

  /** Each bank costs a draw call, so a small shelf moves into the new bank that `body` opened, and keeps just that. */
  absorbSmaller({ block }: Body): void {
    if (!block || block.bank.usedPages !== block.pages) return;
    const { bank } = block;
    const shelf = this.shelfOf(bank.shape);
    const [oldest] = shelf.banks.keys();
    const isWorthIt = oldest.pages < bank.pages || (this.format.isOrdered && oldest !== bank);
    if (isWorthIt && shelf.usedPages <= bank.pages) this.evacuate(shelf, oldest);
  }

  release(block: Block): void {
    const { bank } = block;
    const shelf = this.shelfOf(bank.shape);
    shelf.give(block);
    // One empty bank is kept, so that a mesh which comes and goes does not make and delete a bank each time.
    const isSpare = (other: Bank): boolean => other !== bank && other.usedPages === 0;
    const isSurplus = bank.usedPages === 0 && (bank.shape.bankPages === 1 || [...shelf.banks.keys()].some(isSpare));
    if (isSurplus) this.evacuate(shelf, bank);
    this.shrink(bank.shape);
  }

  clear(): void {
    for (const bank of this.banks()) bank.delete();
    this.shelves.clear();
    this.quads.delete();
  }

  private write(body: Body, block: Block, geometry: Geometry): void {
    const { bank, firstPage } = block;
    const { elements, packer } = this.format;
    const rows = geometry.bytes.length / packer.stride;
    try {
      if (elements === "quads") this.quads.listFor(bank.rows);
      bank.write(firstPage, geometry);
    } catch (thrown) {
      if (block !== body.block) this.shelfOf(bank.shape).give(block);
      throw thrown;
    }
    freeSlots(body);
    bank.records.linkPages(firstPage, block.pages);
    const indicesPerRow = elements === "quads" ? 1.5 : 1;
    body.block = block;
    body.rows = rows;
    body.first = firstPage * (elements === "each" ? bank.shape.indices : bank.shape.rows * indicesPerRow);
    body.count = elements === "each" ? geometry.indices.length : rows * indicesPerRow;
  }

  private shelfOf({ key }: PageShape): Shelf {
    return this.shelves.get(key) ?? this.shelves.set(key, new Shelf()).get(key)!;
  }

  /** `newBankPages` is the size of the bank to make if no gap is large enough. */
  private take(body: Body, shape: PageShape, pages: number, newBankPages?: number): Block {
    const shelf = this.shelfOf(shape);
    const block = shelf.take(pages, body);
    if (block) return block;
    const wanted = newBankPages ?? Math.max(shelf.usedPages * 2, FIRST_BANK_PAGES, shelf.usedPages + pages);
    shelf.addBank(new Bank(this.context, this.format, shape, Math.min(wanted, shape.bankPages), this.byId));
    return shelf.take(pages, body)!;
  }

  /** Gives up the banks that a shelf can do without. */
  private shrink(shape: PageShape): void {
    const shelf = this.shelfOf(shape);
    while (isWasteful(shelf) && this.evacuate(shelf, emptiestOf(shelf)));
    if (shelf.pages === 0) this.shelves.delete(shape.key);
  }

  /** Moves a bank's bodies to other banks, and deletes it. Returns false if GL refused or threw. */
  private evacuate(shelf: Shelf, bank: Bank): boolean {
    let pagesLeft = bank.usedPages;
    const move = (body: Body): void => {
      const { pages } = body.block!;
      this.write(body, this.take(body, bank.shape, pages, pagesLeft), geometryOf(body));
      for (const mesh of body.meshes) seat(mesh, this.byId);
      pagesLeft -= pages;
    };
    tidyUp(() => shelf.evacuate(bank, move));
    if (this.format.elements === "quads") tidyUp(() => this.quads.fitTo(this.banks()));
    return !shelf.banks.has(bank);
  }
}

const isWasteful = ({ pages, usedPages }: Shelf): boolean =>
  usedPages < pages * LEAST_USE && (pages > FIRST_BANK_PAGES || usedPages === 0);

function emptiestOf({ banks }: Shelf): Bank {
  const useOf = ({ usedPages, pages }: Bank): number => usedPages / pages;
  return [...banks.keys()].reduce((least, bank) => (useOf(bank) < useOf(least) ? bank : least));
}
