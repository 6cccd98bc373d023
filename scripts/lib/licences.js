// The licences of the packages and crates that the build puts into pkg/.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { ensureRust, TARGET } from "./rust.js";
import { inRoot, ROOT } from "./shell.js";

/** `inputs` are the paths of the bundled files. */
function npmPackages(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].map((folder) => ({
    ...JSON.parse(readFileSync(inRoot(folder, "package.json"))),
    folder: inRoot(folder),
  }));
}

function crates() {
  const [cargo, args, { env }] = ensureRust().native(
    "metadata",
    "--locked",
    "--format-version=1",
    `--filter-platform=${TARGET}`,
  );
  const printed = execFileSync(cargo, args, { cwd: ROOT, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });
  const { packages, resolve, workspace_members: members } = JSON.parse(printed);
  const byId = (list, id) => list.find((own) => own.id === id);
  const isMacro = (id) => byId(packages, id).targets.some(({ kind }) => kind.includes("proc-macro"));
  const linked = new Set(members);
  for (const id of linked) {
    for (const { pkg, dep_kinds: kinds } of byId(resolve.nodes, id).deps) {
      if (kinds.some(({ kind }) => kind === null) && !isMacro(pkg)) linked.add(pkg);
    }
  }
  return packages
    .filter(({ id, source }) => source && linked.has(id))
    .map((own) => ({ ...own, folder: path.dirname(own.manifest_path) }));
}

/** Where there is a choice, the MIT one. */
function textOf({ folder, license }) {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying)/i.test(name));
  // Some packages name the Apache licence, and leave its text out.
  if (files.length === 0 && license === "Apache-2.0")
    return readFileSync(inRoot("node_modules", "typescript", "LICENSE.txt"), "utf8").trim();
  const chosen = / OR |\//.test(license) && !license.includes(" AND ") ? files.filter((name) => /mit/i.test(name)) : [];
  return (chosen.length > 0 ? chosen : files)
    .map((name) => readFileSync(path.join(folder, name), "utf8").trim())
    .join("\n\n");
}

export const licencesText = (inputs) =>
  [...npmPackages(inputs), ...crates()]
    .map((own) => `== ${own.name} ${own.version} (${own.license}) ==\n\n${textOf(own)}\n`)
    .join("\n");
