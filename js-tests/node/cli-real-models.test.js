// Real files, against the loaders of three.js.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { Matrix4, Mesh, MeshBasicMaterial, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { PLYLoader } from "three/addons/loaders/PLYLoader.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { XYZLoader } from "three/addons/loaders/XYZLoader.js";
import { near, ok, same } from "../support/assert.js";
import { converted } from "../support/cli.js";
import { MODELS, modelsAreMissing } from "../support/models.js";
import { cornersOf, reportedError, triangleSet } from "../support/packed-files.js";

const bytesOf = (name) => Uint8Array.from(readFileSync(path.join(MODELS, name))).buffer;
const textOf = (name) => readFileSync(path.join(MODELS, name), "utf8");

async function loadGltf(name) {
  const offline = (parser) => {
    const { loadBuffer, json } = parser;
    parser.loadBuffer = async (index) =>
      json.buffers[index].uri ? bytesOf(json.buffers[index].uri) : loadBuffer.call(parser, index);
    return { name: "offline", loadMaterial: async () => new MeshBasicMaterial() };
  };
  return (await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).register(offline).parseAsync(bytesOf(name), ""))
    .scene;
}

/** Where the file's normals are zero, they come from the winding. */
function loadStl(name) {
  const geometry = new STLLoader().parse(bytesOf(name));
  const { array } = geometry.attributes.normal;
  const computed = geometry.clone();
  computed.computeVertexNormals();
  for (let at = 0; at < array.length; at += 3) {
    if (!array.subarray(at, at + 3).some(Boolean)) array.set(computed.attributes.normal.array.subarray(at, at + 3), at);
  }
  return new Mesh(geometry);
}

const LOADERS = {
  ".glb": loadGltf,
  ".gltf": loadGltf,
  ".obj": (name) => new OBJLoader().parse(textOf(name)),
  ".ply": (name) => new Mesh(new PLYLoader().parse(bytesOf(name))),
  ".stl": loadStl,
  ".xyz": (name) => new Mesh(new XYZLoader().parse(textOf(name).replace(/^(\S+ \S+ \S+).*/gm, "$1"))),
};
const loaderOf = (name) => LOADERS[path.extname(name).toLowerCase()];

const drawing = (matrix, attribute, corners) => ({
  matrix,
  corners: corners.map((own) => (attribute === "position" ? new Vector3(...own).applyMatrix4(matrix).toArray() : own)),
});

function theirs(root, attribute) {
  const drawings = [];
  root.updateMatrixWorld();
  root.traverse(({ geometry, matrixWorld }) => {
    const values = geometry?.attributes[attribute];
    if (!values) return;
    const rows = geometry.index?.array ?? Array.from({ length: values.count }, (_, row) => row);
    drawings.push(
      drawing(
        matrixWorld,
        attribute,
        Array.from(rows, (row) => Array.from({ length: values.itemSize }, (_, at) => values.getComponent(row, at))),
      ),
    );
  });
  return drawings;
}

const ours = (packed, attribute) =>
  packed.mesh.parts.flatMap((part) =>
    part.matrices.map((own) =>
      drawing(
        new Matrix4().makeTranslation(...(packed.mesh.origin ?? [0, 0, 0])).multiply(new Matrix4().fromArray(own)),
        attribute,
        cornersOf(packed, part, attribute),
      ),
    ),
  );

/** Loaders list the nodes of a scene in orders of their own. */
const inOrder = (drawings, isScene) => {
  const byPlace = (a, b) =>
    a.corners.length - b.corners.length ||
    a.matrix.elements[12] - b.matrix.elements[12] ||
    a.matrix.elements[14] - b.matrix.elements[14];
  return (isScene ? drawings.toSorted(byPlace) : drawings).flatMap(({ corners }) => corners);
};

test("real models", { skip: modelsAreMissing }, async (all) => {
  for (const name of readdirSync(MODELS).filter(loaderOf)) {
    await all.test(name, async () => {
      const [root, isScene] = [await loaderOf(name)(name), loaderOf(name) === loadGltf];
      const run = (flags, files = {}) => converted(files, flags, { path: path.join(MODELS, name), warns: true });
      for (const flags of ["", "-q --align bits"]) {
        const packed = run(flags);
        for (const attribute of ["position", "normal", "uv"]) {
          const [wanted, got] = [theirs(root, attribute), packed.columns[attribute] ? ours(packed, attribute) : []];
          // three.js makes up normals for an .obj, and leaves a part without what it lacks.
          const isMadeUp = attribute === "normal" && /obj$/i.test(name) && !/^vn /m.test(textOf(name));
          if (
            wanted.length + got.length === 0 ||
            isMadeUp ||
            new RegExp(`Filled with .*: ${attribute}`).test(packed.stdout)
          )
            continue;
          const isUnit =
            attribute === "normal" && packed.layout.attributes.some((own) => own.name === attribute && own.encoding);
          const values = inOrder(wanted, isScene).map((own) =>
            isUnit ? new Vector3(...own).normalize().toArray() : own,
          );
          const inFloat32 = values.flat().reduce((most, own) => Math.max(most, Math.abs(own)), 1) * 2 ** -22;
          near(
            inOrder(got, isScene),
            values,
            reportedError(packed, attribute) + inFloat32,
            `${attribute} with "${flags}"`,
          );
        }
      }
      const compressed = run("-q --compress");
      const plain = run("--layout stored.json", { "stored.json": JSON.stringify(compressed.layout) });
      same(compressed.mesh.parts.length, plain.mesh.parts.length);
      plain.mesh.parts.forEach((part, at) => {
        const shapeOf = part.mode === 4 ? triangleSet : cornersOf;
        ok(
          `${shapeOf(compressed, compressed.mesh.parts[at])}` === `${shapeOf(plain, part)}`,
          `--compress keeps part ${at}`,
        );
      });
    });
  }
});
