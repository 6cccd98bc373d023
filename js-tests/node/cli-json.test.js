// JSON is read as a table or a model is.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";

const json = (data) => ({ "in.json": JSON.stringify(data) });

test("every way to write two coloured points gives the same attributes, in one order", () => {
  const [position, color] = [
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    [
      [255, 0, 0],
      [0, 0, 255],
    ],
  ];
  for (const data of [
    { colors: color, positions: position },
    { color: color.flat(), position: position.flat() },
    { Colours: ["#f00", "#0000ff"], position: { data: position.flat(), size: 3 }, name: "two" },
    { r: [1, 0], g: [0, 0], b: [0, 1], X: [1, 4], Y: [2, 5], Z: [3, 6] },
    position.map(([x, y, z], at) => ({ color: color[at], x, y, z })),
    position.map(([x, y, z], at) => ({ position: { x, y, z }, color: color[at] })),
  ]) {
    const { columns, mesh } = converted(json(data));
    same(
      [Object.entries(columns), mesh.parts[0].mode],
      [
        [
          ["position", position.flat()],
          ["color", [1, 0, 0, 0, 0, 1]],
        ],
        0,
      ],
      JSON.stringify(data),
    );
  }
  same(converted(json(position)).columns, { position: position.flat() });
  same(converted(input("flat.json")).columns.color, [1, 0, 0, 0, 1, 0, 0, 0, 1]);
});

test("a layout of integers gets the file's own colours", () =>
  same(converted(json({ color: [[255, 7, 0]] }), "--layout color=uint8x3").columns.color, [255, 7, 0]));

test("rows without indices are points, and need --mode where that would matter", () => {
  for (const flags of ["--smallest", "--compress", "--reorder", "--emit out.js"])
    expectRefusal(input("points.json"), flags, /--mode/);
  const rows = JSON.parse(input("points.json")["points.json"]).flatMap(({ position }) => position);
  for (const flags of ["", "--smallest --mode points"])
    same(converted(input("points.json"), flags).columns.position, rows);
  const { mesh } = converted(input("points.json"), "--mode triangles");
  same([mesh.parts[0].mode, mesh.parts[0].count, mesh.indexCount], [4, 6, 0]);
  expectRefusal(json({ x: [1, 2], y: [3, 4] }), "--mode triangles", /2 rows are not whole triangles/);
});

test("a flat column takes its width from a bound, the row count or its name, or is refused", () => {
  const numbers = [1, 2, 3, 4, 5, 6];
  for (const [data, flags, rows] of [
    [{ position: numbers, mass: [7, 8] }, "", 2],
    [{ uv: numbers }, "", 3],
    [{ position: numbers }, "--fit position=size=2", 3],
    [{ position: numbers }, "--layout position=float32", 6],
    [{ position: numbers, id: [[1], [2], [3]] }, "", 3],
    [{ vertices: numbers }, "--rename vertices=position", 2],
  ])
    same(converted(json(data), flags).mesh.vertexCount, rows, JSON.stringify(data));
  expectRefusal(json({ mass: numbers }), "", /"mass" is a flat list.*--fit mass=size=/);
  expectRefusal(json({ position: numbers, mass: [7, 8, 9] }), "", /"mass" has 3 numbers for 2 rows/);
  expectRefusal(json({ position: [1, 2, 3, 4] }), "", /no rows of 3/);
});

test("null and a missing key are blanks, and text is listed", () => {
  expectRefusal(input("nulls.json"), "", /row 1 \(temp\) is blank.*--fit temp=default=0/);
  same(converted(input("nulls.json"), "--fit temp=default=-1").columns.temp, [20.5, -1, -1, 19]);
  const { stdout } = converted(
    json([
      { place: { x: 1, y: 2, mass: 3 }, id: 1 },
      { place: [3, 4], id: "b" },
    ]),
  );
  ok(stdout.includes("Not packed: place.mass, id (text in row 1)"), stdout);
  expectRefusal(json([{ x: 1, y: "two" }]), "", /row 0 \(y\) has "two", but position needs numbers/);
});

test("a nested matrix keeps its shape", () =>
  ok(
    converted(
      json([
        {
          turn: [
            [1, 2],
            [3, 4.5],
          ],
        },
      ]),
    )
      .layout.glsl()
      .includes("mat2 decode_turn"),
    "mat2",
  ));

test("GeoJSON and the JSON of three.js are refused by name", async () => {
  const { BoxGeometry, Mesh } = await import("three");
  const feature = JSON.parse(input("features.geojson")["features.geojson"]).features[0];
  for (const files of [input("features.geojson"), json(feature), json([feature]), json(feature.geometry)])
    expectRefusal(files, "", /it is GeoJSON/);
  for (const object of [new BoxGeometry().toNonIndexed(), new Mesh(new BoxGeometry())])
    expectRefusal(json(object), "", /JSON of three\.js/);
});

test("whole numbers over 2²⁴ are integers, and fractions far from zero get a range", () => {
  const { columns, layout } = converted(
    json([
      { id: 16_777_217, time: 315_964_800.25 },
      { id: 3, time: 315_964_801.5 },
    ]),
  );
  same([columns.id, columns.id instanceof Uint32Array], [[16_777_217, 3], true]);
  near(Object.values(layout.toJSON().attributes[1].range), [315_964_800.25, 315_964_801.5], 1e-6);
});
