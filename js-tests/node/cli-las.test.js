// LAS and LAZ. The files named after a version were written by laspy, from the numbers below.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal, input } from "../support/cli.js";

const POINTS = [...Array(200).keys()];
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
      const packed = converted(input(name), flags);
      const { columns, mesh, stdout } = packed;
      near(exactValues(packed, "position"), POINTS.map(positionAt), 0.00053);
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
      [(at) => (at % 5) + 1, (at) => at % 2, (at) => at % 7].map((field) => POINTS.map(field)),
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
  ok(/Not packed: .*, nir\n/.test(stdout), stdout);
});

test("a file is known by its content, and the report says what a long span of time loses", () => {
  const packed = converted({ "-": input("points.las")["points.las"] });
  near(exactValues(packed, "position").slice(0, 3), [432001.125, 5411002.501, 31.2], 0.0005);
  near(packed.columns.color.slice(0, 3), [200 / 255, 40 / 255, 10 / 255], 1e-7);
  const bytes = Buffer.from(input("v1.1-format1.las")["v1.1-format1.las"]);
  bytes.writeDoubleLE(315_999_999.123, bytes.length - 8);
  ok(
    /No format keeps gps_time within 0\.000001\. The finest loses up to 0\.00/.test(
      converted({ "in.las": bytes }).stdout,
    ),
    "it says so",
  );
});
