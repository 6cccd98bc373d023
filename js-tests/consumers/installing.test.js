// Installing with each npm, from the tarball and from git, and building with a Rust that refuses our flags.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { TARGET_DIR, TESTED_RUST } from "../../scripts/lib/rust.js";
import { inRoot, ROOT } from "../../scripts/lib/shell.js";
import { PACK, PACKED } from "./job.js";
import { folderWith, INSTALL, MANIFEST, packWith, succeed } from "./project.js";

function repositoryOfCheckout() {
  const repository = folderWith({});
  succeed(repository, "git", ["init"]);
  const settings = ["-c", "user.name=test", "-c", "user.email=", `--git-dir=${repository}/.git`, `--work-tree=${ROOT}`];
  succeed(ROOT, "git", [...settings, "add", "."]);
  succeed(ROOT, "git", [...settings, "commit", "--no-gpg-sign", "--message=Everything"]);
  return `git+${pathToFileURL(repository)}`;
}

/** As a dev dependency, it would take the place of the user's npm in every script. */
function npmOfVersion(version) {
  const folder = folderWith(MANIFEST);
  succeed(folder, "npm", [...INSTALL, `npm@${version}`]);
  return [process.execPath, path.join(folder, "node_modules", "npm", "bin", "npm-cli.js")];
}

function install([program, ...first], ...args) {
  const folder = folderWith(MANIFEST);
  // Sharing the compiled dependencies saves a minute.
  const { stdout, stderr } = succeed(folder, program, [...first, ...INSTALL, ...args], {
    CARGO_TARGET_DIR: TARGET_DIR,
  });
  const script = `const library = require("vertexpack"); console.log(${PACK})`;
  assert.equal(succeed(folder, process.execPath, ["-e", script]).stdout.trim(), PACKED);
  return stdout + stderr;
}

const repository = repositoryOfCheckout();

for (const version of ["11.19.1", "12.2.3"]) {
  test(`npm ${version} installs the tarball with no word of scripts, and builds from a git URL`, () => {
    const npm = npmOfVersion(version);
    assert.doesNotMatch(install(npm, packWith(npm).file), /script|prepare/);
    install(npm, "--allow-git=root", repository);
  });
}

test("if rustc refuses an unstable flag, the build goes on without them and says so", () => {
  const moduleOf = (name) => JSON.stringify(pathToFileURL(inRoot("scripts", "lib", name)));
  const script = `import { ensureRust } from ${moduleOf("rust.js")};
    import { BINARIES, compile } from ${moduleOf("wasm.js")};
    compile(ensureRust(), BINARIES.parsers.args, ["-Zno-such-flag"]);`;
  const { stderr } = succeed(ROOT, process.execPath, ["--input-type=module", "-e", script]);
  assert.match(
    stderr,
    new RegExp(`no-such-flag[^]*tested with Rust ${TESTED_RUST}\\. Building without them[^]*Finished`),
  );
});
