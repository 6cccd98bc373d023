// From pkg-template and build/core.* to pkg/.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { generateDtsBundle } from "dts-bundle-generator";
import { build } from "esbuild";
import { embed } from "./embed.js";
import { inRoot } from "./shell.js";

/** See pkg-template/read/gather.ts. The first is the common one. */
const GATHER_COPIES = 9;

function gathers() {
  const copies = [...Array(GATHER_COPIES).keys()];
  const imports = copies.map((copy) => `import { gatherer as gather${copy} } from "./read/gather.ts?${copy}";`);
  return `${imports.join("\n")}\nexport const GATHERERS = [${copies.map((copy) => `gather${copy}`)}];`;
}

/** Resolves the `vertexpack:` modules. */
function generatedModules(wasm) {
  const files = { core: "build/core.js", glue: "build/core.js", host: "pkg-template/host.ts" };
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

async function bundleEntries() {
  const binaries = { index: readFileSync(inRoot("build", "core.wasm")), slim: new Uint8Array() };
  for (const [name, wasm] of Object.entries(binaries)) {
    for (const [format, extension] of Object.entries({ esm: "js", cjs: "cjs" })) {
      await build({
        absWorkingDir: inRoot(),
        entryPoints: ["pkg-template/index.ts"],
        outfile: `pkg/${name}.${extension}`,
        bundle: true,
        format,
        // On "node", CommonJS output names its exports for Node's `import`.
        platform: format === "cjs" ? "node" : "neutral",
        target: "es2022",
        minifySyntax: true,
        plugins: [generatedModules(wasm)],
      });
    }
  }
}

async function bundleCommandLine() {
  await build({
    absWorkingDir: inRoot(),
    entryPoints: ["pkg-template/cli/main.ts"],
    outfile: "pkg/cli.js",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    plugins: [
      {
        name: "library",
        setup: (bundler) => bundler.onResolve({ filter: /index\.ts$/ }, () => ({ path: "./index.js", external: true })),
      },
    ],
  });
  chmodSync(inRoot("pkg", "cli.js"), 0o755);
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
  const entry = { filePath: inRoot("pkg-template", "index.ts"), noCheck: true };
  const output = { noBanner: true, exportReferencedTypes: false };
  const options = { preferredConfigPath: inRoot("tsconfig.json") };
  const [typings] = generateDtsBundle([{ ...entry, output }], options);
  for (const extension of ["d.ts", "d.cts"])
    writeFileSync(inRoot("pkg", `index.${extension}`), PLATFORM_TYPES + typings);
}

export async function bundle() {
  rmSync(inRoot("pkg"), { recursive: true, force: true });
  mkdirSync(inRoot("pkg"));
  copyFileSync(inRoot("build", "core.wasm"), inRoot("pkg", "vertexpack.wasm"));
  await bundleEntries();
  await bundleCommandLine();
  bundleTypings();
}
