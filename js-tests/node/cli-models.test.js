// What the command line reads from each kind of model.
import { test } from "node:test";
import { EXTMeshGPUInstancing, EXTMeshoptCompression, KHRMeshQuantization } from "@gltf-transform/extensions";
import bunny from "bunny";
import { near, ok, same } from "../support/assert.js";
import { converted } from "../support/cli.js";
import { binaryStlOf, documentOf, glbOf, gltfFilesOf, objOf, plyOf, textStlOf } from "../support/model-files.js";
import { SQUARE, SQUARE_CORNERS, SQUARE_INDICES } from "../support/model-files.js";
import { cornersOf, withoutBounds } from "../support/packed-files.js";

const XYZ = "float x, float y, float z";
const square = (more) =>
  documentOf([{ name: "square", primitives: [{ POSITION: SQUARE, indices: SQUARE_INDICES, ...more }] }]);
const firstPart = (packed, name) => cornersOf(packed, packed.mesh.parts[0], name);
const namesOf = ({ layout }) => layout.attributes.map(({ name }) => name).sort();

test("every format gives the same square, by its extension or by its content", async () => {
  const asDataUri = (json, { "data.bin": bytes }) =>
    (json.buffers[0].uri = `data:application/octet-stream;base64,${Buffer.from(bytes).toString("base64")}`);
  const files = [
    ["glb", await glbOf(square())],
    ["gltf", (await gltfFilesOf(square(), asDataUri))["in.gltf"]],
    ["OBJ", objOf(SQUARE, [[0, 1, 2, 3]])],
    ["obj", Buffer.from(`\uFEFF${objOf(SQUARE, [[-5, -4, -3, -2]]).replaceAll("\n", "\r\n")}`, "utf16le")],
    ...["ascii", "binary_little_endian", "binary_big_endian"].map((format) => [
      "ply",
      plyOf(format, XYZ, SQUARE, [[0, 1, 2, 3]]),
    ]),
    ["stl", textStlOf("a", SQUARE_CORNERS)],
    ["stl", binaryStlOf(SQUARE_CORNERS)],
  ];
  for (const [extension, contents] of files) {
    for (const name of [`in.${extension}`, "-"]) {
      const packed = converted({ [name]: contents });
      same(
        [firstPart(packed), packed.mesh.vertexCount, packed.mesh.parts[0].mode],
        [SQUARE_CORNERS, 4, 4],
        `${extension} as ${name}`,
      );
    }
  }
});

test("a file with no faces is points, with no indices", () => {
  for (const files of [{ "in.obj": objOf(SQUARE, []) }, { "in.ply": plyOf("ascii", XYZ, SQUARE) }]) {
    const packed = converted(files);
    same(
      [firstPart(packed), packed.indices, packed.mesh.indexCount, packed.mesh.parts[0].mode],
      [SQUARE, undefined, 0, 0],
    );
  }
});

test("attributes get our names in any letter case, and others keep their own", () => {
  const properties =
    "double X, double Y, double Z, float nx, float ny, float nz, float s, float t, uchar Red, uchar Green, uchar Blue, int Label";
  const { columns } = converted({
    "in.ply": plyOf("binary_little_endian", properties, [[1, 2, 3, 0, 0, 1, 0.5, 1, 255, 0, 51, 7]]),
  });
  same(columns, { position: [1, 2, 3], normal: [0, 0, 1], uv: [0.5, 1], color: [1, 0, Math.fround(0.2)], Label: [7] });
});

test("parts share one layout, keep their space, and have a matrix for each node", async () => {
  const uv = SQUARE.map(([x, y]) => [x, y]);
  const document = documentOf([
    {
      name: "wheel",
      places: [
        [1, 0, 0],
        [0, 2, 0],
      ],
      primitives: [{ POSITION: SQUARE, indices: SQUARE_INDICES, material: "rubber" }],
    },
    {
      name: "body",
      primitives: [
        { POSITION: SQUARE, TEXCOORD_1: uv, indices: [3, 2, 1] },
        { POSITION: SQUARE, mode: 1 },
      ],
    },
  ]);
  const [wheel] = document.getRoot().listMeshes()[0].listPrimitives();
  wheel.addTarget(document.createPrimitiveTarget().setAttribute("POSITION", wheel.getAttribute("POSITION")));
  const packed = converted(await gltfFilesOf(document));
  const moved = (...place) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...place, 1];
  const parts = [
    { name: "wheel", mode: 4, first: 0, count: 6, material: "rubber", matrices: [moved(1, 0, 0), moved(0, 2, 0)] },
    { name: "body", mode: 4, first: 6, count: 3, matrices: [moved(0, 0, 0)] },
    { name: "body", mode: 1, first: 9, count: 4, matrices: [moved(0, 0, 0)] },
  ];
  parts[0].gltf = { mesh: 0, primitive: 0, material: 0, nodes: [0, 1] };
  parts[1].gltf = { mesh: 1, primitive: 0, nodes: [2] };
  parts[2].gltf = { mesh: 1, primitive: 1, nodes: [2] };
  same(withoutBounds(packed.mesh), { version: 1, vertexCount: 12, indexCount: 13, parts });
  same(
    parts.map((part) => cornersOf(packed, part)),
    [SQUARE_CORNERS, SQUARE.slice(1).reverse(), SQUARE],
  );
  same(
    parts.slice(1).map((part) => cornersOf(packed, part, "uv1")),
    [uv.slice(1).reverse(), uv.map(() => [0, 0])],
  );
  ok(/Not packed: morph targets\nFilled with zeros: uv1, in 2 of 3 parts/.test(packed.stdout), packed.stdout);
  same(cornersOf(converted(await gltfFilesOf(document), "--fit uv1=default=0.5/1"), parts[0], "uv1")[0], [0.5, 1]);
});

test("objects, materials, lines and solids are parts", () => {
  const obj = `mtllib absent.mtl\n${objOf(SQUARE, [])}o one\nusemtl red\nf 1 2 3\nusemtl blue\nf 1 3 4\no two\nf 4 3 2\nl 1 2\n`;
  const { mesh } = converted({ "in.obj": obj });
  same(
    mesh.parts.map(({ name, material, count }) => [name, material, count]),
    [
      ["one", "red", 3],
      ["one", "blue", 3],
      ["two", "blue", 3],
      ["two", "blue", 2],
    ],
  );
  same(mesh.parts.at(-1).mode, 1);
  const stl = textStlOf("One", SQUARE_CORNERS) + textStlOf("Two", SQUARE.slice(1));
  same(
    converted({ "in.stl": stl }).mesh.parts.map(({ name, count }) => [name, count]),
    [
      ["One", 6],
      ["Two", 3],
    ],
  );
});

test("sparse, quantised, compressed and instanced glTF is read, and no image is opened", async () => {
  const document = square({ COLOR_0: SQUARE.map(() => [0, 0, 0]), TEXCOORD_0: SQUARE.map(() => [0, 0]) });
  const [primitive] = document.getRoot().listMeshes()[0].listPrimitives();
  primitive.getAttribute("COLOR_0").setElement(1, [1, 0.5, 0]).setSparse(true);
  primitive
    .getAttribute("TEXCOORD_0")
    .setArray(Uint8Array.of(0, 51, 0, 0, 0, 0, 0, 0))
    .setNormalized(true);
  document.createExtension(KHRMeshQuantization).setRequired(true);
  document.createExtension(EXTMeshoptCompression).setRequired(true);
  const instances = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
  instances.setAttribute("TRANSLATION", primitive.getAttribute("POSITION").clone());
  document.getRoot().listNodes()[0].setScale([2, 2, 2]).setExtension("EXT_mesh_gpu_instancing", instances);
  const packed = converted(await gltfFilesOf(document, (json) => (json.images = [{ uri: "absent.png" }])));
  same(packed.columns.position, SQUARE.flat());
  near([packed.columns.color[4], packed.columns.uv[1]], [0.5, 0.2], 1e-7);
  same(
    packed.mesh.parts[0].matrices.map((own) => own.slice(12, 15)),
    SQUARE.map((place) => place.map((own) => own * 2)),
  );
});

const unit = (vector) => vector.map((own) => own / Math.hypot(...vector));
const ANIMAL = {
  POSITION: bunny.positions,
  NORMAL: bunny.positions.map(unit),
  TEXCOORD_0: bunny.positions.map(([x, y]) => [Math.sin(x) ** 2, Math.sin(y) ** 2]),
  JOINTS_0: bunny.positions.map((_, at) => [at % 7, at % 5, 0, 0]),
  WEIGHTS_0: bunny.positions.map(([x]) => [Math.sin(x) ** 2 / 3, Math.sin(x) ** 2 / 1.5, Math.cos(x) ** 2, 0]),
};
const animal = (...more) => glbOf(documentOf([{ primitives: [{ ...ANIMAL, indices: bunny.cells.flat() }, ...more] }]));

test("--quantize is as fine as gltfpack, in every alignment", async () => {
  const strides = [];
  for (const flags of ["-q", "--quantize --align 1", "-q --align bits", "-q --align 1 --target webgpu"]) {
    const { layout, columns } = converted({ "in.glb": await animal() }, flags);
    near(columns.position, ANIMAL.POSITION, 10 / 2 / 16383 + 1e-6, "position");
    near(columns.normal, ANIMAL.NORMAL, 0.0045, "normal");
    near(columns.uv, ANIMAL.TEXCOORD_0, 0.000124, "uv");
    same([columns.joints, columns.joints instanceof Uint32Array], [ANIMAL.JOINTS_0.flat(), true]);
    near(
      ANIMAL.WEIGHTS_0.map((_, row) => columns.weights.subarray(row * 4, row * 4 + 4).reduce((a, b) => a + b)),
      ANIMAL.WEIGHTS_0.map(() => 1),
      1e-6,
    );
    if (flags.includes("webgpu")) same(layout.toWebGPU().attributes.length, 5);
    strides.push(layout.stride);
  }
  same(strides.slice(0, 3), [24, 22, 16]);
});

test("a bare part gets flat normals, tangents across them, and the first joint", async () => {
  const lit = { POSITION: SQUARE_CORNERS, TANGENT: SQUARE_CORNERS.map(() => [1, 0, 0, 1]) };
  const files = { "in.glb": await animal({ POSITION: SQUARE, indices: SQUARE_INDICES }, lit) };
  for (const flags of ["", "-q"]) {
    const packed = converted(files, flags);
    const [normals, tangents, weights] = ["normal", "tangent", "weights"].map((name) =>
      cornersOf(packed, packed.mesh.parts[1], name),
    );
    near(normals, [Array(3).fill([0, 0, 1]), Array(3).fill(unit([1, -1, 2]))], 0.005);
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    near(
      tangents.map((tangent, at) => [dot(tangent, tangent), dot(tangent, normals[at]), tangent[3]]),
      Array(6).fill([1, 0, 1]),
      0.02,
    );
    same(weights, Array(6).fill([1, 0, 0, 0]));
  }
  const mixed = converted({ "in.obj": `${objOf(SQUARE, [])}vn 0 1 0\nf 1//1 3//1 4//1\nf 1 2 3\n` });
  same(firstPart(mixed, "normal"), [...Array(3).fill([0, 1, 0]), ...Array(3).fill([0, 0, 1])]);
});

test("beside a glTF, an OBJ gets its v and its linear colours, and alone keeps its own", async () => {
  const obj = { "b.obj": "v 0 0 0 0.5 1 0\nvt 0.25 0.25\nf 1/1 1/1 1/1\n" };
  const valuesOf = (packed) => ["uv", "color"].map((name) => cornersOf(packed, packed.mesh.parts.at(-1), name)[0]);
  near(valuesOf(converted(obj)), [0.25, 0.25, 0.5, 1, 0], 0);
  near(valuesOf(converted({ "a.glb": await glbOf(square()), ...obj }, "b.obj")), [0.25, 0.75, 0.214, 1, 0], 0.0001);
});

test("--fit overrides --quantize key by key, with absolute errors", async () => {
  const { layout, columns } = converted(
    { "in.glb": await animal() },
    "-q --align 1 --fit position=0.03,normal=0.016,uv=format=float32x2",
  );
  const formats = Object.fromEntries(layout.attributes.map(({ name, format }) => [name, format]));
  same(formats, { position: "unorm8x3", normal: "snorm8x2", uv: "float32x2", joints: "uint8x4", weights: "unorm8x4" });
  near(columns.position, ANIMAL.POSITION, 0.03);
});

test("--layout picks from a model, and takes --align", async () => {
  const packed = converted({ "in.glb": await animal() }, "--layout joints=uint3-3-0-0 --align bits");
  same([namesOf(packed), packed.columns.joints], [["joints"], ANIMAL.JOINTS_0.flat()]);
  ok(/bit offset[^]*Not packed: position, normal, uv, weights/.test(packed.stdout), packed.stdout);
});
