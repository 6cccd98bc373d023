// JSON as a model of one part, so that it can be joined with other inputs.
import { Layout, type FitBounds } from "../index.ts";
import { IDENTITY, type Column, type Model } from "../readers/model.ts";
import { checkIndices, modeOf } from "./mesh.ts";
import { keysIn, numbersAt, type Geometry } from "./geometry.ts";
import { keysOf, requestedAttributes, type LayoutRequest } from "./layout-request.ts";

/** What the layout or the bounds say about reading each key, and nothing about storing it. */
function readingBounds(data: object, request: LayoutRequest): FitBounds {
  const widthOf = (name: string): number | undefined =>
    request.layout?.attributes.find((attribute) => attribute.name === name)?.size;
  const single = requestedAttributes(request).filter(
    (requested) => keysOf(requested).length === 1 && keysIn(data).includes(keysOf(requested)[0]),
  );
  return Object.fromEntries(
    single.map((requested) => [
      keysOf(requested)[0],
      { size: requested.size ?? widthOf(requested.name), default: requested.default, clamp: requested.clamp },
    ]),
  );
}

export function jsonModel(geometry: Geometry, request: LayoutRequest): Model {
  const { data, indices, notes } = geometry;
  // The library knows every form of value, and an unbounded fit loses nothing that float32 keeps.
  const layout = Layout.fit(data, readingBounds(data, request));
  const packed = layout.pack(data);
  const rows = packed.byteLength / layout.stride;
  checkIndices(indices, rows);
  const columns = Object.entries(layout.unpack(packed)).map(([key, values]): [string, Column] => {
    const doubles = Float64Array.from(values);
    const size = values.length / rows;
    for (let row = 0; row < rows; row++) {
      numbersAt(data, key, row, rows).forEach((given, component) => {
        const at = row * size + component;
        if (typeof given === "number" && Math.fround(given) === doubles[at]) doubles[at] = given;
      });
    }
    return [key, { data: doubles, size }];
  });
  const part = { name: "", mode: modeOf(geometry, rows), matrices: [IDENTITY], columns: new Map(columns), indices };
  return { parts: [part], notPacked: [], notes };
}
