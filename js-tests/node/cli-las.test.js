// LAS and LAZ. The files named after a version were written by laspy, from the numbers below.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";
import { placesOf } from "../support/packed-files.js";

const ALL_POINTS = [...Array(200).keys()];
/** Every second one is withheld. */
const POINTS = ALL_POINTS.filter((at) => at % 2 === 0);
const positionAt = (at) => [
  432_000 + ((at * 7919) % 900_000) / 1000,
  5_411_000 + ((at * 104_729) % 700_000) / 1000,
  (at - 300) / 1000,
];

/** In doubles, as a shader that works from the range's corner has them. */
function exactValues({ layout, vertices }, name) {
  const stored = layout.toJSON();
  const { bias } = layout.attributes.find((attribute) => attribute.name === name);
  const fromCorner = (end) => [end].flat().map((number, at) => number - bias[at]);
  const attributes = stored.attributes.map((each) =>
    each.name === name
      ? { ...each, range: { min: fromCorner(each.range.min), max: fromCorner(each.range.max) } }
      : each,
  );
  const values = layout.constructor.fromJSON({ ...stored, attributes }).unpack(vertices)[name];
  return Array.from(values, (number, at) => number + bias[at % bias.length]);
}

for (const name of ["v1.1-format1.las", "v1.2-format3-bytes.laz", "v1.4-format8-extra.laz"]) {
  test(`${name} keeps its grid and its microseconds, in any alignment`, () => {
    for (const flags of ["", "--align bits"]) {
      const packed = converted(input(name), `--fit gps_time=remap ${flags}`.trim());
      const { columns, mesh, stdout } = packed;
      near(placesOf(packed), POINTS.map(positionAt), 0.0005);
      near(
        exactValues(packed, "gps_time"),
        POINTS.map((at) => 315_964_800 + at * 1e-5),
        1.1e-6,
      );
      same([columns.intensity, columns.classification], [POINTS.map((at) => at * 13), POINTS.map((at) => at % 32)]);
      if (name.endsWith(".laz"))
        near(
          columns.color,
          POINTS.map((at) => [at % 2, (at % 3) / 5, 0]),
          1e-7,
        );
      same([mesh.parts[0].mode, mesh.indexCount, "color" in columns], [0, 0, name.endsWith(".laz")]);
      ok(/Not packed: return_number, .*point_source_id/.test(stdout) && !stdout.includes("No format"), stdout);
    }
  });

  test(`the other fields of ${name} are packed when they are named`, () => {
    const { columns } = converted(input(name), "--layout return_number=uint8,withheld=uint8,point_source_id=uint8");
    same(
      Object.values(columns),
      [(at) => (at % 5) + 1, (at) => at % 2, (at) => at % 7].map((field) => ALL_POINTS.map(field)),
    );
  });

  test(`${name} is called cut off if it is`, () => {
    const bytes = input(name)[name];
    for (const length of [100, bytes.length - 500])
      expectRefusal({ [name]: bytes.subarray(0, length) }, "", /cut off|damaged/);
  });
}

test("extra bytes have their names and scales, and a bound takes the place of the grid", () => {
  const { columns, layout, stdout } = converted(input("v1.4-format8-extra.laz"), "--fit Deviation=0,position=10:remap");
  same([columns.Deviation, layout.attributes[0].format], [POINTS.map((at) => (at % 9) - 3), "unorm8x3"]);
  ok(/Not packed: .*, gps_time, nir\n/.test(stdout), stdout);
});

test("a file is known by its content, and the report says what a long span of time loses", () => {
  const packed = converted({ "-": input("points.las")["points.las"] });
  near(placesOf(packed)[0], [432001.125, 5411002.501, 31.2], 0.0005);
  near(packed.columns.color.slice(0, 3), [200 / 255, 40 / 255, 10 / 255], 1e-7);
  const bytes = Buffer.from(input("v1.1-format1.las")["v1.1-format1.las"]);
  bytes.writeDoubleLE(315_999_999.123, bytes.length - 36);
  ok(
    /No format keeps gps_time within 0\.000001/.test(converted({ "in.las": bytes }, "--fit gps_time=remap").stdout),
    "it says so",
  );
});

test("withheld points are left out and counted, and no_data is a blank", () => {
  const { mesh, stdout } = converted(input("withheld.las"));
  same([mesh.vertexCount, mesh.bounds.min[2], mesh.bounds.max[2], stdout.includes("left out: 1.")], [3, 10, 11, true]);
  expectRefusal(input("no-data.las"), "--fit height=0.01", /point 1 has no number/);
  same(converted(input("no-data.las"), "--fit height=default=0").columns.height, [1.25, 0, 2.5, 3.75]);
});

test("times and extra fields are left out unless they are named, whatever their names", () => {
  same(converted(input("nan-time.las")).mesh.vertexCount, 3);
  same(
    converted(input("alpha.las"), "--fit alpha=0").layout.attributes.map(({ name, size }) => name + size),
    ["position3", "color3", "intensity1", "classification1", "alpha1"],
  );
  ok(/Not packed: .*extra_classification/.test(converted(input("dup.las")).stdout), "it is listed");
});

test("colours that are bytes times 256 reach 1", () =>
  same(Math.max(...converted(input("times256.las"), "-q").columns.color), 1));

test("files without chunks, of version 1.5, and with a late coordinate system are read", () => {
  near(placesOf(converted(input("unchunked.laz")))[49], [1024.75, 2000.5, 13], 0.001);
  same(converted(input("v15.las")).mesh.vertexCount, 50);
  ok(converted(input("crs-second-evlr.las")).stdout.includes("the coordinate system"), "it is listed");
  expectRefusal(input("notable3.laz"), "", /no chunk table/);
});
