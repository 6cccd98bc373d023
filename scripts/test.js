// Runs every test, or with arguments only the JavaScript test files whose paths contain one.
import { readdirSync } from "node:fs";
import path from "node:path";
import { ensureBrowsers, withDisplay } from "./lib/browsers.js";
import { buildPackage } from "./lib/package.js";
import { ensureRust } from "./lib/rust.js";
import { inRoot, run, say, stop } from "./lib/shell.js";
import { ensureWebKit } from "./lib/webkit.js";

const filters = process.argv.slice(2);
const files = readdirSync(inRoot("js-tests"), { recursive: true })
  .map((file) => path.join("js-tests", file))
  .filter((file) => file.endsWith(".test.js") && (filters.length === 0 || filters.some((part) => file.includes(part))))
  .sort();
if (files.length === 0) stop(`No test file has ${filters.join(" or ")} in its path.`);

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
const runner = ["--test", "--test-reporter=spec", "--test-concurrency=1", ...files];
run(...withDisplay(process.execPath, runner), { stdio: "inherit" });
