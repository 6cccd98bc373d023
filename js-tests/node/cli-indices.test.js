// Indices in JSON, --reorder and --compress.
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import bunny from "bunny";
import { inRoot } from "../../scripts/lib/shell.js";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal } from "../support/cli.js";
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
        [allCorners(packed), packed.columns.position.length, packed.mesh],
        [SQUARE_CORNERS, flags ? 12 : 15, undefined],
        key,
      );
    }
  }
  same(converted(json({ position, indices: [4, 1, -1, 3] }), "--weld").indices, [0, 1, 65535, 3]);
  const twelve = [...SQUARE_INDICES, ...SQUARE_INDICES];
  same(converted(json({ position: SQUARE.flat(), indices: twelve }), "--fit position=size=3").indices, twelve);
});

test("it stays a column where it is named, or has always been one", () => {
  const data = json({ position: SQUARE, cells: [3, 2, 1, 0] });
  for (const flags of ["", "--weld", "--fit cells=integer -q", "--layout cells=uint8"])
    same(converted(data, flags).columns.cells, [3, 2, 1, 0], flags);
  ok(converted(data).stdout.includes("cells has a value for each row"), "the report says so");
  same(converted(data, "-q").indices, [3, 2, 1, 0]);
  for (const elements of [[1, 8, 1, 6], ["H", "O"], [0.5]]) {
    const { indices, stdout } = converted(json({ position: SQUARE, elements }), "--layout position=float32x3");
    same([indices, stdout.includes("Not packed: elements")], [undefined, true]);
  }
});

test("bad indices are refused", () => {
  expectRefusal(json({ position: SQUARE, indices: [0, 1, 4] }), "", /index 4, at place 2, is past the 4 vertices/);
  expectRefusal(json({ position: SQUARE, indices: [0, 1, 4] }), "--weld", /index 4, at place 2/);
  expectRefusal(json({ position: SQUARE, indices: [0, 1, -1] }), "--reorder", /restarts/);
  expectRefusal(json({ position: SQUARE, indices: [0, 1] }), "--compress", /not whole triangles/);
});

test("a flat column of unknown width gets a warning", () => {
  const flat = json({ position: SQUARE.flat() });
  ok(
    /"position" gets one number for each vertex.*\{ data, size \}/.test(converted(flat, "", { warns: true }).stderr),
    "it warns",
  );
  for (const flags of ["--fit position=size=1", "--layout position=float32"])
    same(converted(flat, flags).columns.position.length, 12);
});

test("indices have 32 bits from 65,536 rows, also when compressed", () => {
  for (const rows of [65535, 65538]) {
    const id = Array.from({ length: rows }, (_, at) => [at]);
    for (const flags of ["--reorder", "--compress"]) {
      const { indices, columns } = converted(json({ id }), flags);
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
