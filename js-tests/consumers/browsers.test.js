// The tarball in pages: through each bundler, with none, in workers, and under a CSP.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cpSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import webpack from "webpack";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { BLANK_PAGE, serve } from "../../scripts/lib/serve.js";
import { inRoot, npmTool } from "../../scripts/lib/shell.js";
import { litBunnyGlb } from "../support/model-files.js";
import { startServer, watchedPage } from "../support/page.js";
import { DONE, JOB, PACK, PACKED } from "./job.js";
import { project, succeed } from "./project.js";

const browsers = [];
after(() => Promise.all(browsers.map((browser) => browser.close())));
for (const name of BROWSERS) browsers.push(await launch(name));

const pageWith = (script) => `${BLANK_PAGE}<meta charset="utf-8"><script type="module" src="./${script}"></script>`;
const IMPORT = 'import * as library from "vertexpack";';
const MAIN = `${IMPORT}\nglobalThis.result = ${JOB};`;
const PKG = "./node_modules/vertexpack/pkg";

/** What the page put in `result`, in each browser. */
async function resultsAt(server, mayComplain = false) {
  const results = [];
  try {
    for (const browser of browsers) {
      const { page, complaints } = await watchedPage(browser);
      await page.goto(server.url);
      for (let tries = 0; tries < 600 && !(await page.evaluate("!!globalThis.result")); tries++) {
        if (!mayComplain) assert.deepEqual(complaints, []);
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
      results.push(await page.evaluate("globalThis.result"));
      if (!mayComplain) assert.deepEqual(complaints, []);
      await page.close();
    }
  } finally {
    await server.close();
  }
  return results;
}

const expectDone = async (server) => assert.deepEqual(await resultsAt(await server), [DONE, DONE]);

test("Vite's dev server and its build", async () => {
  const folder = project({ "index.html": pageWith("main.js"), "main.js": MAIN });
  await expectDone(startServer(folder, ...npmTool("vite", "--host", "127.0.0.1")));
  assert.equal(succeed(folder, ...npmTool("vite", "build")).stderr, "");
  await expectDone(serve({ folder: path.join(folder, "dist") }));
});

test("vertexpack/slim with the binary as a Vite asset", async () => {
  const main = `import * as library from "vertexpack/slim";
    import url from "vertexpack/vertexpack.wasm?url";
    Promise.all([library.init(url), library.init(url)]).then(() => (globalThis.result = ${JOB}));`;
  const folder = project({ "index.html": pageWith("main.js"), "main.js": main });
  succeed(folder, ...npmTool("vite", "build"));
  await expectDone(serve({ folder: path.join(folder, "dist") }));
});

test("vertexpack/pack in a worker that Vite builds", async () => {
  const folder = project({
    "index.html": pageWith("main.js"),
    "main.js": `const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => (globalThis.result = data);`,
    "worker.js": `import * as library from "vertexpack/pack";\npostMessage(${PACK});`,
  });
  succeed(folder, ...npmTool("vite", "build"));
  assert.deepEqual(await resultsAt(await serve({ folder: path.join(folder, "dist") })), [PACKED, PACKED]);
});

async function buildWithWebpack(folder) {
  const options = { context: folder, mode: "production", output: { path: path.join(folder, "dist") } };
  return (await promisify(webpack)(options)).compilation;
}

test("webpack 5", async () => {
  const folder = project({ "index.html": pageWith("dist/main.js"), "src/index.js": MAIN });
  // The manual tells of webpack's hint on size. Nothing else may be said.
  const { errors, warnings } = await buildWithWebpack(folder);
  assert.deepEqual([...errors, ...warnings.filter(({ name }) => !/OverSizeLimit|NoAsyncChunks/.test(name))], []);
  await expectDone(serve({ folder }));
});

const DRAW_MODULES = `import * as plain from "./plain.js";
  import * as small from "./small.ts";
  const gl = document.createElement("canvas").getContext("webgl2");
  async function lit({ glsl, load }, at) {
    const [program, model, pixel] = [gl.createProgram(), await load(gl, globalThis.sources?.[at]), new Uint8Array(4)];
    const sources = [glsl + "void main() { gl_Position = vec4(decode_position() / 5.0 - vec3(0, 1, 0), 1); }", "out lowp vec4 c; void main() { c = vec4(1); }"];
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((type) => gl.createShader(type)).forEach((shader, at) => {
      gl.shaderSource(shader, "#version 300 es\\n" + sources[at]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.clear(gl.COLOR_BUFFER_BIT);
    model.draw();
    gl.readPixels(150, 50, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return pixel[0];
  }
  Promise.all([plain, small].map(lit)).then((reds) => (globalThis.result = reds.join()));`;

test("modules of --emit find their files through Vite and webpack, and through sources with esbuild", async () => {
  const expectLit = async (server) => assert.deepEqual(await resultsAt(await server), ["255,255", "255,255"]);
  const folder = project({
    "index.html": pageWith("src/main.js"),
    "src/main.js": DRAW_MODULES,
    "src/index.js": DRAW_MODULES.replace("small.ts", "small.mjs"),
    "bunny.glb": await litBunnyGlb(),
  });
  cpSync(inRoot("node_modules", "meshoptimizer"), path.join(folder, "node_modules", "meshoptimizer"), {
    recursive: true,
  });
  for (const [name, flag] of [
    ["plain.js", "--align=bits"],
    ["small.ts", "--smallest"],
    ["small.mjs", "--smallest"],
  ])
    succeed(folder, "npx", [
      "vertexpack",
      "bunny.glb",
      "-q",
      flag,
      "-o",
      `src/${path.parse(name).name}.bin`,
      "--emit",
      `src/${name}`,
    ]);
  await expectLit(startServer(folder, ...npmTool("vite", "--host", "127.0.0.1")));
  assert.equal(succeed(folder, ...npmTool("vite", "build")).stderr, "");
  await expectLit(serve({ folder: path.join(folder, "dist") }));
  const { errors, warnings } = await buildWithWebpack(folder);
  assert.deepEqual([...errors, ...warnings], []);
  await expectLit(serve({ folder: path.join(folder, "dist"), files: { "/index.html": pageWith("main.js") } }));
  const sources = ["plain", "small"].map((stem) => ({
    vertices: `/src/${stem}.bin`,
    indices: `/src/${stem}.indices.bin`,
  }));
  const banner = `--banner:js=globalThis.sources = ${JSON.stringify(sources)};`;
  succeed(folder, ...npmTool("esbuild", "src/main.js", "--bundle", "--format=esm", banner, "--outfile=out.js"));
  await expectLit(serve({ folder, files: { "/index.html": pageWith("out.js") } }));
});

test("Vite inlines no small file of a module, so it loads under default-src 'self'", async () => {
  const folder = project({
    "index.html": '<!doctype html><link rel="icon" href="/index.html"><script type="module" src="./main.js"></script>',
    "main.js":
      'import { fetchBytes } from "./m.js";\nfetchBytes().then(({ indices }) => (globalThis.result = indices.join()));',
    "m.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
  });
  succeed(folder, "npx", ["vertexpack", "m.obj", "-o", "m.bin", "--emit", "m.js"]);
  succeed(folder, ...npmTool("vite", "build"));
  const headers = { "Content-Security-Policy": "default-src 'self'" };
  assert.deepEqual(await resultsAt(await serve({ folder: path.join(folder, "dist"), headers })), ["0,1,2", "0,1,2"]);
});

test("esbuild, which drops the whole package when nothing of it is used", async () => {
  const folder = project({ "index.html": pageWith("out.js"), "main.js": MAIN, "unused.js": IMPORT });
  const esbuild = (...args) => succeed(folder, ...npmTool("esbuild", "--bundle", "--minify", ...args));
  assert.equal(esbuild("main.js", "--outfile=out.js", "--log-level=warning").stderr, "");
  assert.equal(esbuild("unused.js", "--format=esm").stdout.trim(), "");
  await expectDone(serve({ folder }));
});

const PLAIN_IMPORT = IMPORT.replace("vertexpack", `${PKG}/index.js`);

test("a module script with no bundler", () => {
  const main = `${PLAIN_IMPORT}\nglobalThis.result = ${JOB};`;
  return expectDone(serve({ folder: project({ "index.html": pageWith("main.js"), "main.js": main }) }));
});

const withWorker = (type, worker) => ({
  "index.html": pageWith("main.js"),
  "main.js": `new Worker("./worker.js", { type: "${type}" }).onmessage = ({ data }) => (globalThis.result = data);`,
  ...worker,
});

test("a module worker", () => {
  const files = withWorker("module", { "worker.js": `${PLAIN_IMPORT}\npostMessage(${JOB});` });
  return expectDone(serve({ folder: project(files) }));
});

test("a classic worker", () => {
  const folder = project(withWorker("classic", { "source.js": `${IMPORT}\npostMessage(${JOB});` }));
  succeed(folder, ...npmTool("esbuild", "source.js", "--bundle", "--format=iife", "--outfile=worker.js"));
  return expectDone(serve({ folder }));
});

test("a Content-Security-Policy needs only 'wasm-unsafe-eval', and says so without it", async () => {
  const main = `${PLAIN_IMPORT}
    try {
      globalThis.result = ${JOB};
    } catch (first) {
      library.init().catch((second) => (globalThis.result = [first, second].map((e) => e.code + " " + e.message)));
    }`;
  const folder = project({ "index.html": pageWith("main.js"), "main.js": main });
  const under = (policy) => serve({ folder, headers: { "Content-Security-Policy": policy } });
  await expectDone(under("script-src 'self' 'wasm-unsafe-eval'"));
  const messages = (await resultsAt(await under("script-src 'self'"), true)).flat();
  assert.equal(messages.length, 4);
  for (const message of messages) assert.match(message, /^NOT_READY .*Add 'wasm-unsafe-eval' to script-src/);
});
