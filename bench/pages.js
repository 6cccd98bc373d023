// All that a page downloads to draw a real model: from a module of --emit, and from gltfpack.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { MODELS } from "../js-tests/support/models.js";
import { bundled } from "../scripts/lib/serve.js";
import { inRoot, npmTool } from "../scripts/lib/shell.js";
import { gltfpack, GLTFPACK_ERRORS, inFolder, shareText } from "./gltfpack.js";

const gzipped = (contents) => gzipSync(contents, { level: 9 }).length;

async function codeBytes(folder, source) {
  writeFileSync(path.join(folder, "entry.js"), source);
  return gzipped(await bundled(path.join(folder, "entry.js"), { minify: true, nodePaths: [inRoot("node_modules")] }));
}

/** Without animations, which we do not pack either. */
async function theirDownload(name, folder) {
  for (const file of readdirSync(MODELS)) writeFileSync(path.join(folder, file), readFileSync(path.join(MODELS, file)));
  const [input, output] = [name, "theirs.glb"].map((file) => path.join(folder, file));
  if (name.endsWith(".gltf"))
    writeFileSync(
      input,
      JSON.stringify({ ...JSON.parse(readFileSync(path.join(MODELS, name))), animations: undefined }),
    );
  execFileSync(...npmTool("gltfpack", "-i", input, "-o", output, "-kv", "-cc"), { stdio: "pipe" });
  return (
    gzipped(readFileSync(output)) + (await codeBytes(folder, 'export { MeshoptDecoder } from "meshoptimizer/decoder";'))
  );
}

async function page(name, folder) {
  const theirs = await theirDownload(name, folder);
  const ours = async (...flags) => {
    const args = [
      inRoot("pkg", "cli.js"),
      path.join(MODELS, name),
      "-o",
      "ours.bin",
      "--emit",
      "ours.js",
      "--quantize",
      ...flags,
    ];
    execFileSync(process.execPath, args, { cwd: folder, stdio: "pipe" });
    const read = (file) => readFileSync(path.join(folder, file));
    const code = await codeBytes(folder, 'export { glsl, load, parts } from "./ours.js";');
    const bytes = code + gzipped(read("ours.bin")) + gzipped(read("ours.indices.bin"));
    const onGpu = JSON.parse(read("ours.mesh.json")).vertexCount * JSON.parse(read("ours.layout.json")).stride;
    return `${flags.join(" ")} ${bytes} ${shareText(bytes, theirs)} with ${code} of code and ${onGpu} on the GPU`;
  };
  const onGpu = gltfpack(name, folder).vertices.length;
  return `gltfpack -cc ${theirs} with ${onGpu} on the GPU, ${await ours("--smallest")}, ${await ours("--compress")}, ${await ours("--weld", "--align", "bits")}`;
}

export const PAGE_FIGURES = Object.fromEntries(
  Object.keys(GLTFPACK_ERRORS).map((name) => [`whole page, ${name}`, () => inFolder((folder) => page(name, folder))]),
);
