// System packages: installed when that is allowed, otherwise left to the user with one command.
import { existsSync, readFileSync } from "node:fs";
import { outputOf, run, say, stop } from "./shell.js";

export const isDebian = existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));

export const isInstalled = (name) => outputOf("dpkg-query", ["-W", "-f=${db:Status-Status}", name]) === "installed";

/** Where a package put a program, which rustup's shims may hide on PATH. */
export function programOf(name, program) {
  return outputOf("dpkg", ["-L", name])
    .split("\n")
    .find((file) => file.endsWith(`/bin/${program}`));
}

export function ensurePackages(names, purpose) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (process.getuid() !== 0)
    stop(`To get ${purpose}, run this and try again:\n\n  sudo apt-get ${install.join(" ")}\n`);
  say(`Installing ${purpose}: ${missing.join(" ")}`);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["-qq", ...install], { env, stdio: ["ignore", "ignore", 2] });
}
