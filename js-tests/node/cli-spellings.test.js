// The ways in which real tools write OBJ, PLY, STL and tables. src/parsers has the property tests.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { binaryStlOf, plyOf, SQUARE_CORNERS } from "../support/model-files.js";
import { boundsOf, cornersOf, placesOf } from "../support/packed-files.js";

const SURVEYED = [101.125, 202.5, 31.25, 107.5, 209.75, 30.75, 146.375, 231.125, 33.5, 150.625, 240.25, 33.125];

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
  "nan-normals.stl": [{ normal: [0, 0, 1, 0, 0, 1, 0, 0, 1] }, "from the winding"],
  "count-under-header.xyz": [{ position: [1.5, 2, 3, 4, 5, 6, 7, 8, 9] }],
  "row-names.tsv": [{ position: [10, 20, 30, 11, 21, 31] }, "Not packed: the names of the rows"],
  "label.tsv": [{ position: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5] }, "Not packed: label (text in line 2)"],
  "quote.tsv": [{ position: [1.5, 2, 3, 4.5, 5, 6, 7.5, 8, 9] }],
  "counting-x.tsv": [{ position: [1, 1.5, 2.5, 2, 4.5, 5.5, 3, 7.5, 8.5], color: [1, 0, 0, 0, 1, 0, 0, 0, 1] }],
  "footprint.csv": [{ position: [10.5, 11.5, 12.5, 20.5, 21.5, 22.5, 30.5, 31.5, 32.5] }],
  "comma-space.csv": [{ position: [1, 2, 3, 4, 5, 6] }, "Not packed: name (text"],
  "two-scans.pts": [{ column4: [-1200, 310, 1999] }, "--rename column5=red,column6=green,column7=blue"],
  "ragged.csv": [{ position: SURVEYED }, "column5 (text in line 2)"],
  "point-names.csv": [{ position: SURVEYED }, "Not packed: Point (text in line 2), Code"],
  "six.xyz": [{ column4: [200, 10, 5] }, "--rename column4=red,column5=green,column6=blue"],
  "easting.csv": [{}, "--rename Easting=x,Northing=y,Elevation=z"],
  "vertices-faces.json": [{}, "--rename vertices=position"],
  "zero-normal.stl": [{ normal: [0, 0, 1, 0, 0, 1, 0, 0, 1] }, "from the winding"],
  "comment-first.stl": [{ position: [0, 0, 0, 1, 0, 0, 0, 1, 0] }, "Not packed: text outside"],
  "solid-no-space.stl": [{ position: [0, 0, 0, 1, 0, 0, 0, 1, 0] }],
  "viscam.stl": [{}, "Not packed: colours"],
  "int64.ply": [{ label: [0, 1, 2, 3, 4, 5, 6, 7] }],
  "bare-header-line.ply": [{ position: [0, 0, 0, 1, 0, 0, 0, 1, 0] }, "Not packed: line 7 of the header"],
  "float255.ply": [{ color: [200.4, 40.25, 10.5, 1.5, 2.25, 254.75].map((byte) => byte / 255) }, "divided by 255"],
  "mrgb.obj": [{}, "Not packed: #MRGB colours"],
  "unref.obj": [{}, "texture coordinates that no face uses, normals that no face uses"],
  "no-position.gltf": [{ position: [10, 10, 10, 11, 10, 10, 10, 11, 10] }, "primitive 1 of mesh 0, which has no"],
  "instance-colour.gltf": [{}, "Not packed: _COLOR_0 of the instances"],
  "two-transforms-gltfpack.glb": [{}, "uv is still quantised"],
  "tiling-ushort.gltf": [{ uv: [0, 0, 4, 0, 0, 4] }, "transform was applied to uv"],
};

for (const [name, [wanted, line = ""]] of Object.entries(RIGHT)) {
  test(name, () => {
    const { columns, stdout, layout } = converted(input(name));
    for (const [key, numbers] of Object.entries(wanted)) near(columns[key], numbers, 1e-7, key);
    ok(stdout.includes(line) && layout.glsl({ decode: "constants" }), stdout);
  });
}

/** For each file: the name, the material, the mode and the corners of each part. */
const PARTS = {
  "strips.ply": ["  4 000 100 010 100 110 010"],
  "edges.ply": ["  1 000 100 100 120"],
  "lines-only.obj": ["route  1 000 100 100 120 120 421"],
  "texnumber.ply": [" left.png 4 000 200 210", " right.png 4 000 210 010"],
  "proximity-first.ply": ["  4 000 400 110 000 110 040"],
  "objects-and-groups.obj": ["Chair/default a", "Chair/default b", "Chair/default a", "Table/default a"].map(
    (label) => `${label} 4 000 100 010`,
  ),
};

for (const [name, wanted] of Object.entries(PARTS)) {
  test(`the parts of ${name}`, () => {
    const packed = converted(input(name));
    const cornersText = (part) => cornersOf(packed, part).map((corner) => corner.join(""));
    same(
      packed.mesh.parts.map((part) => [part.name, part.material, part.mode, ...cornersText(part)].join(" ")),
      wanted,
    );
  });
}

test("a twisted quad is two triangles", () => same(converted(input("twisted-quad.obj")).mesh.indexCount, 6));

test("every set of colours gets an alpha of 1, and every set of joints is integers", () => {
  same(converted(input("color1-alpha.gltf")).columns.color1.slice(0, 4), [1, 0, 0, 1]);
  ok(/uvec4 joints;[^]*uvec4 joints1;/.test(converted(input("two-sets.gltf"), "-q").layout.glsl()), "both are uvec4");
});

test("a PTX scan and a later glTF are refused by name", () => {
  for (const name of ["grid.ptx", "grid.txt"])
    expectRefusal({ [name]: input("grid.ptx")["grid.ptx"] }, "", /a PTX scan/);
  expectRefusal(input("minversion.gltf"), "", /needs glTF 2\.1/);
});

test("inputs of very different sizes pack together, and a bound that is missed is named", () => {
  const together = (files) => converted(files, "-q", { path: Object.keys(files).join(" ") });
  const small = together({ ...input("screw.obj"), ...input("terrain.obj") });
  near(small.columns.position.slice(0, 3), [0.001, 0.002, 0.003], 6e-7);
  ok(together({ ...input("marker.obj"), ...input("terrain.obj") }).layout.stride === 8, "a point costs no bits");
  const { stdout } = together({ "far.obj": "v 300.001 0 0\nv 300.0213 0.0007 0.01\n", ...input("terrain.obj") });
  ok(/No format keeps position within 6\.2e-7/.test(stdout), stdout);
});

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

test("a text STL and grouped thousands keep digits that float32 would lose", () => {
  near(boundsOf(placesOf(converted(input("map.stl")))).max, [432007.5, 5411009.757, 31.2], 0.00001);
  near(placesOf(converted(input("thousands.tsv"))), [432001.5, 5411002.5, 31.2, 432007.5, 5411009.7, 30.8], 0.00001);
});

test("a binary STL whose header starts like JSON is an STL", () => {
  const stl = binaryStlOf(SQUARE_CORNERS);
  stl.write('{ "made by": "a scanner" }');
  for (const name of ["in.stl", "-"]) same(converted({ [name]: stl }).mesh.indexCount, 6);
});

test("colours: an alpha may have another scale, and a vertex without one is white", () => {
  near(converted({ "in.csv": "x,y,r,g,b,a\n1,2,255,51,0,0.5\n" }).columns.color, [1, 0.2, 0, 0.5], 1e-7);
  near(converted({ "in.csv": "x,y,r,g,b,a\n1,2,1,0.5,0,51\n" }).columns.color, [1, 0.5, 0, 0.2], 1e-7);
  same(converted({ "in.csv": "x,y,r,g,b\n1,2,12.5,1,0\n" }).columns.color, [12.5, 1, 0], "HDR stays");
  const { columns, stdout } = converted({ "in.obj": "v 0 0 0 255 51 0\nv 1 0 0\n" });
  near(columns.color, [1, 0.2, 0, 1, 1, 1], 1e-7);
  ok(stdout.includes("Filled with white: color"), stdout);
});

test("the names of rows are known with any delimiter, and an unnamed last column is not taken for them", () => {
  for (const text of ['"x" "y" "z"\n"7" 10 20 30\n"9" 11 21 31\n', "x;y;z\noak;10;20;30\nelm;11;21;31"])
    same(converted({ "in.csv": text }).columns, { position: [10, 20, 30, 11, 21, 31] }, text);
  same(converted({ "in.csv": "x,y,z\n10,20,30,1\n5,21,31,2\n" }).columns, {
    position: [10, 20, 30, 5, 21, 31],
    column4: [1, 2],
  });
});

test("a first column that may number the rows is refused, and each flag that is offered gives its reading", () => {
  for (const [files, ifNumbers, ifNot] of [
    [input("point-numbers.csv"), [432001.125, 5411002.501, 31.2], [1, 432001.125, 5411002.501]],
    [{ "in.csv": "CP1,1.5,2,3\n7,4,5,6\n8,1,1,1\n" }, [1.5, 2, 3]],
    [{ "in.csv": "x,y,z\n1,2,3,7\n2,3,4,9\n" }, [2, 3, 7], [1, 2, 3]],
    [{ "in.csv": "x,y,z,\n1,2,3,7,\n2,3,4,9,\n" }, [2, 3, 7], [1, 2, 3]],
  ]) {
    expectRefusal(
      files,
      "",
      /give --rename column2=x,column3=y,column4=z, and if not, --rename column1=x,column2=y,column3=z/,
    );
    near(placesOf(converted(files, "--rename column2=x,column3=y,column4=z"))[0], ifNumbers, 0.0001);
    if (ifNot) near(placesOf(converted(files, "--rename column1=x,column2=y,column3=z"))[0], ifNot, 0.0001);
  }
  same(converted({ "in.csv": "x,y,z\n1,2,3,a\n2,3,4,b\n" }).columns.position, [1, 2, 3, 2, 3, 4]);
});

test("a lone number that is not the count, and a stray quote, are refused", () => {
  expectRefusal({ "in.xyz": "X Y Z\n5\n1 2 3\n4 5 6\n" }, "", /line 2, column 2 \(Y\) is blank/);
  expectRefusal(input("inches.tsv"), "", /line 2: a quote takes in the rows up to line 4/);
  expectRefusal({ "in.csv": 'x,y,pipe\n1,2,"wide\n3,4,none\n' }, "", /line 2: a quote is not closed\. If/);
});
