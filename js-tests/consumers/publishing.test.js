// What would be published.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { inRoot, npmTool, ROOT } from "../../scripts/lib/shell.js";
import { sizes } from "../../scripts/lib/sizes.js";
import { succeed, tarball } from "./project.js";

const hasOwnPath = (text) => [ROOT, path.join(os.homedir(), "."), "registry/src"].some((part) => text.includes(part));

test("publint and attw find nothing", () => {
  assert.match(succeed(ROOT, ...npmTool("publint", "run", tarball().file, "--strict")).stdout, /All good/);
  // The binary is an asset, which TypeScript does not resolve.
  succeed(ROOT, ...npmTool("attw", tarball().file, "--exclude-entrypoints", "vertexpack.wasm"));
});

test("npm publish --dry-run corrects nothing", () => {
  const { stderr } = succeed(ROOT, "npm", ["publish", "--dry-run", "--offline"]);
  const warnings = stderr.split("\n").filter((line) => /npm warn/i.test(line) && !/logged in/.test(line));
  assert.deepEqual(warnings, []);
  assert.match(stderr, /pkg\/vertexpack\.wasm/);
});

test("the tarball holds the build and the manual, and needs no other package", () => {
  const others = tarball().contents.filter((file) => !/^(pkg|docs)\//.test(file));
  assert.deepEqual(others.sort(), ["CHANGELOG.md", "LICENSE", "README.md", "package.json"]);
  const manifest = JSON.parse(readFileSync(inRoot("package.json"), "utf8"));
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /dependencies$/i.test(key) && key !== "peerDependencies"),
    ["devDependencies"],
  );
  for (const peer of Object.keys(manifest.peerDependencies)) assert.ok(manifest.peerDependenciesMeta[peer].optional);
});

test("the command line ships the licences of its parts, and no path of the machine that built it", () => {
  const licences = readFileSync(inRoot("pkg", "THIRD-PARTY-LICENSES.txt"), "utf8").split(/^== /m).slice(1);
  for (const name of ["@gltf-transform/core", "meshoptimizer", "papaparse", "earcut", "fast-float2", "las"]) {
    assert.match(
      licences.find((own) => own.startsWith(`${name} `)),
      /Permission is hereby granted/,
      name,
    );
  }
  for (const name of ["draco3d", "laz"])
    assert.match(
      licences.find((own) => own.startsWith(`${name} `)),
      /Apache License/,
      name,
    );
  const files = tarball().contents.filter((file) => file.startsWith("pkg/cli"));
  for (const file of [...files, "build/parsers/core.wasm", "build/las/core.wasm"])
    assert.ok(!hasOwnPath(readFileSync(inRoot(file), "latin1")), file);
});

test("no shipped file has eval, import.meta, or a path of the machine that built it", () => {
  for (const name of ["index.js", "index.cjs", "slim.js", "slim.cjs", "pack.js", "pack.cjs", "vertexpack.wasm"]) {
    const text = readFileSync(inRoot("pkg", name), "latin1");
    // The glue has a message that starts with `Function(.
    assert.equal(/\beval\(|(?<!`)\bFunction\(|import\.meta/.exec(text)?.[0], undefined, name);
    assert.ok(!hasOwnPath(text), name);
  }
});

// These catch an accident, such as a dependency that is pulled in whole. If honest code passes one, raise it.
test("the gzipped sizes stay under their alarms", async () => {
  const measured = await sizes();
  for (const [name, alarm] of Object.entries({ index: 153_000, pack: 86_000, load: 2500 })) {
    assert.ok(measured[name] <= alarm, `${name} is ${measured[name]} bytes, over ${alarm}`);
  }
});
