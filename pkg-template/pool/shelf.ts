// Hands out pages in banks of one shape. It makes no GL call, and its time does not grow with the pool.
import type { Bank } from "./bank.ts";
import type { Body } from "./mesh.ts";

/** Neighbouring pages of one bank. A block with no body is a gap, and two gaps never touch. */
export class Block {
  body: Body | undefined = undefined;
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

/** Gaps of this many pages or more share one list, so that a search passes few empty lists. */
const LARGE_GAP = 2047;

const listOf = (pages: number): number => Math.min(pages, LARGE_GAP);

export class Shelf {
  pages = 0;
  usedPages = 0;
  /** The first block of each bank. A merge keeps the earlier of two blocks, so the first one stays. */
  readonly banks = new Map<Bank, Block>();
  /** The gaps of all banks, by their size in pages. */
  private readonly gaps: Block[][] = [];

  addBank(bank: Bank): void {
    const gap = new Block(bank, 0, bank.pages);
    while (this.gaps.length <= listOf(bank.pages)) this.gaps.push([]);
    this.banks.set(bank, gap);
    this.pages += bank.pages;
    this.list(gap);
  }

  /** Takes the start of the smallest gap that is large enough, if there is one. */
  take(pages: number, body: Body): Block | undefined {
    let size = listOf(pages);
    while (size < this.gaps.length && this.gaps[size].length === 0) size++;
    const block = size < pages ? this.gaps[size]?.find((gap) => gap.pages >= pages) : this.gaps[size]?.at(-1);
    if (!block) return undefined;
    this.unlist(block);
    if (block.pages > pages) {
      const rest = new Block(block.bank, block.firstPage + pages, block.pages - pages);
      link(rest, block.after);
      link(block, rest);
      this.list(rest);
    }
    block.pages = pages;
    block.body = body;
    block.bank.usedPages += pages;
    this.usedPages += pages;
    return block;
  }

  /** Makes a gap of the block. */
  give(block: Block): void {
    const { before, after } = block;
    block.body = undefined;
    block.bank.usedPages -= block.pages;
    this.usedPages -= block.pages;
    if (after && !after.body) merge(block, this.unlist(after));
    this.list(before && !before.body ? merge(this.unlist(before), block) : block);
  }

  /** Empties a bank and deletes it. `move` must take other pages for a body. If that throws, the bank stays. */
  evacuate(bank: Bank, move: (body: Body) => void): void {
    const blocks: Block[] = [];
    for (let block = this.banks.get(bank); block; block = block.after) blocks.push(block);
    const gaps = blocks.filter(({ body }) => !body);
    for (const gap of gaps) this.unlist(gap);
    try {
      for (const { body } of blocks) if (body) move(body);
    } finally {
      for (const gap of gaps) this.list(gap);
      for (const block of blocks) if (block.body && block.body.block !== block) this.give(block);
    }
    this.unlist(blocks[0]);
    this.banks.delete(bank);
    this.pages -= bank.pages;
    bank.delete();
  }

  private list(gap: Block): void {
    gap.place = this.gaps[listOf(gap.pages)].push(gap) - 1;
  }

  private unlist(gap: Block): Block {
    const list = this.gaps[listOf(gap.pages)];
    const last = list.pop()!;
    last.place = gap.place;
    if (last !== gap) list[gap.place] = last;
    return gap;
  }
}
