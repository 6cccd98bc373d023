// --rename, for every kind of input.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { plyOf } from "../support/model-files.js";

const json = (value) => ({ "in.json": JSON.stringify(value) });

test("the flag that the report gives makes a position and a colour, and is then not given again", () => {
  const point = { x: 1, y: 2, z: 3, r: 255, g: 51, b: 0 };
  for (const [files, wanted] of [
    [input("six.xyz"), { color: [200 / 255, 40 / 255, 10 / 255] }],
    [input("easting.csv"), { position: [432001.125, Math.fround(9411002.501), 31.2] }],
    [{ "in.csv": "id,Longitude (°),lat,alt\n9,1,2,3\n" }, { position: [1, 2, 3] }],
    [json([point]), { position: [1, 2, 3], color: [1, 0.2, 0] }],
    [json({ x: [1, 4], y: [2, 5], z: [3, 6] }), { position: [1, 2, 3, 4, 5, 6] }],
    [json([[1, 2, 3]]), { position: [1, 2, 3] }],
    [input("vertices-faces.json"), { position: [0, 0, 0, 1, 0, 0] }],
  ]) {
    const before = converted(files, "", { warns: true });
    const [, pairs] = /give --rename '?([^'\n]+)/.exec(before.stdout);
    const [name] = Object.keys(files);
    const { stdout, status } = before.folder.run([name, "-o", "out.bin", "--rename", pairs]);
    ok(status === 0 && !stdout.includes("--rename"), stdout);
    const { columns } = before.folder.open("out");
    for (const [key, numbers] of Object.entries(wanted))
      near(columns[key].slice(0, numbers.length), numbers, 1e-6, name);
  }
  same(converted(input("vertices-faces.json"), "--rename vertices=position").indices.length, 12);
});

test("without the flag, the keys of JSON stay as they are", () =>
  same(converted(json([{ x: 1, y: 2, z: 3 }])).columns, { x: [1], y: [2], z: [3] }));

test("names change at once, before bounds and before faces are cut", () => {
  const table = { "in.csv": "x,y,z,a\n1,2,3,4\n" };
  same(converted(table, "--rename y=z,z=y").columns, { position: [1, 3, 2], a: [4] });
  same(converted(table, "--rename a=z --fit z=integer").columns, { position: [1, 2, 4], z: [3] });
  same(converted(table, "--rename a=pair,z=pair").columns, { position: [1, 2], pair: [4, 3] });
  same(converted({ "in.xyz": "7 1 2 3\n" }, "--rename column2=x,column3=y,column4=z").columns.position, [1, 2, 3]);
  same(converted(json([{ a: 1, b: [2, 3], c: 4 }]), "--rename b=uv,a=id -l uv=uint8x2,id=uint8").columns, {
    uv: [2, 3],
    id: [1],
  });
  const dart = plyOf(
    "ascii",
    "float e, float n",
    [
      [4, 0],
      [1, 1],
      [0, 4],
      [0, 0],
    ],
    [[0, 1, 2, 3]],
  );
  same([...converted({ "in.ply": dart }, "--rename e=x,n=y").indices].sort(), [0, 1, 1, 2, 3, 3]);
});

test("the attributes of a model are renamed, by our name or by the file's", () => {
  ok("tint" in converted(input("rgba.obj"), "--rename color=tint").columns, "an OBJ's");
  const { columns } = converted(input("color1-alpha.gltf"), "--rename COLOR_1=mask,color=tint");
  same(Object.keys(columns), ["position", "tint", "mask"]);
});

test("an unknown name is bad usage, and a name that two would have is refused", () => {
  expectRefusal(
    input("easting.csv"),
    "--rename East=x",
    /"East", but the input has Easting, Northing, Elevation, GpsTime\./,
    2,
  );
  expectRefusal(json([{ a: 1, b: [1, 2] }]), "--rename c=x", /the input has a, b\./, 2);
  expectRefusal(input("easting.csv"), "--rename Easting", /not name=value/, 2);
  expectRefusal(input("easting.csv"), "--rename Easting=GpsTime", /two columns would have the name "GpsTime"/);
  expectRefusal(input("rgba.obj"), "--rename color=position", /two columns would have the name/);
  expectRefusal(json([{ a: 1, b: 2 }, { a: 1 }]), "--rename a=x,b=y", /row 1: b is no number/);
});
