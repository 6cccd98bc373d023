// Hands out pages in banks of one shape. It makes no GL call, and its time does not grow with the pool.
import type { Bank } from "./bank.ts";
import type { Mesh } from "./store.ts";

/** Neighbouring pages of one bank. A block with no mesh is a gap, and two gaps never touch. */
export class Block {
  mesh: Mesh | undefined = undefined;
  before: Block | undefined = undefined;
  after: Block | undefined = undefined;
  /** A gap's place in the list of its size. */
  place = 0;

  constructor(
    readonly bank: Bank,
    readonly firstPage: number,
    public pages: number,
  ) {}
}

function link(before: Block, after: Block | undefined): void {
  before.after = after;
  if (after) after.before = before;
}

function merge(before: Block, after: Block): Block {
  before.pages += after.pages;
  link(before, after.after);
  return before;
}

export class Shelf {
  pages = 0;
  usedPages = 0;
  /** The first block of each bank. A merge keeps the earlier of two blocks, so the first one stays. */
  readonly banks = new Map<Bank, Block>();
  /** The gaps of all banks, by their size in pages. */
  private readonly gaps: Block[][] = [];

  addBank(bank: Bank): void {
    const gap = new Block(bank, 0, bank.pages);
    while (this.gaps.length <= bank.pages) this.gaps.push([]);
    this.banks.set(bank, gap);
    this.pages += bank.pages;
    this.list(gap);
  }

  /** Takes the start of the smallest gap that is large enough, if there is one. */
  take(pages: number, mesh: Mesh): Block | undefined {
    let size = pages;
    while (size < this.gaps.length && this.gaps[size].length === 0) size++;
    if (size >= this.gaps.length) return undefined;
    const block = this.unlist(this.gaps[size].at(-1)!);
    if (size > pages) {
      const rest = new Block(block.bank, block.firstPage + pages, size - pages);
      link(rest, block.after);
      link(block, rest);
      this.list(rest);
    }
    block.pages = pages;
    block.mesh = mesh;
    block.bank.usedPages += pages;
    this.usedPages += pages;
    return block;
  }

  /** Makes a gap of the block. */
  give(block: Block): void {
    const { before, after } = block;
    block.mesh = undefined;
    block.bank.usedPages -= block.pages;
    this.usedPages -= block.pages;
    if (after && !after.mesh) merge(block, this.unlist(after));
    this.list(before && !before.mesh ? merge(this.unlist(before), block) : block);
  }

  /** Empties a bank and deletes it. `move` must take other pages for a mesh. If that throws, the bank stays. */
  evacuate(bank: Bank, move: (mesh: Mesh) => void): void {
    const blocks: Block[] = [];
    for (let block = this.banks.get(bank); block; block = block.after) blocks.push(block);
    const gaps = blocks.filter(({ mesh }) => !mesh);
    for (const gap of gaps) this.unlist(gap);
    try {
      for (const { mesh } of blocks) if (mesh) move(mesh);
    } finally {
      for (const gap of gaps) this.list(gap);
      for (const block of blocks) if (block.mesh && block.mesh.block !== block) this.give(block);
    }
    this.unlist(blocks[0]);
    this.banks.delete(bank);
    this.pages -= bank.pages;
    bank.delete();
  }

  private list(gap: Block): void {
    gap.place = this.gaps[gap.pages].push(gap) - 1;
  }

  private unlist(gap: Block): Block {
    const list = this.gaps[gap.pages];
    const last = list.pop()!;
    last.place = gap.place;
    if (last !== gap) list[gap.place] = last;
    return gap;
  }
}
