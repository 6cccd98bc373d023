// Views of WASM memory. None may be kept across the caller's code, which can grow it.

function viewsOf(buffer: ArrayBufferLike) {
  return {
    bytes: new Uint8Array(buffer),
    words: new Uint32Array(buffer),
    doubles: new Float64Array(buffer),
    view: new DataView(buffer),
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
