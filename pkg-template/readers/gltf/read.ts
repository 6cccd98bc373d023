// The primitives of a glTF file as parts.
import type { GLTF } from "@gltf-transform/core";
import { IDENTITY, rowsOf, TRIANGLES, type Model, type Part, type Surroundings } from "../model.ts";
import { openGltf } from "./file.ts";
import { parseGeometry } from "./parse.ts";
import { Primitives } from "./primitives.ts";
import { placesOf, type Places } from "./scene.ts";
import { morphNotes, skinNotes, untakenOf } from "./untaken.ts";
import { uvTransformsOf } from "./uv-transforms.ts";

/** glTF ignores the matrix of a skinned node, since the joints place the vertices. */
function matricesOf({ rigid, skinned }: Places, { attributes }: GLTF.IMeshPrimitive): number[][] {
  if (skinned.length === 0) return rigid;
  return rigid.concat("JOINTS_0" in attributes ? [IDENTITY] : skinned);
}

const hasPosition = ({ attributes }: GLTF.IMeshPrimitive): boolean => "POSITION" in attributes;

export async function readGltf(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  const file = await openGltf(bytes, surroundings);
  const { json } = file;
  const { meshes = [], materials = [] } = json;
  const root = (await parseGeometry(file)).getRoot();
  const places = placesOf(json, root.listNodes());
  const transforms = materials.map(uvTransformsOf);
  const reader = new Primitives(root.listAccessors(), surroundings.renames);
  const notPacked = untakenOf(json);
  const hasPositions = meshes.some(({ primitives }) => primitives?.some(hasPosition));
  const parts: Part[] = [];
  for (const [mesh, { name = "", primitives = [] }] of meshes.entries()) {
    for (const [place, primitive] of primitives.entries()) {
      // A viewer skips it too. A file that has no position at all is plain data.
      if (hasPositions && !hasPosition(primitive)) {
        notPacked.push(`primitive ${place} of mesh ${mesh}, which has no position`);
        continue;
      }
      const { mode = TRIANGLES, material = -1 } = primitive;
      const columns = reader.columnsOf(primitive, transforms[material], name);
      parts.push({
        name,
        mode,
        material: materials[material] && (materials[material].name ?? `material${material}`),
        matrices: matricesOf(places[mesh], primitive),
        columns,
        indices: reader.indicesOf(primitive, rowsOf(columns), name),
      });
    }
  }
  if (reader.leavesTransforms) notPacked.push("texture transforms");
  const notes = [...reader.notes, ...morphNotes(json), ...skinNotes(json, root.listNodes(), root.listAccessors())];
  return { parts, notPacked, notes };
}
