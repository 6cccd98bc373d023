// What gltfpack writes from real models reads back within its errors.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Matrix4 } from "three";
import { gltfpack, GLTFPACK_ERRORS, inFolder } from "../../bench/gltfpack.js";
import { ok } from "../support/assert.js";
import { converted } from "../support/cli.js";
import { MODELS, modelsAreMissing, readGltf } from "../support/models.js";
import { cornersOf, placed } from "../support/packed-files.js";

/** gltfpack undoes the quantisation of a skinned mesh in the skin's matrices, which are not packed. */
async function bindMatrixOf(file) {
  // glTF-Transform knows the codec of -cz only by its older name.
  if (file.endsWith("out.gltf"))
    writeFileSync(file, readFileSync(file, "utf8").replaceAll("KHR_meshopt", "EXT_meshopt"));
  const [skin] = file.endsWith(".gltf") ? (await readGltf(file)).getRoot().listSkins() : [];
  const matrixOf = (numbers) => new Matrix4().fromArray(numbers);
  return (
    skin &&
    matrixOf(skin.listJoints()[0].getWorldMatrix()).multiply(matrixOf(skin.getInverseBindMatrices().getElement(0, [])))
      .elements
  );
}

/** The distinct corners, each as x, y and z in the world, and u and v. */
async function cornersIn(file) {
  const [packed, bind] = [converted({}, "", { path: file }), await bindMatrixOf(file)];
  const corners = packed.mesh.parts.flatMap((part) => {
    const [positions, uvs] = ["position", "uv"].map((name) => cornersOf(packed, part, name));
    // Without a texture, no transform says how gltfpack quantised the UVs.
    const uvAt = (at) => (TEXTURED.includes(part.material) ? uvs[at] : [0, 0]);
    return part.matrices.flatMap((matrix) => positions.map((own, at) => [...placed(bind ?? matrix, own), ...uvAt(at)]));
  });
  return [...new Map(corners.map((own) => [`${own}`, own])).values()];
}

const TEXTURED = ["fox_material", "LanternPost_Mat", "truck", "wheels"];

test("gltfpack's files", { skip: modelsAreMissing }, async (all) => {
  for (const [name, { position, uv }] of Object.entries(GLTFPACK_ERRORS)) {
    const original = await cornersIn(path.join(MODELS, name));
    ok(name.endsWith(".obj") || original.some(([, , , u]) => u > 0.5), `${name} has UVs to compare`);
    // An error along each axis of a turned node adds up.
    const errors = [...Array(3).fill(position * 1.25), uv * 1.05, uv * 1.05];
    for (const flags of [[], ["-cc"], ["-cz"]]) {
      await all.test(`${name} ${flags}`, () =>
        inFolder(async (folder) => {
          gltfpack(name, folder, ...flags);
          const read = await cornersIn(path.join(folder, "out.gltf"));
          const stray = read.find(
            (own) => !original.some((other) => errors.every((error, at) => Math.abs(own[at] - other[at]) <= error)),
          );
          ok(!stray && read.length > original.length * 0.9, `${stray} is no corner of the model`);
        }),
      );
    }
  }
});
