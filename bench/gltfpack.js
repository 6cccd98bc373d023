// What gltfpack makes of a real model.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { MODELS } from "../js-tests/support/models.js";
import { npmTool } from "../scripts/lib/shell.js";

/** The largest error in any component that gltfpack 1.3.0 leaves with its defaults. Directions are unit vectors. */
export const GLTFPACK_ERRORS = {
  "Fox.gltf": { position: 0.0047, uv: 0.00012, weights: 0.002 },
  "Lantern.gltf": { position: 0.00079, normal: 0.0044, tangent: 0.0047, uv: 0.00012 },
  "CesiumMilkTruck.gltf": { position: 0.00015, normal: 0.0045, uv: 0.00012 },
  "pirate.obj": { position: 0.000058, normal: 0.005, uv: 0.00012 },
};

export async function inFolder(work) {
  const folder = mkdtempSync(path.join(os.tmpdir(), "vertexpack-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The stored bytes of the vertices, and of the indices. It leaves out.gltf in the folder.
 * With no image at hand, it would drop the UVs but for -kv. */
export function gltfpack(name, folder, ...flags) {
  const args = ["-i", path.join(MODELS, name), "-o", path.join(folder, "out.gltf"), "-kv", ...flags];
  execFileSync(...npmTool("gltfpack", ...args), { stdio: "pipe" });
  const { bufferViews } = JSON.parse(readFileSync(path.join(folder, "out.gltf"), "utf8"));
  const bytes = readFileSync(path.join(folder, "out.bin"));
  const stored = (view) => view.extensions?.EXT_meshopt_compression ?? view;
  const bytesFor = (target) =>
    Buffer.concat(
      bufferViews
        .filter((view) => view.target === target)
        .map(stored)
        .map(({ byteOffset = 0, byteLength }) => bytes.subarray(byteOffset, byteOffset + byteLength)),
    );
  return { vertices: bytesFor(0x8892), indices: bytesFor(0x8893) };
}

export const shareText = (ours, theirs) => `(${(ours / theirs).toFixed(2)} of gltfpack's)`;
