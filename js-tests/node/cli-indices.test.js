// Indices in JSON, --reorder and --compress.
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import bunny from "bunny";
import { inRoot } from "../../scripts/lib/shell.js";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { documentOf, glbOf, objOf, SQUARE, SQUARE_CORNERS, SQUARE_INDICES } from "../support/model-files.js";
import { cacheMisses, cornersOf, openPacked, triangleSet, withoutBounds } from "../support/packed-files.js";

const json = (data) => ({ "in.json": JSON.stringify(data) });
const allCorners = (packed) => cornersOf(packed, { first: 0, count: packed.indices.length });

test("a key beside JSON columns is the indices, welded or not", () => {
  const position = [...SQUARE, SQUARE[0]];
  const spellings = {
    indices: [0, 1, 2, 4, 2, 3],
    elements: SQUARE_INDICES,
    cells: [
      [0, 1, 2],
      [4, 2, 3],
    ],
    faces: [[0, 1, 2, 3]],
  };
  for (const [key, cells] of Object.entries(spellings)) {
    for (const flags of ["", "--weld", "--weld --layout position=float32x3"]) {
      const packed = converted(json({ position, [key]: cells }), flags);
      same(
        [allCorners(packed), packed.columns.position.length, packed.mesh.parts[0].mode],
        [SQUARE_CORNERS, flags ? 12 : 15, 4],
        key,
      );
    }
  }
  same(converted(json({ position, indices: [4, 1, -1, 3] }), "--weld --mode line-strip").indices, [0, 1, 65535, 3]);
  const twelve = [...SQUARE_INDICES, ...SQUARE_INDICES];
  same(converted(json({ position: SQUARE.flat(), indices: twelve }), "--fit position=size=3").indices, twelve);
});

test("it is a column only where it is named, or is text", () => {
  const data = json({ position: SQUARE, cells: [3, 2, 1, 0] });
  for (const flags of ["--fit cells=integer -q", "--layout cells=uint8"])
    same(converted(data, flags).columns.cells, [3, 2, 1, 0], flags);
  same(converted(data, "--mode lines").indices, [3, 2, 1, 0]);
  ok(converted(json({ position: SQUARE, elements: ["H", "O"] })).stdout.includes("Not packed: elements"), "listed");
});

test("each kind of cell makes a part", () => {
  const shapesOf = (name) => {
    const { mesh, indices } = converted(input(name));
    return mesh.parts.map(({ mode, first, count }) => [mode, indices.subarray(first, first + count).join("")]);
  };
  same(shapesOf("tetrahedron.json"), [[4, "012013023123"]]);
  same(shapesOf("ring.json"), [[1, "0112233440"]]);
  same(shapesOf("mixed-cells.json"), [
    [4, "012"],
    [1, "134562"],
  ]);
});

test("bad indices are refused", () => {
  for (const [indices, message] of [
    [[0, 1, 4], /index 4, at place 2, is past the 4 vertices.*--fit indices=/],
    [[0, 1, 0.5], /no index at place 2/],
    [[0, 1, -1], /a restart. Give --mode/],
    [[0, 1], /not whole triangles.*--mode/],
  ])
    expectRefusal(json({ position: SQUARE, indices }), "", message);
  expectRefusal(json({ position: SQUARE, indices: [0, 1, -1] }), "--reorder --mode line-strip", /restarts/);
});

test("indices have 32 bits from 65,536 rows, also when compressed", () => {
  for (const rows of [65535, 65538]) {
    const id = Array.from({ length: rows }, (_, at) => [at]);
    for (const flags of ["--reorder", "--compress"]) {
      const { indices, columns } = converted(json({ id }), `${flags} --mode points`);
      same(
        [indices.BYTES_PER_ELEMENT, new Set(Array.from(indices, (index) => columns.id[index])).size],
        [rows > 65535 ? 4 : 2, rows],
      );
    }
  }
});

const SHUFFLED = bunny.cells.map((_, at) => bunny.cells[(at * 1009) % bunny.cells.length]);
const scene = () =>
  glbOf(
    documentOf([
      {
        name: "bunny",
        primitives: [{ POSITION: [...bunny.positions, [9, 9, 9]], indices: [...SHUFFLED.flat(), 5, 5, 6] }],
      },
      { name: "square", primitives: [{ POSITION: SQUARE_CORNERS }] },
    ]),
  );

test("--reorder and --compress keep each part's triangles, and order them for the cache", async () => {
  const files = { "in.glb": await scene() };
  const plain = converted(files);
  for (const flags of ["--reorder", "--compress"]) {
    const packed = converted(files, flags);
    plain.mesh.parts.forEach((part, at) =>
      ok(
        `${triangleSet(packed, packed.mesh.parts[at])}` === `${triangleSet(plain, part)}`,
        `${flags} keeps part ${at}`,
      ),
    );
    same([packed.mesh.vertexCount, packed.mesh.indexCount], [bunny.positions.length + 4, bunny.cells.length * 3 + 6]);
    ok(packed.stdout.includes("without 1 unused row and 1 empty triangle:"), packed.stdout);
    ok(
      cacheMisses(packed.indices) < bunny.cells.length * 0.8 && cacheMisses(plain.indices) > bunny.cells.length * 2,
      "few misses",
    );
  }
});

test("strips and fans become lists with the same winding, and lines keep their order", async () => {
  const primitives = [5, 6, 3].map((mode) => ({ POSITION: SQUARE, mode }));
  const packed = converted({ "in.glb": await glbOf(documentOf([{ primitives }])) }, "--compress");
  const wanted = converted({
    "in.obj": `${objOf(SQUARE, [
      [0, 1, 2],
      [2, 1, 3],
    ])}o fan\nf 1 2 3\nf 1 3 4\n`,
  });
  same(
    packed.mesh.parts.map(({ mode }) => mode),
    [4, 4, 3],
  );
  wanted.mesh.parts.forEach((part, at) => same(triangleSet(packed, packed.mesh.parts[at]), triangleSet(wanted, part)));
  same(cornersOf(packed, packed.mesh.parts[2]), SQUARE);
});

test("--compress halves the download, and pads a row to whole words", async () => {
  const files = { "in.glb": await scene() };
  const download = ({ folder }) =>
    gzipSync(Buffer.concat([folder.read("out.bin"), folder.read("out.indices.bin")])).length;
  const [reordered, compressed] = ["--reorder", "--compress"].map((flag) => converted(files, `-q --align 1 ${flag}`));
  same([reordered.layout.stride, compressed.layout.stride, compressed.mesh.compression], [6, 8, "meshopt"]);
  ok(download(compressed) < download(reordered) * 0.55, `${download(compressed)} against ${download(reordered)}`);
  const sorted = (packed) =>
    [0, 1, 2].flatMap((axis) =>
      allCorners(packed)
        .map((corner) => corner[axis])
        .sort((a, b) => a - b),
    );
  near(sorted(compressed), sorted(reordered), 10 / 16383);
});

// A fixture is never changed: it stands for what users stored with an earlier release.
test("the stored mesh files of version 1 open whole", () => {
  for (const name of ["plain", "compressed"]) {
    const packed = openPacked(inRoot("js-tests", "fixtures", "mesh-v1", name));
    const today = converted(
      { "in.obj": readFileSync(inRoot("js-tests", "fixtures", "mesh-v1", "source.obj")) },
      name === "plain" ? "" : "--compress",
    );
    same(packed.mesh, withoutBounds(today.mesh));
    packed.mesh.parts.forEach((part) => same(triangleSet(packed, part), triangleSet(today, part)));
  }
});
