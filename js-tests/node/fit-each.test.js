// `Layout.fitEach`.
import { test } from "node:test";
import fc from "fast-check";
import { Layout } from "vertexpack";
import { Layout as PackingLayout } from "vertexpack/pack";
import { ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";

const withoutRanges = (layout) => layout.toJSON().attributes.map((attribute) => ({ ...attribute, range: undefined }));

function meshOf(seed, size, count = 200) {
  const random = seeded(seed);
  return { position: Array.from({ length: count }, () => [random() * size + seed, random() * size, 3]) };
}

test("the layouts differ only in their ranges, and each mesh keeps a share of its own extent", () => {
  const sizes = fc.array(fc.constantFrom(1e-3, 0.1, 7, 5000), { minLength: 1, maxLength: 4 });
  const options = fc.record({ align: fc.constantFrom(4, 1, "bits"), coarse: fc.boolean() });
  fc.assert(
    fc.property(
      sizes,
      options,
      fc.constantFrom(0.01, 1e-4),
      fc.constantFrom(true, "uniform"),
      (own, how, error, remap) => {
        const meshes = own.map((size, at) => meshOf(at + 1, size));
        const layouts = Layout.fitEach(meshes, { position: { error, relative: true, remap } }, how);
        same(layouts.length, meshes.length);
        layouts.forEach((layout, at) => {
          same(withoutRanges(layout), withoutRanges(layouts[0]));
          same(layout.glsl({ decode: "automatic" }), layouts[0].glsl({ decode: "automatic" }));
          ok(layout.measure(meshes[at]).position <= error * own[at], `mesh ${at} is within its bound`);
        });
      },
    ),
    { seed: 22, numRuns: 60 },
  );
});

test("the formats are those that the most demanding mesh needs alone", () => {
  const [meshes, bounds] = [[meshOf(1, 1), meshOf(900, 10)], { position: { error: 0.01, remap: true } }];
  const bitsOf = (layout) => layout.attributes[0].bits;
  const each = PackingLayout.fitEach(meshes, bounds, { align: "bits" });
  same(each.map(bitsOf), [
    [9, 9, 0],
    [9, 9, 0],
  ]);
  same(bitsOf(Layout.fit(meshes[1], bounds, { align: "bits" })), [9, 9, 0]);
  same(bitsOf(Layout.fitAll(meshes, bounds, { align: "bits" })), [16, 9, 0]);
});

test("an attribute with remap has a range in every layout, even where it is constant, absent or empty", () => {
  const meshes = [{ id: [1, 2], wet: [1, 1] }, { id: [3] }, { id: [] }];
  for (const align of [4, "bits"]) {
    const layouts = Layout.fitEach(meshes, { wet: { error: 0.1, remap: true, default: 0 } }, { align });
    same(
      layouts.map(({ attributes }) => attributes[1].scale.length),
      [1, 1, 1],
    );
    same(
      layouts.map((layout, at) => layout.unpack(layout.pack(meshes[at])).wet),
      [[1, 1], [0], []],
    );
  }
});

test("errors are those of fitAll", () => {
  refused(() => Layout.fitEach([{ a: [1], b: [1] }, { a: [1] }]), "BAD_DATA", "mesh 1", "default");
  refused(() => Layout.fitEach([{ a: [1] }, { a: [NaN] }], { a: { format: "uint8" } }), "OUT_OF_RANGE", "mesh 1");
  refused(() => Layout.fitEach({ a: [1] }), "BAD_DATA", "an array of meshes");
  refused(() => Layout.fitEach([]), "BAD_DATA", "nothing to fit");
});
