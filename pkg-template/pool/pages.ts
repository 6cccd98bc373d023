// How many pages a body takes, and of what shape. The shader finds a row's mesh by the row's page.

/** What one page holds. All pages of a bank have one shape. */
export interface PageShape {
  rows: number;
  indices: number;
  /** Of its record. */
  texels: number;
  /** The most pages of a bank, or 1 for a mesh that has a bank to itself. */
  bankPages: number;
  /** Equal for shapes whose meshes can share a bank. */
  key: number | string;
}

export const PAGE_SHIFT = 5;
const PAGE_ROWS = 1 << PAGE_SHIFT;

/** So a bank has under 65,535 rows, and 16-bit indices. Every context also has textures that high. */
const MOST_BANK_PAGES = 2047;
const MOST_BANK_INDICES = 1 << 20;

/** Quads fill the smallest size. Each next size is at most half as much again: 48, 72, 96, 144, 192 and so on. */
function indicesPerPage(needed: number): number {
  let size = PAGE_ROWS * 1.5;
  while (size * 1.5 < needed) size *= 2;
  return size >= needed ? size : size * 1.5;
}

export function shapeFor(rows: number, indices: number, recordWords: number): PageShape {
  const pages = Math.ceil(rows / PAGE_ROWS);
  const texels = Math.ceil(recordWords / 4);
  const perPage = indices && indicesPerPage(indices / pages);
  const bankPages = Math.min(MOST_BANK_PAGES, Math.floor(MOST_BANK_INDICES / perPage));
  // A larger mesh would leave gaps that few others fit.
  const sharesBank = pages * 4 <= bankPages;
  return sharesBank
    ? { rows: PAGE_ROWS, indices: perPage, texels, bankPages, key: texels * MOST_BANK_INDICES + perPage }
    : { rows, indices, texels, bankPages: 1, key: `${rows} ${indices} ${texels}` };
}

/** Between what quads need, 48, and what a dense grid needs, 192. So neither wastes more than half of its room. */
const ORDERED_PAGE_INDICES = PAGE_ROWS * 3;

/** A record has 16 bits for a page, and the pages' records take at most a quarter of the sheet's sure room. */
const mostOrderedPages = (texels: number): number => Math.min(0xffff, Math.floor(500_000 / texels));

/** In an ordered pool each change of bank costs a draw, so all bodies have one shape, in banks as large as can be. */
export function orderedShapeFor(rows: number, indices: number, texels: number, hasIndices: boolean): PageShape {
  const perPage = hasIndices ? ORDERED_PAGE_INDICES : 0;
  const shape = { rows: PAGE_ROWS, indices: perPage, texels, bankPages: mostOrderedPages(texels), key: "ordered" };
  return pagesFor(shape, rows, indices) <= shape.bankPages ? shape : shapeFor(rows, indices, texels * 4);
}

export const pagesFor = (shape: PageShape, rows: number, indices: number): number =>
  Math.max(Math.ceil(rows / shape.rows), indices && Math.ceil(indices / shape.indices));
