// A Rust that can build for wasm32, and the wasm-bindgen tools.
import { existsSync, readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { ensurePackages, isDebian, isInstalled, programOf } from "./debian.js";
import { attempt, CACHE, inRoot, outputOf, pathWith, run, say, stop, which } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";
export const TARGET_DIR = path.resolve(inRoot(), process.env.CARGO_TARGET_DIR ?? "target");

/** The version with which the unstable flags of the release build, and the sizes in the manual, were tested. */
export const TESTED_RUST = "1.95";

const BUILD_STD = "-Zbuild-std=std,panic_abort";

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
    ensureSource() {
      const source = path.join(outputOf("rustc", ["--print", "sysroot"]), "lib", "rustlib", "src", "rust", "library");
      if (!existsSync(source) && which("rustup")) {
        say("Asking rustup for rust-src");
        attempt("rustup", ["component", "add", "rust-src"], { stdio: "ignore", timeout: 300_000 });
      }
      return existsSync(source);
    },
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
    wasmArgs: [BUILD_STD],
    ensureSource: () => true,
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

  const home = path.join(CACHE, `wasm-bindgen-${version}`);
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

/**
 * A panic is a bug, and ends in a trap that shows no message. Building the standard library to trap
 * at once leaves out the messages, the code that formats them, and the paths that they name.
 */
function withoutPanicMessages(toolchain) {
  const [, minor] = /^rustc 1\.(\d+)/.exec(outputOf(toolchain.env.RUSTC ?? "rustc", ["--version"]));
  if (!toolchain.ensureSource()) {
    say("This Rust has no source of its standard library, so the WASM will be over its size budget");
    return undefined;
  }
  return minor < 92
    ? { args: [BUILD_STD, "-Zbuild-std-features=panic_immediate_abort,optimize_for_size"], flags: [] }
    : {
        args: [BUILD_STD, "-Zbuild-std-features=optimize_for_size"],
        flags: ["-Zunstable-options", "-Cpanic=immediate-abort"],
      };
}

/** Installs what is missing, and returns commands as `[program, arguments, options]`. */
export function ensureRust() {
  const toolchain = findToolchain();
  const bindgenFolder = ensureBindgen(toolchain);
  // Cargo prefers the subcommands in its home, which may be another Rust's, unless PATH ranks them.
  const cargoHome = process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo");
  const searched = pathWith(bindgenFolder, ...(toolchain.folder ? [toolchain.folder] : []));
  const env = { ...toolchain.env, PATH: searched + path.delimiter + path.join(cargoHome, "bin") };
  return {
    ensureLinters: toolchain.ensureLinters,
    native: (...args) => [toolchain.cargo, args, { env }],
    wasm: (verb, ...args) => [
      toolchain.cargo,
      [verb, "--target", TARGET, ...toolchain.wasmArgs, ...args],
      { env: { ...env, ...toolchain.wasmEnv } },
    ],
    /** Without `smallArgs`, it has only the flags that this Rust needs to build for WASM at all. */
    release(cargoArgs, rustcArgs, smallArgs) {
      const plain = {
        args: toolchain.wasmArgs,
        flags: [`--remap-path-prefix=${path.join(cargoHome, "registry", "src")}=crates`],
      };
      const { args, flags } = (smallArgs && withoutPanicMessages(toolchain)) ?? plain;
      // Cargo adds these to the flags in .cargo/config.toml.
      const config = `--config=target.${TARGET}.rustflags=${JSON.stringify(flags)}`;
      return [
        toolchain.cargo,
        [
          "rustc",
          "--target",
          TARGET,
          "--release",
          "--locked",
          config,
          ...args,
          ...cargoArgs,
          "--",
          ...rustcArgs,
          ...(smallArgs ?? []),
        ],
        { env: { ...env, ...toolchain.wasmEnv, ...(smallArgs && { RUSTC_BOOTSTRAP: "1" }) } },
      ];
    },
    bindgen: (...args) => [path.join(bindgenFolder, "wasm-bindgen"), args],
  };
}
