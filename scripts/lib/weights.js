// Where the bytes of the default entry are, by module.
import { readFileSync } from "node:fs";
import { bundleEntry, ENTRIES } from "./bundle.js";
import { inRoot } from "./shell.js";
import { CODE_SECTION, DATA_SECTION, readerOf, sectionsOf } from "./wasm-sections.js";

const FUNCTION_NAMES = 1;

/** The first path in a function's name that is ours, or else the crate or library module that it starts with. */
function moduleOf(mangled) {
  const name = mangled.replace(/\[\w+\]/g, "");
  const [, ours] = /\bvertexpack\w*::(\w+)/.exec(name) ?? [];
  if (/serde|::plain::/.test(name)) return "serde";
  if (ours) return ours;
  if (/core::fmt/.test(name)) return "core::fmt";
  return /\b(core|alloc|std|talc)::/.test(name) ? "standard library" : "exports";
}

/** From the binary that still has its names, before wasm-opt takes about a fifth off. */
function wasmWeights() {
  const bytes = readFileSync(inRoot("build", "full", "core_bg.wasm"));
  const module = new WebAssembly.Module(bytes);
  const sections = sectionsOf(bytes);
  const [nameSection] = WebAssembly.Module.customSections(module, "name");
  const nameReader = readerOf(readerOf(Buffer.from(nameSection)).sections().get(FUNCTION_NAMES));
  const names = new Map(nameReader.list(() => [nameReader.number(), nameReader.piece().toString()]));
  const imported = WebAssembly.Module.imports(module).filter(({ kind }) => kind === "function").length;
  const code = readerOf(sections.get(CODE_SECTION));
  const functions = code.list((_, index) => [moduleOf(names.get(imported + index) ?? ""), code.piece().length]);
  return [...functions, ["messages and tables", sections.get(DATA_SECTION).length]];
}

async function scriptWeights() {
  const { metafile } = await bundleEntry(ENTRIES.slim, { minify: true, metafile: true, write: false });
  const folderOf = (file) => /^pkg-template\/(data\/gather|\w+(?=\/))/.exec(file)?.[1];
  return Object.entries(Object.values(metafile.outputs)[0].inputs).map(([file, { bytesInOutput }]) => [
    folderOf(file) ?? (file.startsWith("build/") ? "wasm-bindgen's glue" : "the rest"),
    bytesInOutput,
  ]);
}

function listText(weights) {
  const sums = new Map();
  for (const [name, bytes] of weights) sums.set(name, (sums.get(name) ?? 0) + bytes);
  const heaviestFirst = [...sums].sort((a, b) => b[1] - a[1]);
  return heaviestFirst.map(([name, bytes]) => `${name} ${(bytes / 1000).toFixed(1)}`).join(", ");
}

export async function weightLines() {
  return [
    `The WASM before wasm-opt and gzip, in kB: ${listText(wasmWeights())}`,
    `The minified JavaScript before gzip, in kB: ${listText(await scriptWeights())}`,
  ];
}
