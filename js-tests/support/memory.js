// Import this before the library's first use, to see its WASM memory.
let memory;

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...args) {
  const instance = new Instance(...args);
  memory ??= Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
  return instance;
};

export const wasmBytes = () => memory.buffer.byteLength;
