// Where the bytes of the default entry are, by module.
import { readFileSync } from "node:fs";
import { bundleEntry, ENTRIES } from "./bundle.js";
import { inRoot } from "./shell.js";

const CODE_SECTION = 10;
const DATA_SECTION = 11;
const FUNCTION_NAMES = 1;

/** Reads the numbers and the length-prefixed pieces that a WASM binary is made of. */
function readerOf(bytes, at = 0) {
  const number = () => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
  };
  const piece = () => {
    const length = number();
    return bytes.subarray(at, (at += length));
  };
  const list = (readItem) => Array.from({ length: number() }, readItem);
  const sections = () => {
    const byId = new Map();
    while (at < bytes.length) byId.set(number(), piece());
    return byId;
  };
  return { number, piece, list, sections };
}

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
  const sections = readerOf(bytes, 8).sections();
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
