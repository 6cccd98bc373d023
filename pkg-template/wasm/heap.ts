// Views of WASM memory. None may be kept across the caller's code, which can grow it.
import { chunkValues, inputAddress, landingAddress, runsAddress } from "vertexpack:core";
import { BYTE, constructorOf, DOUBLE, FLOAT, type Typed } from "../args/typed.ts";

function viewsOf(buffer: ArrayBufferLike) {
  const byType = new Array<Typed>(DOUBLE - BYTE + 1);
  for (const type of [BYTE, BYTE + 1, BYTE + 2, BYTE + 3, BYTE + 4, BYTE + 5, FLOAT, DOUBLE]) {
    const View = constructorOf(type);
    byType[type - BYTE] = new View(buffer, 0, buffer.byteLength / View.BYTES_PER_ELEMENT);
  }
  return {
    buffer,
    /** The address to which data is copied for a kernel. */
    input: inputAddress(),
    /** Where values go that `restride` then moves to the input, and how many bytes fit there. */
    landing: landingAddress(),
    landingBytes: chunkValues() * 4,
    /** Three words for each attribute of a chunk: see `RunHeader` in src/wasm/exports/scratch.rs. */
    runs: new Int32Array(buffer, runsAddress()),
    bytes: new Uint8Array(buffer),
    doubles: new Float64Array(buffer),
    /** By GL type, counted from `BYTE`. */
    byType,
  };
}

let memory: WebAssembly.Memory;
let views: ReturnType<typeof viewsOf>;

export function useMemory(started: WebAssembly.Memory): void {
  memory = started;
  views = viewsOf(memory.buffer);
}

export function heap(): ReturnType<typeof viewsOf> {
  if (views.bytes.length === 0) useMemory(memory);
  return views;
}

/** Making a view costs more than copying a few rows, and frames ask for the same ones again. */
const RECENT = 128;
const recentViews = new Array<Uint8Array<ArrayBuffer> | undefined>(RECENT);
const recentAddresses = new Int32Array(RECENT);

let latestView: Uint8Array | undefined;

/** A view of the scratch area. Its bytes last until the library's next use of that. */
export function scratchAt(address: number, length: number): Uint8Array<ArrayBuffer> {
  const place = (length ^ (length >> 7) ^ (address >> 9)) & (RECENT - 1);
  let view = recentViews[place];
  // One whose memory has grown has a length of 0.
  if (view === undefined || length === 0 || view.length !== length || recentAddresses[place] !== address) {
    view = recentViews[place] = new Uint8Array(heap().buffer as ArrayBuffer, address, length);
    recentAddresses[place] = address;
  }
  return (latestView = view);
}

/** For bytes that are still valid, and so came from the latest `scratchAt` if from any. */
export const isScratch = (bytes: Uint8Array): boolean => bytes === latestView;
