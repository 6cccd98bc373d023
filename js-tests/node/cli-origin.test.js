// A scene far from zero gets an origin. js-tests/modules/scenes.test.js draws such scenes.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, input } from "../support/cli.js";
import { documentOf, glbOf, objOf, SQUARE, SQUARE_CORNERS } from "../support/model-files.js";
import { placesOf, reportedError } from "../support/packed-files.js";

const MAP = `${input("map.csv")["map.csv"]}`
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number));

test("map coordinates keep their digits with no bound, and the reported error with one", () => {
  for (const files of [
    input("map.csv"),
    { "in.json": JSON.stringify({ position: MAP }) },
    { "in.obj": objOf(MAP, []) },
  ]) {
    near(placesOf(converted(files)), MAP, 0.00001);
    for (const flags of ["--smallest --mode points", "--fit position=0.001", "--layout position=float32x3"]) {
      const packed = converted(files, flags);
      near(placesOf(packed), MAP, reportedError(packed), flags);
      ok(packed.mesh.version === 3 && reportedError(packed) < 0.002, packed.stdout);
    }
  }
});

test("one row among many decides", () => {
  const rows = Array.from({ length: 9000 }, (_, at) => [5_000_000 + at, at === 4321 ? 432_000.001 : 432_000.5, 0]);
  near(placesOf(converted({ "in.csv": `x,y,z\n${rows.join("\n")}` })), rows, 0.0001);
});

test("there is none where float32 will do", async () => {
  const moved = (by) => SQUARE.map((corner) => corner.map((number) => number + by));
  const atNode = await glbOf(documentOf([{ places: [[100, 0, 0]], primitives: [{ POSITION: SQUARE_CORNERS }] }]));
  for (const [files, flags] of [
    [{ "in.obj": objOf(moved(1000.001), []) }, ""],
    [{ "in.obj": objOf(moved(432_000), []) }, ""],
    [{ "in.obj": objOf(moved(10 / 3), []) }, "-q"],
    [{ "in.glb": atNode }, "-q"],
    [input("map.csv"), "--fit position=2:remap"],
  ]) {
    const { mesh } = converted(files, flags);
    same([mesh.version, mesh.origin], [1, undefined], flags);
  }
});

test("--origin gives it, or turns it off, and the report then has what float32 loses", () => {
  const shared = converted(input("map.csv"), "--origin 432000,5411000,-30");
  same(shared.mesh.origin, [432_000, 5_411_000, -30]);
  near([placesOf(shared), shared.mesh.bounds.min], [MAP, [1.125, 2.501, 60.85]], 0.00001);
  same(converted(input("map.csv"), "--origin -1,0,0").mesh.origin, [-1, 0, 0]);
  const without = converted(input("map.csv"), "--origin 0,0,0 --smallest");
  near(placesOf(without), MAP, reportedError(without));
  ok(without.mesh.origin === undefined && reportedError(without) > 0.2, without.stdout);
});

test("a stored layout serves again, with or without an origin", () => {
  for (const origin of ["", "--origin 0,0,0"]) {
    const first = converted(input("map.csv"), `--fit position=0.5:remap ${origin}`.trim());
    const again = converted({ ...input("map.csv"), "l.json": JSON.stringify(first.layout) }, "--layout l.json");
    same([again.vertices, again.mesh.origin], [first.vertices, first.mesh.origin]);
  }
});

test("the centre of CESIUM_RTC is the origin, in glTF's frame", () => {
  const { mesh } = converted(input("rtc.gltf"));
  same(
    [mesh.origin, mesh.bounds.max],
    [
      [4_000_000.5, 4_900_000.125, -600_000.25],
      [1, 1, 0],
    ],
  );
});

test("a filled height does not enter the other axes", () => {
  const places = placesOf(converted(input("blank-height.csv"), "--fit position=0.0001:relative:remap:default=40"));
  near(places[1], [432_400.667, 5_411_000.25, 40], 0.05);
});

test("degrees beside metres keep 14 bits of each axis", () => {
  const grid = [...Array(100).keys()].map((at) => [8.5 + (at % 10) / 10_000, 47.25 + Math.floor(at / 10) / 10_000]);
  const table = { "in.csv": `x,y,z\n${grid.map((place, at) => [...place, 400 + at]).join("\n")}` };
  const sorted = (places) => places.map(([x, y]) => [x.toFixed(5), y.toFixed(5)]).sort();
  for (const files of [input("degrees.las"), table])
    for (const flags of ["", "-q", "--smallest"]) same(sorted(placesOf(converted(files, flags))), sorted(grid), flags);
});

test("a tile keeps its size exactly", () => {
  const { min, max } = converted(input("tile.obj"), "--smallest").mesh.bounds;
  same([max[0] - min[0], max[2] - min[2]], [4, 1.5]);
});
