// vertexpack/load in each bundler, with and without its optional peer.
import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { build } from "vite";
import webpack from "webpack";
import { inRoot } from "../../scripts/lib/shell.js";
import { project, succeed } from "./project.js";

const MAIN = `import { fetchModel } from "vertexpack/load";
  const fetch = async (file) => new Response(globalThis.readFile(file));
  const outcome = (file) => fetchModel(file, { fetch }).then(({ vertices }) => vertices.length, ({ code, message }) => code + message);
  Promise.all(globalThis.files.map(outcome)).then((outcomes) => console.log(JSON.stringify(outcomes)));`;

const RUN = `globalThis.readFile = require("node:fs").readFileSync;
  globalThis.files = ${JSON.stringify(["plain", "compressed"].map((name) => inRoot("js-tests", "fixtures", "mesh-v1", `${name}.mesh.json`)))};
  globalThis.self = globalThis;
  require(process.argv[2]);`;

/** Each writes one script, so that Node can run it. */
const BUNDLERS = {
  esbuild: (entry, outdir) => esbuild.build({ entryPoints: [entry], outdir, bundle: true, logLevel: "silent" }),
  Vite(entry, outDir) {
    const settings = { outDir, lib: { entry, formats: ["iife"], name: "page" } };
    return build({ root: path.dirname(entry), configFile: false, logLevel: "silent", build: settings });
  },
  async webpack(entry, folder) {
    const plugins = [new webpack.optimize.LimitChunkCountPlugin({ maxChunks: 1 })];
    const stats = await promisify(webpack)({
      context: path.dirname(entry),
      entry,
      mode: "production",
      plugins,
      output: { path: folder },
    });
    assert.deepEqual(stats.toJson().errors, []);
  },
};

for (const hasPeer of [false, true]) {
  const folder = project({ "main.mjs": MAIN, "run.cjs": RUN });
  if (hasPeer)
    symlinkSync(
      inRoot("node_modules", "meshoptimizer"),
      path.join(folder, "node_modules", "meshoptimizer"),
      "junction",
    );
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    test(`${name} bundles it ${hasPeer ? "with" : "without"} meshoptimizer`, async () => {
      const output = path.join(folder, name);
      await bundle(path.join(folder, "main.mjs"), output);
      const { stdout } = succeed(folder, process.execPath, ["run.cjs", path.join(output, readdirSync(output)[0])]);
      const [plain, compressed] = JSON.parse(stdout);
      assert.equal(plain, 60);
      assert.match(`${compressed}`, hasPeer ? /^60$/ : /^NOT_READY.*meshoptimizer did not load/);
    });
  }
}
