// Runs every test, or with arguments only the JavaScript test files whose paths contain one.
import { ensureBrowsers } from "./lib/browsers.js";
import { buildPackage } from "./lib/package.js";
import { ensureRust } from "./lib/rust.js";
import { run, say } from "./lib/shell.js";
import { runTestFiles, testFiles } from "./lib/test-files.js";
import { ensureWebKit } from "./lib/webkit.js";

const filters = process.argv.slice(2);
const files = testFiles(filters);

await buildPackage();
ensureBrowsers();
ensureWebKit();

if (filters.length === 0) {
  const rust = ensureRust();
  say("Testing the Rust natively");
  run(...rust.native("test", "--locked", "--quiet", "--package", "vertexpack-core"));
  run(...rust.native("test", "--locked", "--quiet", "--package", "vertexpack-parsers"));
  say("Testing the Rust as WASM");
  run(...rust.wasm("test", "--locked", "--lib", "--package", "vertexpack-core", "--package", "vertexpack-wasm"));
}

say("Testing the package");
runTestFiles(files);
