// Where one attribute's numbers come from.

/** As `Staged::source` in src/js/scratch.rs reads them. A stored format adds its id to `STORED`. */
export const DOUBLES = 0;
export const SINGLES = 1;
export const OWN_CODES = 2;
export const STORED = 3;

/** Where the caller's numbers gather, before they go to WASM memory. It holds `CHUNK_VALUES` of src/pack, padded. */
export const STAGING = /* @__PURE__ */ new Float64Array(16384 + 256 * 2);

/** The room that a source takes there. Each starts at a multiple of 16 bytes. */
export const stagedLength = (rows: number, width: number): number => (rows * width + 1) & ~1;

/** Reads rows `first` to `end` into `STAGING` from `at`. It may run the caller's code. */
export type Read = (first: number, end: number, at: number) => void;

/** Copies rows `first` to `end` to an address in WASM memory. It runs none of the caller's code. */
export type Copy = (first: number, end: number, address: number) => void;

export interface Source {
  encoding: number;
  /** Numbers a row. */
  width: number;
  rowBytes: number;
  count: number;
  /** A source with neither `read` nor `copy` is read along with the one before it, or has no numbers. */
  read: Read | undefined;
  copy: Copy | undefined;
}

export function reading(width: number, count: number, read: Read | undefined): Source {
  return { encoding: DOUBLES, width, rowBytes: width * 8, count, read, copy: undefined };
}

export function copying(encoding: number, width: number, rowBytes: number, count: number, copy: Copy): Source {
  return { encoding, width, rowBytes, count, read: undefined, copy };
}
