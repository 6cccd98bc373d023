// Real files, which are not part of the project, and loaders for them that are not ours.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { Logger, NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { inRoot } from "../../scripts/lib/shell.js";

export const MODELS = process.env.MODELS_DIR ?? inRoot("..", "shared", "models");

/** The reason, or false. */
export const modelsAreMissing = !existsSync(MODELS) && "skipped: MODELS_DIR does not name a folder of real models";

export async function readGltf(file) {
  await MeshoptDecoder.ready;
  const io = new NodeIO()
    .registerExtensions(ALL_EXTENSIONS)
    .registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  return io.setLogger(new Logger(Logger.Verbosity.SILENT)).setStrictResources(false).read(file);
}

const NAMES = {
  POSITION: "position",
  NORMAL: "normal",
  TANGENT: "tangent",
  TEXCOORD_0: "uv",
  JOINTS_0: "joints",
  WEIGHTS_0: "weights",
};

/** Columns and indices for each primitive. */
export async function meshesIn(name) {
  const file = path.join(MODELS, name);
  if (name.endsWith(".obj"))
    return new OBJLoader()
      .parse(readFileSync(file, "utf8"))
      .children.map(({ geometry }) => ({ columns: geometry.attributes }));
  const primitives = (await readGltf(file))
    .getRoot()
    .listMeshes()
    .flatMap((mesh) => mesh.listPrimitives());
  const column = (accessor) => ({
    value: accessor.getArray(),
    size: accessor.getElementSize(),
    normalized: accessor.getNormalized(),
  });
  return primitives.map((primitive) => ({
    columns: Object.fromEntries(
      primitive.listSemantics().map((key) => [NAMES[key], column(primitive.getAttribute(key))]),
    ),
    indices: primitive.getIndices()?.getArray(),
  }));
}
