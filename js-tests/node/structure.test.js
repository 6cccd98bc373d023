// The shape of the code that docs/architecture.md promises.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ensureRust } from "../../scripts/lib/rust.js";
import { inRoot, outputOf } from "../../scripts/lib/shell.js";

const filesIn = (folder, ending) =>
  readdirSync(inRoot(folder), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => inRoot(folder, file));

const importsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^(?:im|ex)port (?!type)[^;]*? from "(\..*\.ts)"/gm)].map(([, target]) =>
    path.join(path.dirname(file), target),
  );

test("imports between folders run one way", () => {
  const layers = ["pool", "api", "array", "gl", "pack", "data", "wasm", "args"];
  const layerOf = (file) => layers.indexOf(path.basename(path.dirname(file)));
  for (const file of layers.flatMap((layer) => filesIn(`pkg-template/${layer}`, ".ts"))) {
    for (const target of importsOf(file).filter((own) => layerOf(own) >= 0)) {
      assert.ok(layerOf(target) >= layerOf(file), `${file} imports ${target}`);
    }
  }
});

test("no circle of value imports", () => {
  const files = filesIn("pkg-template", ".ts");
  const done = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail, file].join("\n"));
    if (done.has(file)) return;
    for (const next of importsOf(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  assert.ok(files.flatMap(importsOf).length > files.length, "imports were found");
});

/** All that the pattern finds in a crate's source, as "file: name". */
const foundIn = (crate, namesIn) =>
  filesIn(crate, ".rs")
    .flatMap((file) => namesIn(readFileSync(file, "utf8")).map((name) => `${path.basename(file)}: ${name}`))
    .sort();

test("Rust calls back only for a buffer's handle, a number's spelling and a key of plain data", () => {
  const declaredIn = (text) =>
    (text.match(/extern "C" \{[^]*?^\}/gm) ?? []).flatMap((block) => block.match(/(?<=\bfn )\w+/g) ?? []);
  assert.deepEqual(foundIn("src/wasm", declaredIn), ["mod.rs: spell_number", "plain.rs: get", "vao.rs: handle_at"]);
  assert.deepEqual(
    foundIn("src/wasm", (text) => text.match(/\b(Reflect::apply|Closure|js_sys::Function|call\d)\b/g) ?? []),
    [],
  );
  for (const binary of ["full", "pack"]) {
    const imports = WebAssembly.Module.imports(
      new WebAssembly.Module(readFileSync(inRoot("build", binary, "core_bg.wasm"))),
    );
    assert.deepEqual([...new Set(imports.map(({ module }) => module))], ["./core_bg.js"]);
    assert.doesNotMatch(readFileSync(inRoot("build", binary, "core_bg.js"), "utf8"), /^import /m);
  }
});

test("the rules reach JavaScript through one hook, and through no dependency", () => {
  const hooksIn = (text) => text.match(/(?<=static )\w+(?=: .*\b(fn|Fn\w*)\()|extern "C"/g) ?? [];
  assert.deepEqual(foundIn("src/core", hooksIn), ["text.rs: SPELL_NUMBER"]);
  const dependencies = outputOf(
    ...ensureRust().native("tree", "--package", "vertexpack-core", "--edges", "normal", "--all-features"),
  );
  assert.match(dependencies, /serde/);
  assert.doesNotMatch(dependencies, /js-sys|web-sys/);
});

test("the staging area holds a chunk", () => {
  const numberIn = (file, pattern) => Number(pattern.exec(readFileSync(inRoot(file), "utf8"))[1]);
  assert.equal(
    numberIn("pkg-template/data/staging.ts", /new Float64Array\((\d+) \+/),
    numberIn("src/core/pack/mod.rs", /CHUNK_VALUES: usize = (\d+)/),
  );
});
