// The ways in which real tools write OBJ, PLY, STL and tables. src/parsers has the property tests.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { binaryStlOf, plyOf, SQUARE_CORNERS, textStlOf } from "../support/model-files.js";
import { cornersOf } from "../support/packed-files.js";

/** For each file: some of its columns, and a line of its report. */
const RIGHT = {
  "fourth-number.obj": [{ position: [0, 0, 0, 4, 0, 0, 0, 4, 0] }],
  "byte-colors.obj": [{ color: [1, 0, 0, 0, 0.2, 0, 0, 0, 1] }, "Colours were divided by 255."],
  "rgba.obj": [{ color: [1, 0, 0, 0.5, 0, 1, 0, 0.5, 0, 0, 1, 1] }],
  "mixed-faces.obj": [{ uv: [0.25, 0.5, 0.75, 0.5, 0.25, 1, 0, 0, 0, 0, 0, 0] }, "Filled with zeros: uv"],
  "one-number-vt.obj": [{ uv: [0, 0, 0.5, 0, 1, 0] }],
  "path-in-comment.obj": [{ position: [9, 9, 9, 0, 0, 0, 1, 0, 0] }],
  "scalar-fields.ply": [{ scalar_Roughness_0_1: [0.5, 0.25] }, "is named scalar_Roughness_0_1"],
  "latin1-comment.ply": [{ position: [0, 0, 0, 1, 2, 3] }],
  "carriage-returns.ply": [{ position: [0, 0, 0, 1, 2, 3] }],
  "short-numbers.ply": [{ position: [1, 0.5, 0, 2, 1, -0.25] }],
  "byte-alpha.ply": [{ color: [1, 0.5, 0, 1, 0, 0.5, 1, 0.2] }],
  "count-too-low.ply": [{}, "Not packed: the lines from 10 on"],
  "count-too-low.stl": [{}, "Not packed: 50 bytes after the triangles"],
  "nan-normals.stl": [{ normal: Array(9).fill(0) }, "became zeros"],
  "count-under-header.xyz": [{ position: [1.5, 2, 3, 4, 5, 6, 7, 8, 9] }],
  "row-names.tsv": [{ position: [10, 20, 30, 11, 21, 31] }, "Not packed: the names of the rows"],
};

for (const [name, [wanted, line = ""]] of Object.entries(RIGHT)) {
  test(name, () => {
    const { columns, stdout, layout } = converted(input(name));
    for (const [key, numbers] of Object.entries(wanted)) near(columns[key], numbers, 1e-7, key);
    ok(stdout.includes(line) && layout.glsl({ decode: "constants" }), stdout);
  });
}

test("a concave face is covered exactly, in every format that has polygons", () => {
  const outline = [...`${input("concave.obj")["concave.obj"]}`.matchAll(/^v (.*)/gm)].map(([, own]) =>
    own.split(" ").map(Number),
  );
  const faces = [[...outline.keys()]];
  for (const [files, flags] of [
    [input("concave.obj")],
    [{ "in.ply": plyOf("binary_big_endian", "float x, float y, float z", outline, faces) }],
    [
      {
        "in.stl": `solid\nfacet\nouter loop\n${outline.map((own) => `vertex ${own.join(" ")}\n`).join("")}endloop\nendfacet\nendsolid`,
      },
    ],
    [{ "in.json": JSON.stringify({ positions: outline, cells: faces }) }, "--fit position=from=positions"],
    [{ "in.json": JSON.stringify({ position: outline.flat(), faces }) }, "--layout position=float32x3"],
  ]) {
    const packed = converted(files, flags);
    const corners = cornersOf(packed, { first: 0, count: packed.indices.length });
    const areas = Array.from({ length: corners.length / 3 }, (_, at) => {
      const [[ax, ay], [bx, by], [cx, cy]] = corners.slice(at * 3);
      return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    });
    same([areas.reduce((sum, own) => sum + own), areas.some((own) => own < 0)], [7, false], Object.keys(files)[0]);
  }
});

test("a text STL keeps digits that float32 would lose, and is floats otherwise", () => {
  const { layout } = converted(input("map.stl"), "--fit position=0.001:remap");
  near(layout.toJSON().attributes[0].range.max, [432007.5, 5411009.757, 31.2], 0.001);
  ok(converted(input("map.stl")).stdout.includes("float32 loses digits of position"), "the report says so");
  const thirds = SQUARE_CORNERS.map((corner) => corner.map((own) => own / 3 + 0.1));
  const [text, binary] = [textStlOf("", thirds), binaryStlOf(thirds)].map((own) => converted({ "in.stl": own }, "-q"));
  same([text.layout.toJSON(), text.vertices], [binary.layout.toJSON(), binary.vertices]);
});

test("a binary STL whose header starts like JSON is an STL", () => {
  const stl = binaryStlOf(SQUARE_CORNERS);
  stl.write('{ "made by": "a scanner" }');
  for (const name of ["in.stl", "-"]) same(converted({ [name]: stl }).mesh.indexCount, 6);
});

test("colours: an alpha may have another scale, and a vertex without one is white", () => {
  near(converted({ "in.csv": "x,y,r,g,b,a\n1,2,255,51,0,0.5\n" }).columns.color, [1, 0.2, 0, 0.5], 1e-7);
  near(converted({ "in.csv": "x,y,r,g,b,a\n1,2,1,0.5,0,51\n" }).columns.color, [1, 0.5, 0, 0.2], 1e-7);
  const { columns, stdout } = converted({ "in.obj": "v 0 0 0 255 51 0\nv 1 0 0\n" });
  near(columns.color, [1, 0.2, 0, 1, 1, 1], 1e-7);
  ok(stdout.includes("Filled with white: color"), stdout);
});

test("the names of rows are known with any delimiter, and an unnamed last column is not taken for them", () => {
  for (const text of [
    '"x" "y" "z"\n"7" 10 20 30\n"9" 11 21 31\n',
    "x,y,z,\n1.0,10,20,30,\n2.0,11,21,31,\n",
    "x;y;z\noak;10;20;30\nelm;11;21;31",
  ])
    same(converted({ "in.csv": text }).columns, { position: [10, 20, 30, 11, 21, 31] }, text);
  same(converted({ "in.csv": "x,y,z\n10,20,30,1\n15,21,31,2\n" }).columns, {
    position: [10, 20, 30, 15, 21, 31],
    column4: [1, 2],
  });
});

test("an unnamed last column stays last, though the first counts", () => {
  for (const [text, position] of [
    ["x,y,z\n0,2,3,7\n1,3,4,9\n", [0, 2, 3, 1, 3, 4]],
    ["x,y,z\n1,2,3,a\n2,3,4,b\n", [1, 2, 3, 2, 3, 4]],
  ])
    same(converted({ "in.csv": text }).columns.position, position);
});

test("a lone number that is not the count, and a stray quote, are refused", () => {
  expectRefusal({ "in.xyz": "X Y Z\n5\n1 2 3\n4 5 6\n" }, "", /line 2, column 2 \(Y\) is blank/);
  expectRefusal(input("inches.tsv"), "", /line 2: a quote takes in the rows up to line 4/);
  expectRefusal({ "in.csv": 'x,y,pipe\n1,2,"wide\n3,4,none\n' }, "", /line 2: a quote is not closed\. If/);
});
