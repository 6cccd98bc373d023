// The mesh file, which docs/formats.md describes.
import { Layout, type MeshBounds, type MeshFile } from "../../index.ts";
import type { Numbers } from "../model/box.ts";
import { sceneBox, spatialBox } from "../model/scene-box.ts";
import type { Stored } from "../order/compress.ts";
import { vertexCountOf, type Packed } from "../pack/packed.ts";

function packedPositions(packed: Packed, layout: Layout): Numbers | undefined {
  const stored = layout.toJSON();
  const place = stored.attributes.findIndex(({ name }) => name === "position");
  if (place < 0 || packed.vertices.length === 0) return undefined;
  // In a bit row, an attribute's place follows from those before it.
  const attributes = stored.attributes.slice(stored.align === "bits" ? 0 : place, place + 1);
  const { position } = Layout.fromJSON({ ...stored, attributes }).unpack(packed.vertices);
  return { data: position, size: position.length / vertexCountOf(packed) };
}

export function meshFileOf(packed: Packed, layout: Layout, form: Stored["form"], origin?: number[]): MeshFile {
  const parts = packed.parts.map((part) => ({ ...part, indices: packed.indices }));
  const positions = packedPositions(packed, layout);
  const isUnsized = parts.some(({ skin, matrices }) => skin === "sizes" && matrices.length > 0);
  return {
    // The earliest version that can say all of it, so that earlier loaders open what they can.
    version: origin ? 3 : form.streams ? 2 : 1,
    vertexCount: vertexCountOf(packed),
    indexCount: packed.indices?.length ?? 0,
    ...form,
    origin: origin as MeshFile["origin"],
    parts: parts.map((part) => {
      const { name, mode, first, count, material, file, matrices, gltf, morphs, skin } = part;
      const bounds =
        positions && skin !== "sizes" ? (spatialBox(positions, part) as MeshBounds | undefined) : undefined;
      return { name, mode, first, count, material, file, matrices, gltf, morphs, bounds };
    }),
    bounds: positions && !isUnsized ? (sceneBox(positions, parts) as MeshBounds | undefined) : undefined,
  };
}
