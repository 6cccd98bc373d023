// Views of WASM memory. None may be kept across the caller's code, which can grow it.
import { inputAddress } from "vertexpack:core";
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
    bytes: new Uint8Array(buffer),
    words: new Uint32Array(buffer),
    doubles: new Float64Array(buffer),
    view: new DataView(buffer),
    /** By GL type, counted from `BYTE`. */
    byType,
  };
}

let memory: WebAssembly.Memory;
let views: ReturnType<typeof viewsOf>;

export function useMemory(own: WebAssembly.Memory): void {
  memory = own;
  views = viewsOf(memory.buffer);
}

export function heap(): ReturnType<typeof viewsOf> {
  if (views.bytes.length === 0) useMemory(memory);
  return views;
}

/** Up to here, a loop is cheaper than making a view. */
export const FEW_ITEMS = 40;

export function copyOut(address: number, length: number, target: Uint8Array, offset: number): void {
  const { bytes } = heap();
  if (length > FEW_ITEMS) target.set(new Uint8Array(views.buffer, address, length), offset);
  else for (let at = 0; at < length; at++) target[offset + at] = bytes[address + at];
}
