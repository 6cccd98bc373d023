// Import this before the library's first use, to see its WASM memory.
let memory;

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...args) {
  const instance = new Instance(...args);
  memory ??= Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
  return instance;
};

/** wasm-opt is told that nothing uses this. */
export const lowestKilobyte = () => new Uint8Array(memory.buffer, 0, 1024);

export const wasmBytes = () => memory.buffer.byteLength;
