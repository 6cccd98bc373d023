// Which extensions are read, which do not matter, and which are refused.
import type { GLTF } from "@gltf-transform/core";
import { refuse } from "../../problem.ts";
import { DRACO, INSTANCING, MESHOPT, RTC, VISIBILITY } from "./schema.ts";

/** It differs from `MESHOPT` only in what the decoder reads by itself. */
const KHRONOS_MESHOPT = "KHR_meshopt_compression";
export const READ = [DRACO, MESHOPT, KHRONOS_MESHOPT, INSTANCING, VISIBILITY, RTC, "KHR_mesh_quantization"];
const BESIDE_GEOMETRY =
  /_(materials?|textures?|image|lights?|techniques?|blend|animation|audio|physics|xmp|interactivity|node_(select|hover)ability|gaussian_splatting$)/;

/** By its name, or else by what it is attached to. */
function mayChangeGeometry(name: string, json: GLTF.IGLTF): boolean {
  if (BESIDE_GEOMETRY.test(name)) return false;
  const { materials, textures, images, samplers, cameras, animations, meshes, nodes, accessors, bufferViews } = json;
  const isIn = (...lists: unknown[]): boolean => JSON.stringify(lists).includes(`${JSON.stringify(name)}:`);
  return (
    !isIn(materials, textures, images, samplers, cameras, animations) || isIn(meshes, nodes, accessors, bufferViews)
  );
}

export function settleExtensions(json: GLTF.IGLTF): void {
  const { extensionsRequired = [], buffers = [], bufferViews = [] } = json;
  const unknown = extensionsRequired.find((name) => !READ.includes(name) && mayChangeGeometry(name, json));
  if (unknown) refuse(`it needs the extension ${unknown}, which is not read. Export it without that.`);
  for (const { extensions } of [...buffers, ...bufferViews])
    if (extensions?.[KHRONOS_MESHOPT]) extensions[MESHOPT] = extensions[KHRONOS_MESHOPT];
}
