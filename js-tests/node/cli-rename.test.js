// --rename, for every kind of input.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { plyOf } from "../support/model-files.js";
import { placesOf } from "../support/packed-files.js";

const json = (value) => ({ "in.json": JSON.stringify(value) });

test("the flag that the report gives makes a position and a colour, and is then not given again", () => {
  for (const [files, wanted] of [
    [input("six.xyz"), { color: [200 / 255, 40 / 255, 10 / 255] }],
    [input("easting.csv"), { position: [432001.125, 9411002.501, 31.2] }],
    [input("comma-names.csv"), { position: [101.125, 202.5, 31.25] }],
    [input("points-columns.csv"), { position: [1.5, 2.25, 3.5] }],
    [{ "in.csv": "lon,lat,ele\n1,2,3\n" }, { position: [1, 2, 3] }],
    [{ "in.csv": "id,Longitude (°),lat,alt\n9,1,2,3\n" }, { position: [1, 2, 3] }],
    [input("vertices-faces.json"), { position: [0, 0, 0, 0, 1, 0] }],
  ]) {
    const before = converted(files);
    const [, pairs] = /give --rename '?([^'\n]+)/.exec(before.stdout);
    const [name] = Object.keys(files);
    const { stdout, status } = before.folder.run([name, "-o", "out.bin", "--rename", pairs]);
    ok(status === 0 && !stdout.includes("--rename"), stdout);
    const after = before.folder.open("out");
    const columns = { ...after.columns, position: placesOf(after).flat() };
    for (const [key, numbers] of Object.entries(wanted))
      near(columns[key].slice(0, numbers.length), numbers, 1e-5, name);
  }
  same(converted(input("vertices-faces.json"), "--rename vertices=position").indices.length, 12);
});

test("columns that are not known get no advice", () =>
  ok(!converted({ "in.csv": "mass,speed,depth\n1,2,3\n" }).stdout.includes("--rename"), "no advice"));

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
  expectRefusal(json([{ a: 1, b: 2 }, { a: 1 }]), "--rename a=x,b=y", /row 1 \(b\) is blank/);
});
