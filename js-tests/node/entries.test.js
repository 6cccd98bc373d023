// The package's entries beside each other.
import { test } from "node:test";
import { Layout } from "vertexpack";
import * as packing from "vertexpack/pack";
import { refused, same } from "../support/assert.js";
import { directions } from "../support/directions.js";

test("the packing entry agrees with the main one, and says so when given a layout of it", () => {
  const [data, bounds] = [{ v: directions(40) }, { v: { error: 1e-3, direction: true } }];
  const [main, small] = [Layout, packing.Layout].map((Class) => Class.fit(data, bounds));
  same(
    [small.toJSON(), small.weld(data), small.glsl({ decode: "constants" })],
    [main.toJSON(), main.weld(data), main.glsl({ decode: "constants" })],
  );
  same([typeof main.bindLocations, typeof small.bindLocations], ["function", "undefined"]);
  refused(() => new Layout(small), "BAD_LAYOUT", "another entry");
});
