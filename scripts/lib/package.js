// Builds pkg/, skipping each stage whose inputs have not changed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ensureDependencies } from "./dependencies.js";
import { inRoot, say } from "./shell.js";
import { buildWasm } from "./wasm.js";

function filesIn(entry) {
  if (!statSync(entry).isDirectory()) return [entry];
  return readdirSync(entry)
    .sort()
    .flatMap((name) => filesIn(path.join(entry, name)));
}

async function stage(name, inputs, output, work) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesIn(inRoot(input)))) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = inRoot("build", `${name}.stamp`);
  if (existsSync(inRoot(output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  say(`Building the ${name}`);
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, digest);
}

export async function buildPackage() {
  ensureDependencies();
  mkdirSync(inRoot("build"), { recursive: true });
  const crate = [
    "src",
    "Cargo.toml",
    "Cargo.lock",
    ".cargo",
    "package-lock.json",
    "scripts/lib/wasm.js",
    "scripts/lib/rust.js",
  ];
  await stage("WASM", crate, "build/pack/types.d.ts", buildWasm);
  const template = ["pkg-template", "tsconfig.json", "package.json", "scripts/lib", "build/WASM.stamp"];
  await stage("package", template, "pkg/cli.js", async () => {
    // These import npm dependencies, which may have only just arrived.
    await (await import("./bundle.js")).bundle();
    for (const line of await (await import("./weights.js")).weightLines()) say(line);
    say(await (await import("./sizes.js")).sizesText());
  });
}
