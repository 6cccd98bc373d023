// The primitives of a glTF file as parts.
import type { GLTF } from "@gltf-transform/core";
import type { Job } from "../../job.ts";
import { IDENTITY, rowsOf, TRIANGLES, type Model, type Part } from "../../model/model.ts";
import type { Input } from "../read.ts";
import { mostNumbersIn } from "./accessors.ts";
import { openGltf } from "./file.ts";
import { leavesTargets, morphNamesOf, morphsOf, weightsOf } from "./morphs.ts";
import { readAccessors } from "./parse.ts";
import { Primitives } from "./primitives.ts";
import { placesOf, skinScales, type Place } from "./scene.ts";
import { untakenOf } from "./untaken.ts";
import { uvTransformsOf } from "./uv-transforms.ts";

/** The nodes that give a primitive one shape. */
interface Pose {
  weights: number[];
  skin?: number;
  places: Place[];
}

function posesOf(mesh: GLTF.IMesh, hasJoints: boolean, places: Place[], nodes: GLTF.INode[]): Pose[] {
  const poses = new Map<string, Pose>();
  for (const place of places) {
    const node = nodes[place.node ?? -1] as GLTF.INode | undefined;
    const skin = hasJoints ? node?.skin : undefined;
    const key = `${skin} ${JSON.stringify(node?.weights ?? mesh.weights)}`;
    if (!poses.has(key)) poses.set(key, { weights: weightsOf(mesh, node), skin, places: [] });
    // glTF ignores the matrix of a skinned node, since the joints place the vertices.
    if (skin === undefined) poses.get(key)!.places.push(place);
    else poses.get(key)!.places[0] ??= { ...place, matrix: IDENTITY };
  }
  return poses.size > 0 ? [...poses.values()] : [{ weights: weightsOf(mesh, undefined), places: [] }];
}

const hasPosition = ({ attributes }: GLTF.IMeshPrimitive): boolean => "POSITION" in attributes;

export async function readGltf(input: Input, { morphs: wanted }: Job): Promise<Model> {
  const file = await openGltf(input, wanted !== undefined);
  const { json } = file;
  const { meshes = [], materials = [], nodes = [] } = json;
  const accessors = await readAccessors(file);
  const places = placesOf(json, accessors);
  const scales = skinScales(json, accessors);
  const reader = new Primitives(accessors, mostNumbersIn(json));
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
      for (const { weights, skin, places: drawn } of posesOf(
        meshes[mesh],
        "JOINTS_0" in primitive.attributes,
        places[mesh],
        nodes,
      )) {
        const morphs = morphsOf(meshes[mesh], primitive, weights, wanted);
        const columns = reader.columnsOf(primitive, morphs, uvTransformsOf(primitive, materials), name);
        const isSized = !(Math.abs(scales[skin ?? -1] - 1) > 0.01);
        if (!isSized)
          reader.notes.add(`It has no bounds, since its skin scales it by ${Number(scales[skin!].toPrecision(3))}.`);
        parts.push({
          name,
          mode,
          material: materials[material] && (materials[material].name ?? `material${material}`),
          matrices: drawn.map(({ matrix }) => matrix),
          gltf: {
            mesh,
            primitive: place,
            material: primitive.material,
            nodes: drawn.flatMap(({ node }) => node ?? []),
          },
          morphs: wanted && morphs.packed.map((morph) => ({ name: morph.name, weight: morph.weight })),
          skin: skin === undefined ? undefined : isSized ? "places" : "sizes",
          columns,
          indices: reader.indicesOf(primitive, rowsOf(columns), name),
        });
      }
    }
  }
  if (reader.leavesTransforms) notPacked.push("texture transforms");
  return { parts, notPacked, notes: [...reader.notes], morphNames: morphNamesOf(meshes), conventions: "gltf" };
}
