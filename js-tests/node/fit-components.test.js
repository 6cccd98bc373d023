// What fit does for each component: its own bound, its default, and its ends under coarse.
import { test } from "node:test";
import { Layout } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";

const roundTrip = (layout, data) => layout.unpack(layout.pack(data)).v;

/** The largest error of each of three components. */
function errorsOf(layout, v) {
  const read = roundTrip(layout, { v });
  return [0, 1, 2].map((axis) => Math.max(...v.map((value, row) => Math.abs(value[axis] - read[row * 3 + axis]))));
}

test("error may be a list, and a share of each component's own extent", () => {
  const random = seeded(3);
  const v = [
    [0, 0, 0],
    [0.01, 0.01, 500],
    ...Array.from({ length: 300 }, () => [random() / 100, random() / 100, random() * 500]),
  ];
  for (const [bound, allowed] of [
    [{ error: [1e-7, 1e-4, 2] }, [1e-7, 1e-4, 2]],
    [{ error: 0.001, relative: "each" }, [1e-5, 1e-5, 0.5]],
    [{ error: [0.1, 0.001, 0.01], relative: "each" }, [0.001, 1e-5, 5]],
  ]) {
    for (const coarse of [false, true]) {
      const layout = Layout.fit({ v }, { v: { ...bound, remap: true } }, { align: "bits", coarse });
      errorsOf(layout, v).forEach((error, axis) =>
        ok(error <= allowed[axis] * 1.01 && error > allowed[axis] / 2.5, `${error} for ${allowed[axis]}`),
      );
    }
  }
  refused(() => Layout.fit({ v }, { v: { error: [1, 2] } }), "BAD_LAYOUT", "2 numbers");
  refused(() => Layout.fit({ v }, { v: { error: [1, -2, 1] } }), "BAD_LAYOUT", "-2");
});

test("a default widens a range only where it is filled in", () => {
  const bound = { error: 1e-4, relative: true, remap: true, default: 40 };
  const rows = [
    { x: 432000, y: 5411000, z: 31 },
    { x: 432400, y: 5411300, z: 35 },
    { x: 432123.4, y: 5411234.5 },
  ];
  const fitted = Layout.fit(rows, { v: { ...bound, from: ["x", "y", "z"] } });
  for (const layout of [fitted, Layout.fromJSON(fitted.toJSON())]) {
    near(layout.attributes[0].bias, [432000, 5411000, 31], 1e-6);
    ok(layout.measure(rows).v <= 0.04, "the error is a share of the site");
    near(roundTrip(layout, rows).at(-1), 40, 0.04);
    refused(() => layout.pack([{ y: 5411000 }]), "OUT_OF_RANGE");
  }
  const meshes = [{ v: [100.25, 101.5, 100.77], id: [1, 2, 3] }, { id: [4] }];
  same(Layout.fitAll(meshes, { v: bound }, { align: "bits" }).attributes[0].bias, [40]);
  same(
    Layout.fitEach(meshes, { v: bound }).map(({ attributes }) => attributes[0].bias),
    [[100.25], [40]],
  );
});

test("under coarse, the least and the greatest value of each component come back exactly", () => {
  const random = seeded(5);
  for (let round = 0; round < 200; round++) {
    const least = [0, 1, 2].map(() => Math.round((random() - 0.7) * 40) / 4);
    const greatest = least.map((number, axis) => number + Math.ceil(random() * 20) / 4 + (axis === 0 ? 6 : 0));
    const inside = Array.from({ length: 20 }, () =>
      least.map((number, axis) => number + random() * (greatest[axis] - number)),
    );
    const [remap, align] = [round % 2 ? "uniform" : true, round % 4 < 2 ? 4 : "bits"];
    const data = { v: [least, greatest, ...inside] };
    const layout = Layout.fit(data, { v: { error: 10 ** (-2 - random() * 2), remap } }, { align, coarse: true });
    const read = roundTrip(layout, data);
    const exact = remap === true ? 3 : 1;
    near(
      [...read.slice(0, 3), ...read.slice(3, 3 + exact)],
      [...least, ...greatest.slice(0, exact)],
      1e-13,
      `round ${round}`,
    );
  }
});
