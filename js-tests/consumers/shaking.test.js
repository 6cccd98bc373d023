// A page pays only for what it imports, in each bundler.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { build } from "vite";
import webpack from "webpack";
import { bundled } from "../../scripts/lib/serve.js";
import { gzipped } from "../../scripts/lib/sizes.js";
import { project } from "./project.js";

/** Gzipped bytes, by what the page imports. If honest code passes one, find what pulled the bytes in, and then raise it. */
const ALARMS = {
  VertexError: 6_000,
  Layout: 121_000,
  "Layout, VertexArray, VertexBuffer, IndexBuffer": 140_400,
};

const folder = project({});
const entry = path.join(folder, "main.js");

const BUNDLERS = {
  esbuild: () => bundled(entry, { minify: true, ignoreAnnotations: false }),
  async Vite() {
    const settings = { write: false, modulePreload: false, rollupOptions: { input: entry } };
    return (await build({ root: folder, configFile: false, logLevel: "silent", build: settings })).output[0].code;
  },
  async webpack() {
    const output = { path: path.join(folder, "dist") };
    await promisify(webpack)({ context: folder, entry, mode: "production", output });
    return readFileSync(path.join(output.path, "main.js"));
  },
};

for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
  test(`${bundler} drops what a page does not import`, async (context) => {
    for (const [names, alarm] of Object.entries(ALARMS)) {
      writeFileSync(entry, `import { ${names} } from "vertexpack";\nglobalThis.used = [${names}];`);
      const bytes = gzipped(await bundle());
      context.diagnostic(`${names}: ${bytes} bytes`);
      assert.ok(bytes <= alarm, `${names} is ${bytes} bytes, over ${alarm}`);
    }
  });
}
