// glTF files from Draco's own encoder.
import { NodeIO } from "@gltf-transform/core";
import { KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco3d from "draco3d";

const draco = await draco3d.createEncoderModule();

export function dracoGlbOf(document) {
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  const io = new NodeIO().registerExtensions([KHRDracoMeshCompression]);
  return io.registerDependencies({ "draco3d.encoder": draco }).writeBinary(document);
}

/** The JSON of a file of points, which glTF-Transform cannot compress. */
export function dracoPointsGltf(points) {
  const cloud = new draco.PointCloud();
  const id = new draco.PointCloudBuilder().AddFloatAttribute(
    cloud,
    draco.POSITION,
    points.length,
    3,
    Float32Array.from(points.flat()),
  );
  const encoded = new draco.DracoInt8Array();
  const byteLength = new draco.Encoder().EncodePointCloudToDracoBuffer(cloud, false, encoded);
  const bytes = Buffer.from(Array.from({ length: byteLength }, (_, at) => encoded.GetValue(at)));
  const extensions = { KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION: id } } };
  return {
    asset: { version: "2.0" },
    extensionsRequired: Object.keys(extensions),
    buffers: [{ byteLength, uri: `data:application/octet-stream;base64,${bytes.toString("base64")}` }],
    bufferViews: [{ buffer: 0, byteLength }],
    accessors: [{ type: "VEC3", componentType: 5126, count: points.length }],
    meshes: [{ primitives: [{ mode: 0, attributes: { POSITION: 0 }, extensions }] }],
  };
}
