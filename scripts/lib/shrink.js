// Makes the WASM small.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { inRoot, outputOf, stop } from "./shell.js";

/** What the oldest supported engines have. */
const FEATURES = [
  "SIMD128",
  "BulkMemory",
  "BulkMemoryOpt",
  "ReferenceTypes",
  "Multivalue",
  "SignExt",
  "NontrappingFPToInt",
  "MutableGlobals",
];

const OPTIONS = [
  // A second round finds more.
  "-Oz",
  "-Oz",
  // Inlining larger functions saves a few bytes, but hides repeats from gzip.
  "--one-caller-inline-max-function-size=30",
  "--zero-filled-memory",
  // The lowest addresses are the far end of the stack.
  "--low-memory-unused",
  "--strip-producers",
  "--strip-target-features",
  "--minify-imports-and-exports-and-modules",
  "--detect-features",
];

/** A panic is a bug, and ends in a trap that shows no message. These functions only prepare one. */
const PANICS =
  /::(panicking|fmt)::|::panic_|_fail(ed)?\b|::(handle_error|handle_alloc_error|capacity_overflow|throw_str)\b/;

function dropPanicCode(binaryen, module) {
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const code = module.getFunctionByIndex(index);
    const { name, body } = binaryen.getFunctionInfo(code);
    if (body && PANICS.test(name)) binaryen.Function.setBody(code, module.unreachable());
  }
}

/** Zeroes each `panic::Location`, four words, and its file name, which is a path of the build machine. */
function dropPanicLocations(segment, address) {
  const names = [];
  for (let at = -address & 3; at + 16 <= segment.length; at += 4) {
    const start = segment.readUInt32LE(at) - address;
    const end = start + segment.readUInt32LE(at + 4);
    if (start < 0 || end - start < 4 || end - start > 1024 || segment.toString("latin1", end - 3, end) !== ".rs")
      continue;
    names.push([start, end]);
    segment.fill(0, at, at + 16);
  }
  for (const [start, end] of names) segment.fill(0, start, end);
}

async function withoutPanics(bytes) {
  const { default: binaryen } = await import("binaryen");
  const module = binaryen.readBinary(bytes);
  dropPanicCode(binaryen, module);
  module.setFeatures(FEATURES.reduce((all, feature) => all | binaryen.Features[feature], 0));
  const result = Buffer.from(module.emitBinary());
  const { offset, data } = module.getDataSegmentInfo(module.getDataSegmentByIndex(0));
  const start = result.indexOf(Buffer.from(data));
  dropPanicLocations(result.subarray(start, start + data.byteLength), offset);
  return result;
}

/** Returns the short names of the imports and exports, and the `stamp` by which the glue knows this build. */
export async function shrink(from, to) {
  writeFileSync(to, await withoutPanics(readFileSync(from)));
  const tool = inRoot("node_modules", "binaryen", "bin", "wasm-opt");
  const names = outputOf(process.execPath, [tool, to, "-o", to, ...OPTIONS], { stdio: ["ignore", "pipe", 2] });
  const bytes = readFileSync(to);
  const stamp = createHash("sha256").update(bytes).digest("hex").slice(0, 8);
  // An empty custom section with that name.
  writeFileSync(to, Buffer.concat([bytes, Buffer.of(0, stamp.length + 1, stamp.length), Buffer.from(stamp)]));
  return { ...JSON.parse(names ?? stop("wasm-opt failed.")), stamp };
}
