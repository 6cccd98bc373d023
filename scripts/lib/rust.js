// A Rust that can build for wasm32, and the wasm-bindgen tools.
import { existsSync, readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { ensurePackages, isDebian, isInstalled, programOf } from "./debian.js";
import { attempt, inRoot, outputOf, pathWith, run, say, stop, which } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";
export const TARGET_DIR = path.resolve(inRoot(), process.env.CARGO_TARGET_DIR ?? "target");

const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "lld-22"];

function hasTarget() {
  const folder = outputOf("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return folder !== undefined && existsSync(folder);
}

function addTarget() {
  if (!which("rustup")) return false;
  say(`Asking rustup for ${TARGET}`);
  return attempt("rustup", ["target", "add", TARGET], { stdio: "ignore", timeout: 300_000 });
}

function ownToolchain() {
  return {
    cargo: "cargo",
    env: {},
    wasmEnv: {},
    wasmArgs: [],
    ensureLinters() {
      if (outputOf("cargo", ["fmt", "--version"]) && outputOf("cargo", ["clippy", "--version"])) return;
      run("rustup", ["component", "add", "rustfmt", "clippy"]);
    },
  };
}

// Debian has no wasm32 standard library for its current Rust, so cargo builds one from source.
function debianToolchain() {
  ensurePackages(DEBIAN_RUST, "a Rust that builds for wasm32");
  const rustc = programOf("rustc-web", "rustc");
  return {
    cargo: programOf("cargo-web", "cargo"),
    env: { RUSTC: rustc },
    wasmEnv: { RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22" },
    wasmArgs: ["-Zbuild-std=std,panic_abort"],
    folder: path.dirname(rustc),
    ensureLinters: () => ensurePackages(["rust-web-clippy", "rustfmt-web"], "the Rust linters"),
  };
}

function findToolchain() {
  if (hasTarget()) return ownToolchain();
  if (isDebian && DEBIAN_RUST.every(isInstalled)) return debianToolchain();
  if (addTarget()) return ownToolchain();
  if (isDebian) return debianToolchain();
  const command = which("rustup")
    ? `rustup target add ${TARGET}`
    : `curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --target ${TARGET}`;
  return stop(`To get a Rust that builds for wasm32, run this and try again:\n\n  ${command}\n`);
}

/** The folder of the wasm-bindgen tools, which must have exactly the crate's version. */
function ensureBindgen({ cargo, env }) {
  const [, version] = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(readFileSync(inRoot("Cargo.lock"), "utf8"));
  const isRight = (program) => program && outputOf(program, ["--version"]) === `wasm-bindgen ${version}`;
  const onPath = which("wasm-bindgen");
  if (isRight(onPath)) return path.dirname(onPath);

  const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache");
  const home = path.join(cache, "vertexpack", `wasm-bindgen-${version}`);
  if (!isRight(path.join(home, "bin", "wasm-bindgen"))) {
    say(`Building wasm-bindgen-cli ${version} into ${home}; this takes a few minutes, once`);
    run(cargo, ["install", "wasm-bindgen-cli", "--quiet", "--force", "--version", version, "--root", home], {
      // The tools run for a moment, so a quick compile matters more than their speed.
      env: { ...env, CARGO_PROFILE_RELEASE_OPT_LEVEL: "1" },
      cwd: os.tmpdir(),
    });
  }
  return path.join(home, "bin");
}

/** Installs what is missing, and returns commands as `[program, arguments, options]`. */
export function ensureRust() {
  const toolchain = findToolchain();
  const bindgenFolder = ensureBindgen(toolchain);
  // Cargo prefers the subcommands in its home, which may be another Rust's, unless PATH ranks them.
  const cargoHome = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "bin");
  const searched = pathWith(bindgenFolder, ...(toolchain.folder ? [toolchain.folder] : []));
  const env = { ...toolchain.env, PATH: searched + path.delimiter + cargoHome };
  return {
    ensureLinters: toolchain.ensureLinters,
    native: (...args) => [toolchain.cargo, args, { env }],
    wasm: (verb, ...args) => [
      toolchain.cargo,
      [verb, "--target", TARGET, ...toolchain.wasmArgs, ...args],
      { env: { ...env, ...toolchain.wasmEnv } },
    ],
    bindgen: (...args) => [path.join(bindgenFolder, "wasm-bindgen"), args],
  };
}
