// The primitives of a glTF file as parts.
import type { GLTF } from "@gltf-transform/core";
import { IDENTITY, rowsOf, TRIANGLES, type Model, type Part, type Surroundings } from "../model.ts";
import { openGltf } from "./file.ts";
import { leavesTargets, morphNamesOf, morphsOf } from "./morphs.ts";
import { parseGeometry } from "./parse.ts";
import { Primitives } from "./primitives.ts";
import { placesOf, type Place, type Places } from "./scene.ts";
import { checkTargets } from "./schema.ts";
import { morphNotes, skinNotes, untakenOf } from "./untaken.ts";
import { uvTransformsOf } from "./uv-transforms.ts";

/** glTF ignores the matrix of a skinned node, since the joints place the vertices. */
function placesFor({ rigid, skinned }: Places, { attributes }: GLTF.IMeshPrimitive): Place[] {
  if (skinned.length === 0) return rigid;
  return rigid.concat("JOINTS_0" in attributes ? [{ ...skinned[0], matrix: IDENTITY }] : skinned);
}

const hasPosition = ({ attributes }: GLTF.IMeshPrimitive): boolean => "POSITION" in attributes;

export async function readGltf(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  const file = await openGltf(bytes, surroundings);
  const { json } = file;
  const { meshes = [], materials = [], nodes = [] } = json;
  const { morphs: wanted, renames } = surroundings;
  if (wanted) checkTargets(json);
  const root = (await parseGeometry(file)).getRoot();
  const places = placesOf(json, root.listNodes());
  const transforms = materials.map(uvTransformsOf);
  const reader = new Primitives(root.listAccessors(), renames);
  const notPacked = untakenOf(json);
  if (meshes.some((mesh) => leavesTargets(mesh, wanted))) notPacked.unshift("morph targets");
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
      const drawn = placesFor(places[mesh], primitive);
      const drawingNodes = drawn.flatMap(({ node }) => node ?? []);
      const morphs = wanted && morphsOf(meshes[mesh], primitive, nodes[drawingNodes[0]], wanted);
      const targets = (morphs ?? []).map(({ accessors }) => accessors);
      const columns = reader.columnsOf(primitive, targets, transforms[material], name);
      parts.push({
        name,
        mode,
        material: materials[material] && (materials[material].name ?? `material${material}`),
        matrices: drawn.map(({ matrix }) => matrix),
        gltf: { mesh, primitive: place, material: primitive.material, nodes: drawingNodes },
        morphs: morphs?.map((morph) => ({ name: morph.name, weight: morph.weight })),
        columns,
        indices: reader.indicesOf(primitive, rowsOf(columns), name),
      });
    }
  }
  if (reader.leavesTransforms) notPacked.push("texture transforms");
  const notes = [...reader.notes, ...morphNotes(json), ...skinNotes(json, root.listNodes(), root.listAccessors())];
  return { parts, notPacked, notes, morphNames: morphNamesOf(meshes) };
}
