import { buildPackage } from "./lib/package.js";
import { ensureRust } from "./lib/rust.js";
import { npmTool, run, say } from "./lib/shell.js";

// The TypeScript imports types that the build generates.
await buildPackage();
const rust = ensureRust();
rust.ensureLinters();

const clippy = ["--locked", "--all-targets", "--quiet", "--", "-D", "warnings"];
const checks = {
  rustfmt: rust.native("fmt", "--all", "--check"),
  "clippy, native": rust.native("clippy", "--workspace", ...clippy),
  "clippy, wasm32": rust.wasm("clippy", "--workspace", ...clippy),
  "clippy, packing only": rust.wasm("clippy", "--package", "vertexpack-wasm", "--no-default-features", ...clippy),
  Prettier: npmTool("prettier", "--check", "--log-level=warn", "."),
  ESLint: npmTool("eslint", "--max-warnings=0", "."),
  "tsc, package": npmTool("tsc", "--project", "."),
  "tsc, demo": npmTool("tsc", "--project", "www"),
};
for (const [name, command] of Object.entries(checks)) {
  say(`Checking: ${name}`);
  run(...command);
}
