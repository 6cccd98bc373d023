// The mesh file, which docs/formats.md describes.
import { Layout, type MeshBounds, type MeshFile } from "../index.ts";
import type { Numbers } from "../readers/box.ts";
import type { Stored } from "./compress.ts";
import { vertexCountOf, type Mesh } from "./mesh.ts";
import { sceneBox, spatialBox } from "./scene-box.ts";

function packedPositions(mesh: Mesh, layout: Layout): Numbers | undefined {
  const stored = layout.toJSON();
  const place = stored.attributes.findIndex(({ name }) => name === "position");
  if (place < 0 || mesh.vertices.length === 0) return undefined;
  // In a bit row, an attribute's place follows from those before it.
  const attributes = stored.attributes.slice(stored.align === "bits" ? 0 : place, place + 1);
  const { position } = Layout.fromJSON({ ...stored, attributes }).unpack(mesh.vertices);
  return { data: position, size: position.length / vertexCountOf(mesh) };
}

export function meshFileOf(mesh: Mesh, layout: Layout, { version, ...form }: Stored["form"]): MeshFile {
  const { indices, parts } = mesh;
  const positions = packedPositions(mesh, layout);
  return {
    version,
    vertexCount: vertexCountOf(mesh),
    indexCount: indices?.length ?? 0,
    ...form,
    parts: parts.map((part) => ({
      ...part,
      bounds: positions && (spatialBox(positions, { ...part, indices }) as MeshBounds | undefined),
    })),
    bounds: positions && (sceneBox(positions, indices, parts) as MeshBounds | undefined),
  };
}
