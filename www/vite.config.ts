import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { manual } from "./manual.ts";

export default defineConfig({
  // A relative base lets the built files be served from any folder.
  base: "./",
  plugins: [manual()],
  // Vite allows one dev server for each cache, and the tests run theirs beside yours.
  cacheDir: process.env.DEMO_CACHE_DIR,
  resolve: { alias: { "vertexpack-convert": fileURLToPath(new URL("../pkg/cli/convert.js", import.meta.url)) } },
  // The library with its WASM, and the bunny, are in one chunk.
  build: { chunkSizeWarningLimit: 1000 },
  // The readers load only for their format, in the worker too.
  worker: { format: "es" },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
});
