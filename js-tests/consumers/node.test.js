// The tarball in Node and Jest, and every way of starting the WASM.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/lib/serve.js";
import { inRoot, npmTool } from "../../scripts/lib/shell.js";
import { PACK, PACKED } from "./job.js";
import { project, succeed } from "./project.js";

const folder = project({
  "pack.test.js": `/** @jest-environment jsdom */
    ${/`(Object\.assign\(globalThis.*?)`/.exec(readFileSync(inRoot("docs", "api.md"), "utf8"))[1]};
    const library = require("vertexpack");
    test("packs", () => {
      expect(${PACK}).toBe("${PACKED}");
      expect(() => new library.Layout({ größe: "float3" })).toThrow(/größe/);
    });`,
  "geometry.json": '[{ "id": 7 }, { "id": 300 }]',
});

const node = (type, script, flags = []) =>
  succeed(folder, process.execPath, [...flags, `--input-type=${type}`, "-e", script]).stdout.trim();

/** Prints the packed vertex or the error, after `prelude`. */
const attempt = (entry, prelude, flags) =>
  node(
    "module",
    `import * as library from "${entry}";
    import { readFileSync } from "node:fs";
    const { init } = library;
    const url = import.meta.resolve("vertexpack/vertexpack.wasm");
    const bytes = readFileSync(new URL(url));
    try {
      ${prelude};
      console.log(${PACK});
    } catch (error) {
      console.log(error instanceof library.VertexError, error.code, error.message);
    }`,
    flags,
  );

test("ES modules and CommonJS", () => {
  assert.equal(attempt("vertexpack", ""), PACKED);
  assert.equal(node("commonjs", `const library = require("vertexpack"); console.log(${PACK})`), PACKED);
  const slim = `const library = require("vertexpack/slim");
    const bytes = require("node:fs").readFileSync(require.resolve("vertexpack/vertexpack.wasm"));
    library.init(bytes).then(() => console.log(${PACK}))`;
  assert.equal(node("commonjs", slim), PACKED);
});

test("vertexpack/pack has the same bytes, and no GL", () => {
  assert.equal(attempt("vertexpack/pack", ""), PACKED);
  assert.equal(attempt("vertexpack/pack", "await init()"), PACKED);
  assert.equal(node("commonjs", `const library = require("vertexpack/pack"); console.log(${PACK})`), PACKED);
  const script = `import * as pack from "vertexpack/pack";
    console.log(Object.keys(pack).join(), "bindLocations" in pack.Layout.prototype)`;
  assert.equal(node("module", script), "Layout,RowWriter,VertexError,init,packIndices false");
  assert.doesNotMatch(readFileSync(inRoot("pkg", "pack.js"), "utf8"), /vertexAttribPointer|bindBuffer/);
});

test("Jest with jsdom, after the manual's line", () => {
  assert.match(succeed(folder, ...npmTool("jest", "--no-cache", "--colors=false")).stderr, /Tests: +1 passed/);
});

test("npx vertexpack", () => {
  succeed(folder, "npx", ["--no-install", "vertexpack", "geometry.json", "-o", "geometry.bin"]);
  assert.equal(readFileSync(path.join(folder, "geometry.bin"), "hex"), "070000002c010000");
});

test("an import compiles nothing and adds no global", () => {
  const script = `const before = Reflect.ownKeys(globalThis).length;
    let uses = 0;
    globalThis.WebAssembly = new Proxy(WebAssembly, { get: (own, key) => (uses++, own[key]) });
    console.log(Object.keys(await import("vertexpack")).join(), uses, Reflect.ownKeys(globalThis).length - before)`;
  assert.equal(
    node("module", script),
    "IndexBuffer,Layout,MeshPool,RowWriter,VertexArray,VertexBuffer,VertexError,init,packIndices 0 0",
  );
});

test("init is safe twice, concurrently, and around a first use", () => {
  assert.equal(attempt("vertexpack", "await Promise.all([init(), init()]); await init()"), PACKED);
  const around = `const started = init();
    await null;
    const early = new library.Layout({ id: "uint8" });
    await started;
    if (early.unpack(early.pack({ id: [9] })).id[0] !== 9) throw new Error("the early layout broke")`;
  assert.equal(attempt("vertexpack", around), PACKED);
});

test("vertexpack/slim is NOT_READY until init, which takes every kind of source", () => {
  assert.match(attempt("vertexpack/slim", ""), /^true NOT_READY .*await init/);
  assert.match(attempt("vertexpack/slim", "await init()"), /^true NOT_READY .*await init/);
  for (const source of ["url", "new URL(url)", "bytes", "new Response(bytes)", "WebAssembly.compile(bytes)"]) {
    assert.equal(attempt("vertexpack/slim", `await init(${source})`), PACKED, source);
  }
});

/** The binary ends with the stamp of its build. */
const ANOTHER_RELEASE = "Uint8Array.from(bytes).fill(120, -1)";

test("a bad source is NOT_READY, and the next init works", async () => {
  for (const source of [
    "7",
    "bytes.subarray(0, 99)",
    ANOTHER_RELEASE,
    "new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])",
  ]) {
    assert.match(attempt("vertexpack/slim", `await init(${source})`), /^true NOT_READY /, source);
    assert.equal(attempt("vertexpack/slim", `await Promise.allSettled([init(${source}), init(bytes)])`), PACKED);
  }
  const server = await serve({ folder: inRoot("pkg") });
  const { init, packIndices } = await import("vertexpack/slim");
  try {
    await assert.rejects(init(`${server.url}absent.wasm`), { code: "NOT_READY", message: /answered 404/ });
    await init(`${server.url}vertexpack.wasm`);
  } finally {
    server.close();
  }
  assert.deepEqual(packIndices([1]), Uint16Array.of(1));
});

test("without WASM, or without its SIMD, the import works and first use says what to change", () => {
  assert.match(attempt("vertexpack", "delete globalThis.WebAssembly"), /^true NOT_READY WebAssembly is missing/);
  // V8 has SIMD on x86 only with SSE 4.1. It has no such switch elsewhere.
  if (process.arch !== "x64") return;
  for (const prelude of ["", "await init()"]) {
    assert.match(attempt("vertexpack", prelude, ["--no-enable-sse4-1"]), /^true NOT_READY .*lacks WebAssembly SIMD/);
  }
});
