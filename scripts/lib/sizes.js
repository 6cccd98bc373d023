// What a page downloads.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bundled } from "./serve.js";
import { inRoot } from "./shell.js";

export const minifiedEntry = (name = "index") =>
  bundled(inRoot("pkg", `${name}.js`), { minify: true, external: ["meshoptimizer/decoder"] });

export const gzipped = (contents) => gzipSync(contents, { level: 9 }).length;

/** Gzipped bytes. The entries are bundled and minified, with every export kept. */
export async function sizes() {
  return {
    wasm: gzipped(readFileSync(inRoot("pkg", "vertexpack.wasm"))),
    index: gzipped(await minifiedEntry()),
    slim: gzipped(await minifiedEntry("slim")),
    pack: gzipped(await minifiedEntry("pack")),
    load: gzipped(await minifiedEntry("load")),
  };
}

export async function sizesText() {
  const [wasm, index, slim, pack, load] = Object.values(await sizes()).map(
    (bytes) => `${(bytes / 1000).toFixed(1)} kB`,
  );
  return `Gzipped: the WASM ${wasm}, the default entry ${index}, the slim entry ${slim}, the packing entry ${pack}, the loading entry ${load}`;
}
