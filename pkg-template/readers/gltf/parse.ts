// Runs glTF-Transform on the geometry of a checked file.
import { Logger, PlatformIO, type Document, type GLTF, type JSONDocument } from "@gltf-transform/core";
import { EXTMeshGPUInstancing, EXTMeshoptCompression } from "@gltf-transform/extensions";
import { refuse } from "../model.ts";
import { MESHOPT } from "./schema.ts";

/** It is given every buffer, and can open nothing. */
class ClosedIO extends PlatformIO {
  protected readURI = (): never => refuse("it names a file that was not opened.");
  protected resolve = (): string => "";
  protected dirname = (): string => "";
}

/** Only fields that were checked, so nothing that could lead to an image. The tree of nodes is left to scene.ts. */
function geometryOf({ extensionsUsed, buffers, bufferViews, accessors, nodes }: GLTF.IGLTF): GLTF.IGLTF {
  return {
    asset: { version: "2.0" },
    ...{ extensionsUsed, buffers, bufferViews, accessors },
    nodes: nodes?.map(({ matrix, translation, rotation, scale, extensions }) => ({
      matrix,
      translation,
      rotation,
      scale,
      extensions,
    })),
  };
}

/** Its accessors and nodes are in the file's order. */
export async function parseGeometry({ json, resources }: JSONDocument): Promise<Document> {
  const io = new ClosedIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions([EXTMeshGPUInstancing]);
  if (json.extensionsUsed?.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerExtensions([EXTMeshoptCompression]).registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
  return io
    .readJSON({ json: geometryOf(json), resources })
    .catch((error: Error) => refuse(`its buffers cannot be read: ${error.message}`));
}
