// Has glTF-Transform read the accessors of a checked file.
import { Logger, PlatformIO, type Accessor, type JSONDocument } from "@gltf-transform/core";
import { EXTMeshoptCompression } from "@gltf-transform/extensions";
import { refuse } from "../../problem.ts";
import { MESHOPT } from "./schema.ts";

/** It is given every buffer, and can open nothing. */
class ClosedIO extends PlatformIO {
  protected readURI = (): never => refuse("it names a file that was not opened.");
  protected resolve = (): string => "";
  protected dirname = (): string => "";
}

/** In the file's order. The parser gets only fields that were checked, so nothing that could lead to an image. */
export async function readAccessors({ json, resources }: JSONDocument): Promise<Accessor[]> {
  const { buffers, bufferViews, accessors } = json;
  const extensionsUsed = bufferViews?.some(({ extensions }) => extensions?.[MESHOPT]) ? [MESHOPT] : [];
  const io = new ClosedIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  if (extensionsUsed.length > 0) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerExtensions([EXTMeshoptCompression]).registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
  const parsed = await io
    .readJSON({ json: { asset: { version: "2.0" }, extensionsUsed, buffers, bufferViews, accessors }, resources })
    .catch((error: Error) => refuse(`its buffers cannot be read: ${error.message}`));
  return parsed.getRoot().listAccessors();
}
