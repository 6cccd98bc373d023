// From pkg-template and build/ to pkg/.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { generateDtsBundle } from "dts-bundle-generator";
import { build } from "esbuild";
import ts from "typescript";
import { withDroppableClasses } from "./droppable.js";
import { embed } from "./embed.js";
import { licencesText } from "./licences.js";
import { inRoot } from "./shell.js";

/** See pkg-template/data/gather.ts. The first is the common one. */
const GATHER_COPIES = 13;

function gathers() {
  const copies = [...Array(GATHER_COPIES).keys()];
  const imports = copies.map((copy) => `import { gatherer as gather${copy} } from "./data/gather.ts?${copy}";`);
  return `${imports.join("\n")}\nexport const GATHERERS = [${copies.map((copy) => `gather${copy}`)}];`;
}

/** Resolves the `vertexpack:` modules. */
function generatedModules(binary, wasm) {
  const files = { core: `build/${binary}/core_bg.js`, link: `build/${binary}/link.js` };
  const texts = { binary: embed(wasm), gathers: gathers() };
  return {
    name: "generated",
    setup(bundler) {
      bundler.onResolve({ filter: /^vertexpack:/ }, ({ path }) => {
        const name = path.split(":")[1];
        return name in files ? { path: inRoot(files[name]) } : { path: name, namespace: "generated" };
      });
      bundler.onLoad({ filter: /^/, namespace: "generated" }, ({ path }) => ({
        contents: texts[path],
        resolveDir: inRoot("pkg-template"),
      }));
    },
  };
}

/** As Rust's feature `gl` does for the binary, this leaves out of source or typings each member tagged `@needsGl`. */
const withoutGlMembers = (text) => text.replace(/^ *\t?\/\*\*.* @needsGl \*\/\n(.*;|.*\{\n.*\n *\})\n/gm, "");

const PACKING_ONLY = {
  name: "packing only",
  setup(bundler) {
    bundler.onLoad({ filter: /api.layout\.ts$/ }, ({ path }) => ({
      contents: withoutGlMembers(readFileSync(path, "utf8").replaceAll("\r", "")),
      loader: "ts",
    }));
  },
};

export const ENTRIES = {
  index: { source: "index", binary: "full", embeds: true },
  slim: { source: "index", binary: "full", embeds: false },
  pack: { source: "pack", binary: "pack", embeds: true },
};

export function bundleEntry({ source, binary, embeds }, options) {
  const wasm = embeds ? readFileSync(inRoot("build", binary, "core.wasm")) : new Uint8Array();
  return build({
    absWorkingDir: inRoot(),
    entryPoints: [`pkg-template/${source}.ts`],
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    minifySyntax: true,
    plugins: [generatedModules(binary, wasm), ...(binary === "pack" ? [PACKING_ONLY] : [])],
    ...options,
  });
}

async function bundleEntries() {
  for (const [name, entry] of Object.entries(ENTRIES)) {
    const { outputFiles } = await bundleEntry(entry, { write: false });
    writeFileSync(inRoot("pkg", `${name}.js`), withDroppableClasses(outputFiles[0].text));
    // On "node", CommonJS output names its exports for Node's `import`.
    await bundleEntry(entry, { outfile: `pkg/${name}.cjs`, format: "cjs", platform: "node" });
  }
}

async function bundleLoader() {
  const options = { absWorkingDir: inRoot(), entryPoints: ["pkg-template/load.ts"], bundle: true, target: "es2022" };
  const external = ["meshoptimizer/decoder"];
  await build({ ...options, external, outfile: "pkg/load.js", format: "esm" });
  await build({ ...options, external, outfile: "pkg/load.cjs", format: "cjs", platform: "node" });
}

/** The code of a file of pkg-template, as a module of --emit has it: with its types, and without. */
function loaderText(name) {
  const source = readFileSync(inRoot("pkg-template", `${name}.ts`), "utf8").replaceAll("\r", "");
  const typed = source
    .replace(/^(\/\/.*|import .*| *\/\/ eslint.*)\n/gm, "")
    .replace(/^export /gm, "")
    .trim();
  const { outputText } = ts.transpileModule(typed, {
    compilerOptions: { target: "es2022", module: "preserve", newLine: "lf" },
  });
  const plain = outputText.replace(/^ +/gm, (indent) => indent.slice(indent.length / 2)).replace(/^}\n/gm, "}\n\n");
  return `export default ${JSON.stringify({ typed, plain: plain.trim() })};`;
}

/** The file behind a name such as `vertexpack:las/link`. */
function readerFile(name) {
  const [reader, part = "glue"] = name.split(":")[1].split("/");
  if (reader === "draco") return inRoot("node_modules", "draco3d", "draco_decoder.wasm");
  return inRoot("build", reader, { glue: "core_bg.js", link: "link.js", binary: "core.wasm" }[part]);
}

/** Draco's decoder is given its binary, so it must not look for Node's files, which no bundle for a page can. */
const withoutNode = (text) =>
  text.replaceAll("globalThis.process", "undefined").replace('require("node:fs")', "undefined");

/** Each reader is a chunk of its own, which loads only for its format. The demo uses convert.js. */
async function bundleCommandLine() {
  const { metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: { main: "pkg-template/cli/main.ts", convert: "pkg-template/convert/index.ts" },
    outdir: "pkg/cli",
    bundle: true,
    splitting: true,
    metafile: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    loader: { ".wasm": "binary" },
    plugins: [
      {
        name: "own",
        setup(bundler) {
          bundler.onResolve({ filter: /^(\.\.\/)+index\.ts$/ }, () => ({ path: "../index.js", external: true }));
          bundler.onResolve({ filter: /^vertexpack:text\// }, ({ path }) => ({
            path: path.replace("vertexpack:text/", ""),
            namespace: "text",
          }));
          bundler.onLoad({ filter: /^/, namespace: "text" }, ({ path }) => ({ contents: loaderText(path) }));
          bundler.onResolve({ filter: /^vertexpack:/ }, ({ path }) => ({ path: readerFile(path) }));
          bundler.onLoad({ filter: /draco_decoder_nodejs\.js$/ }, ({ path }) => ({
            contents: withoutNode(readFileSync(path, "utf8")),
          }));
        },
      },
    ],
  });
  writeFileSync(inRoot("pkg", "cli.js"), '#!/usr/bin/env node\nimport "./cli/main.js";\n', { mode: 0o755 });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  writeFileSync(inRoot("pkg", "THIRD-PARTY-LICENSES.txt"), licencesText(inputs));
}

/** Empty, so they merge with the DOM's own and let Node and worker projects do without it. */
const PLATFORM_TYPES = `/// <reference lib="esnext.disposable" />
declare global {
\tinterface Response {}
\tinterface URL {}
\tinterface WebGL2RenderingContext {}
\tinterface WebGLBuffer {}
\tinterface WebGLProgram {}
\tinterface WebGLVertexArrayObject {}
\tnamespace WebAssembly {
\t\tinterface Module {}
\t}
}
`;

function bundleTypings() {
  const names = ["index", "pack", "load"];
  const output = { noBanner: true, exportReferencedTypes: false };
  const entries = names.map((name) => ({ filePath: inRoot("pkg-template", `${name}.ts`), noCheck: true, output }));
  generateDtsBundle(entries, { preferredConfigPath: inRoot("tsconfig.json") }).forEach((typings, index) => {
    const text = names[index] === "pack" ? withoutGlMembers(typings) : typings.replaceAll(" @needsGl", "");
    for (const extension of ["d.ts", "d.cts"])
      writeFileSync(inRoot("pkg", `${names[index]}.${extension}`), PLATFORM_TYPES + text);
  });
}

export async function bundle() {
  rmSync(inRoot("pkg"), { recursive: true, force: true });
  mkdirSync(inRoot("pkg"));
  copyFileSync(inRoot("build", "full", "core.wasm"), inRoot("pkg", "vertexpack.wasm"));
  bundleTypings();
  await bundleEntries();
  await bundleLoader();
  await bundleCommandLine();
}
