// Scenes to pack, each with what an independent reader finds in it: for every draw, its corners as doubles.
import { readFileSync } from "node:fs";
import path from "node:path";
import bunny from "bunny";
import { documentOf, glbOf, objOf } from "../support/model-files.js";
import { MODELS, modelsAreMissing, readGltf } from "../support/models.js";
import { placed } from "../support/packed-files.js";

const determinant = ([a, b, c, , d, e, f, , g, h, i]) =>
  a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g);

/** In the order of a mesh file. A triangle's corners run anticlockwise around its front. */
function drawsOf(document) {
  const nodes = [];
  document
    .getRoot()
    .listScenes()[0]
    .traverse((node) => nodes.push(node));
  const drawOf = (primitive, node) => {
    const positions = primitive.getAttribute("POSITION");
    const matrix = node.getSkin() ? document.createNode().getMatrix() : node.getWorldMatrix();
    const rows = [...(primitive.getIndices()?.getArray() ?? Array(positions.getCount()).keys())];
    const wound = determinant(matrix) < 0 ? rows.map((_, at) => rows[at + [2, 0, -2][at % 3]]) : rows;
    return wound.map((row) => placed(matrix, positions.getElement(row, [])));
  };
  const drawsOfMesh = (mesh) =>
    mesh
      .listPrimitives()
      .flatMap((primitive) => nodes.filter((node) => node.getMesh() === mesh).map((node) => drawOf(primitive, node)));
  return document.getRoot().listMeshes().flatMap(drawsOfMesh);
}

const CELLS = bunny.cells.slice(0, 300);
const CORNERS = CELLS.flat().map((row) => bunny.positions[row]);

/** A chain of nodes below `root`, each turned and stretched, and every second one mirrored. */
function nested(root, shift = 0) {
  const POSITION = bunny.positions.map((position) => position.map((number) => number + shift));
  const lit = { POSITION: CORNERS.slice(0, 3), NORMAL: Array(3).fill([0, 1, 0]) };
  const document = documentOf([
    { places: [], primitives: [{ POSITION, indices: CELLS.flat() }] },
    { places: [], primitives: [lit] },
  ]);
  let parent = document.createNode().setTranslation(root);
  document.getRoot().listScenes()[0].addChild(parent);
  for (let depth = 0; depth < 4; depth++) {
    const node = document.createNode().setMesh(document.getRoot().listMeshes()[0]);
    node.setScale([depth % 2 ? -1.5 : 0.75, 1.25, 1]);
    if (shift === 0 || depth === 0) node.setTranslation([3, depth, -2]).setRotation([0.6, 0, 0, 0.8]);
    parent.addChild(node);
    parent = node;
    if (shift > 0) break;
  }
  return document;
}

async function ofDocument(document) {
  return { files: { "in.glb": await glbOf(document) }, draws: drawsOf(document), hasFlatNormals: true };
}

const ofTable = (rows) => ({ files: { "in.csv": `x,y,z\n${rows.join("\n")}` }, draws: [rows] });

const onMap = ([x, y, z]) => [432_000 + x * 9, 5_411_000 + z * 9, y].map((number) => Number(number.toFixed(3)));
const inDegrees = ([x, y, z]) =>
  [8.5 + x / 1e4, 47.25 + z / 1e4, 400 + y * 30].map((number) => Number(number.toFixed(8)));

async function severalInputs() {
  const { files, draws } = await ofDocument(nested([432_000, 5_411_000, 0]));
  const obj = objOf(bunny.positions.map(onMap), CELLS);
  return { files: { ...files, "in.obj": obj }, draws: [...draws, CORNERS.map(onMap)], hasFlatNormals: true };
}

function ofRealObj(file) {
  const lines = readFileSync(file, "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const positions = lines.filter(([word]) => word === "v").map((words) => words.slice(1, 4).map(Number));
  const fanOf = ([, ...corners]) => corners.slice(2).flatMap((corner, at) => [corners[0], corners[at + 1], corner]);
  const corners = lines.filter(([word]) => word === "f").flatMap(fanOf);
  return { file, draws: [corners.map((corner) => positions[parseInt(corner) - 1])], isOneDraw: true };
}

const realGltf = async (name) => [
  name,
  { file: path.join(MODELS, name), draws: drawsOf(await readGltf(path.join(MODELS, name))) },
];

export const SCENES = {
  "nested and mirrored nodes": await ofDocument(nested([0, 0, 0])),
  "nodes the size of the earth": await ofDocument(nested([4_000_000.5, 600_000.25, -4_900_000.125])),
  "far rows under a turned node": await ofDocument(nested([0, 0, 0], 20_000)),
  "map coordinates": ofTable(bunny.positions.map(onMap)),
  degrees: ofTable(bunny.positions.map(inDegrees)),
  "several inputs": await severalInputs(),
  ...(modelsAreMissing
    ? {}
    : {
        ...Object.fromEntries(await Promise.all(["Fox.gltf", "Lantern.gltf", "CesiumMilkTruck.gltf"].map(realGltf))),
        "pirate.obj": ofRealObj(path.join(MODELS, "pirate.obj")),
      }),
};
