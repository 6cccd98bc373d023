// The npm dependencies. Nothing here may import one.
import { existsSync, readFileSync } from "node:fs";
import { inRoot, run, say } from "./shell.js";

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});

export function ensureDependencies() {
  const installed = packagesIn(inRoot("node_modules", ".package-lock.json"));
  const isCurrent = Object.entries(packagesIn(inRoot("package-lock.json"))).every(
    ([folder, { version, optional }]) => folder === "" || optional || installed[folder]?.version === version,
  );
  if (isCurrent) return;
  say("Installing the npm dependencies");
  // No dependency needs its install script, and this package's own would start a second build.
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
    env: { npm_config_dry_run: "false" },
  });
}
