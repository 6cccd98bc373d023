// KHR_texture_transform, with which integer UVs are brought back to their range.
import type { GLTF } from "@gltf-transform/core";
import type { Column } from "../../model/model.ts";
import { checkTextureTransform } from "./schema.ts";

const EXTENSION = "KHR_texture_transform";

/** What u and v are multiplied by, and what is added: for the new u, and then for the new v. */
export type UvTransform = number[];

export const NO_TRANSFORM: UvTransform = [1, 0, 0, 0, 1, 0];

interface Stated {
  offset?: number[];
  scale?: number[];
  rotation?: number;
  texCoord?: number;
}

/** Textures stand in the material, in its groups of values, and in its extensions. */
function texturesIn(holder: unknown, depth: number): GLTF.ITextureInfo[] {
  if (typeof holder !== "object" || !holder || depth === 0) return [];
  return Object.entries(holder).flatMap(([key, value]: [string, GLTF.ITextureInfo | null]) =>
    key.endsWith("Texture") && value ? [value] : key === "extras" ? [] : texturesIn(value, depth - 1),
  );
}

/** Its own material, and those of KHR_materials_variants. */
function materialsOf({ material, extensions }: GLTF.IMeshPrimitive): unknown[] {
  const { mappings } = (extensions?.KHR_materials_variants ?? {}) as { mappings?: ({ material: unknown } | null)[] };
  return [material, ...(Array.isArray(mappings) ? mappings.map((mapping) => mapping?.material) : [])];
}

/** For each semantic, such as TEXCOORD_0: the distinct transforms of the primitive's textures that read it. */
export function uvTransformsOf(
  primitive: GLTF.IMeshPrimitive,
  materials: GLTF.IMaterial[],
): Map<string, UvTransform[]> {
  const transforms = new Map<string, UvTransform[]>();
  const indices = materialsOf(primitive).filter((index) => typeof index === "number");
  for (const { index, texture } of indices.flatMap((index) =>
    texturesIn(materials[index], 3).map((texture) => ({ index, texture })),
  )) {
    const stated = (texture.extensions?.[EXTENSION] ?? {}) as Stated;
    checkTextureTransform(stated, `in materials[${index}], ${EXTENSION}`);
    const {
      offset: [u, v] = [0, 0],
      scale: [width, height] = [1, 1],
      rotation = 0,
      texCoord = texture.texCoord ?? 0,
    } = stated;
    const cos = Math.cos(rotation);
    const sin = Math.sin(rotation);
    const semantic = `TEXCOORD_${texCoord}`;
    const transform = [cos * width, sin * height, u, -sin * width, cos * height, v];
    transforms.set(semantic, [
      ...(transforms.get(semantic) ?? []).filter((other) => `${other}` !== `${transform}`),
      transform,
    ]);
  }
  return transforms;
}

export function transformed({ data }: Column, [a, b, c, d, e, f]: UvTransform): Column {
  const uvs = new Float64Array(data.length);
  for (let at = 0; at < data.length; at += 2) {
    uvs[at] = a * data[at] + b * data[at + 1] + c;
    uvs[at + 1] = d * data[at] + e * data[at + 1] + f;
  }
  return { data: uvs, size: 2 };
}

/** For the differences between UVs. */
export const withoutOffset = ([a, b, , d, e]: UvTransform): UvTransform => [a, b, 0, d, e, 0];
