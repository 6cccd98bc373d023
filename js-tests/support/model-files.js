// Small model files, written here or by other libraries.
import { Document, NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import bunny from "bunny";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { BufferGeometry, Float32BufferAttribute } from "three";

export const SQUARE = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0.5],
];
export const SQUARE_INDICES = [0, 1, 2, 0, 2, 3];
export const SQUARE_CORNERS = SQUARE_INDICES.map((index) => SQUARE[index]);

export const objOf = (positions, faces) =>
  [
    ...positions.map((own) => `v ${own.join(" ")}`),
    ...faces.map((own) => `f ${own.map((index) => index + 1).join(" ")}`),
    "",
  ].join("\n");

const PLY_TYPES = { float: "Float32", double: "Float64", uchar: "Uint8", int: "Int32" };

/** `properties` is as "float x, uchar red". */
export function plyOf(format, properties, rows, faces = []) {
  const list = properties.split(", ");
  const faceLines = faces.length > 0 ? [`element face ${faces.length}`, "property list uchar int vertex_indices"] : [];
  const lines = [
    `ply\nformat ${format} 1.0\nelement vertex ${rows.length}`,
    ...list.map((own) => `property ${own}`),
    ...faceLines,
    "end_header\n",
  ];
  const records = [
    ...rows.map((row) => row.map((number, at) => [list[at].split(" ")[0], number])),
    ...faces.map((face) => [["uchar", face.length], ...face.map((index) => ["int", index])]),
  ];
  const bytesOf = ([type, number]) => {
    const bytes = Buffer.from(globalThis[`${PLY_TYPES[type]}Array`].of(number).buffer);
    return format === "binary_big_endian" ? bytes.reverse() : bytes;
  };
  const textOf = (record) => Buffer.from(`${record.map(([, number]) => number).join(" ")}\n`);
  return Buffer.concat([
    Buffer.from(lines.join("\n")),
    ...(format === "ascii" ? records.map(textOf) : records.flat().map(bytesOf)),
  ]);
}

const facetsOf = (corners) => Array.from({ length: corners.length / 3 }, (_, at) => corners.slice(at * 3, at * 3 + 3));

export function textStlOf(name, corners) {
  const facet = (own) =>
    `facet normal 0 0 1\nouter loop\n${own.map((corner) => `vertex ${corner.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  return `solid ${name}\n${facetsOf(corners).map(facet).join("")}endsolid ${name}\n`;
}

/** Its header starts as a text file's does, as those of some programs do. */
export const binaryStlOf = (corners) =>
  Buffer.concat([
    Buffer.from("solid but binary".padEnd(80)),
    Buffer.from(Uint32Array.of(corners.length / 3).buffer),
    ...facetsOf(corners).flatMap((own) => [
      Buffer.from(Float32Array.of(0, 0, 1, ...own.flat()).buffer),
      Buffer.alloc(2),
    ]),
  ]);

/** Each mesh is `{ name, places, primitives }`, and each primitive `{ mode?, indices?, material?, [SEMANTIC]: rows }`. */
export function documentOf(meshes) {
  const document = new Document();
  const [buffer, scene] = [document.createBuffer().setURI("data.bin"), document.createScene()];
  const accessor = (rows, Type) =>
    document
      .createAccessor()
      .setBuffer(buffer)
      .setArray(Type.from(rows.flat()))
      .setType(rows[0].length ? `VEC${rows[0].length}` : "SCALAR");
  for (const { name, places = [[0, 0, 0]], primitives } of meshes) {
    const mesh = document.createMesh(name);
    for (const { mode = 4, indices, material, ...attributes } of primitives) {
      const primitive = document.createPrimitive().setMode(mode);
      for (const [key, rows] of Object.entries(attributes))
        primitive.setAttribute(key, accessor(rows, key.startsWith("JOINTS") ? Uint8Array : Float32Array));
      if (indices) primitive.setIndices(accessor(indices, Uint32Array));
      if (material) primitive.setMaterial(document.createMaterial(material));
      mesh.addPrimitive(primitive);
    }
    for (const place of places) scene.addChild(document.createNode().setMesh(mesh).setTranslation(place));
  }
  return document;
}

await MeshoptEncoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({ "meshopt.encoder": MeshoptEncoder });

export const glbOf = (document) => io.writeBinary(document);

/** `change` may edit the JSON. */
export async function gltfFilesOf(document, change = () => {}) {
  const { json, resources } = await io.writeJSON(document);
  change(json, resources);
  return { "in.gltf": JSON.stringify(json), ...resources };
}

/** The Stanford bunny, with normals. */
export function litBunnyGlb(places) {
  const geometry = new BufferGeometry().setAttribute("position", new Float32BufferAttribute(bunny.positions.flat(), 3));
  geometry.setIndex(bunny.cells.flat()).computeVertexNormals();
  const NORMAL = bunny.positions.map((_, row) => [...geometry.attributes.normal.array.subarray(row * 3, row * 3 + 3)]);
  return glbOf(
    documentOf([{ places, primitives: [{ POSITION: bunny.positions, NORMAL, indices: bunny.cells.flat() }] }]),
  );
}
