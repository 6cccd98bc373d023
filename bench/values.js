// Rows whose values are not plain arrays, against hand loops over the same values.
import { Color, Vector3 } from "three";
import { writeToArrayBuffer } from "typegpu";
import * as schemas from "typegpu/data";
import { Layout } from "vertexpack";
import { reusedBuffer } from "./packing.js";

const snorm8 = (value) => ((value * 127 + 128.5) | 0) - 128;
const unorm8 = (value) => (value * 255 + 0.5) | 0;

function objectLoop({ f32, i8, u8 }, rows) {
  for (let row = 0, at = 0; row < rows.length; row++, at += 5) {
    const { position, normal, color } = rows[row];
    f32[at] = position.x;
    f32[at + 1] = position.y;
    f32[at + 2] = position.z;
    i8[at * 4 + 12] = snorm8(normal.x);
    i8[at * 4 + 13] = snorm8(normal.y);
    i8[at * 4 + 14] = snorm8(normal.z);
    u8[at * 4 + 16] = unorm8(color.r);
    u8[at * 4 + 17] = unorm8(color.g);
    u8[at * 4 + 18] = unorm8(color.b);
  }
}

function typedLoop({ f32, i8, u8 }, rows) {
  for (let row = 0, at = 0; row < rows.length; row++, at += 5) {
    const { position, normal, color } = rows[row];
    f32[at] = position[0];
    f32[at + 1] = position[1];
    f32[at + 2] = position[2];
    i8[at * 4 + 12] = snorm8(normal[0]);
    i8[at * 4 + 13] = snorm8(normal[1]);
    i8[at * 4 + 14] = snorm8(normal[2]);
    u8[at * 4 + 16] = unorm8(color[0]);
    u8[at * 4 + 17] = unorm8(color[1]);
    u8[at * 4 + 18] = unorm8(color[2]);
  }
}

export function packValues(form, count) {
  const layout = new Layout({ position: "float32x3", normal: "snorm8x3", color: "unorm8x3" });
  const { columns, views, filling } = reusedBuffer(layout, count);
  const isTyped = form === "Float32Array";
  const value = (Class, from, row) =>
    isTyped ? from.slice(row * 3, row * 3 + 3) : new Class().fromArray(from, row * 3);
  const rows = Array.from({ length: count }, (_, row) => ({
    position: value(Vector3, columns.position, row),
    normal: value(Vector3, columns.normal, row),
    color: value(Color, columns.color, row),
  }));
  const loop = isTyped ? typedLoop : objectLoop;
  return { vertexpack: filling(() => layout.packInto(views.u8, rows)), "hand loop": filling(() => loop(views, rows)) };
}

/** TypeGPU takes only such values: it writes NaN for arrays. It has no small x3 format. */
export function packVectors(count) {
  const layout = new Layout({ position: "float32x3", tangent: "snorm8x4", texCoord: "unorm16x2" });
  const { columns, views, filling } = reusedBuffer(layout, count);
  const { position: p, tangent: t, texCoord: uv } = columns;
  const rows = Array.from({ length: count }, (_, at) => ({
    position: { x: p[at * 3], y: p[at * 3 + 1], z: p[at * 3 + 2] },
    tangent: { x: t[at * 4], y: t[at * 4 + 1], z: t[at * 4 + 2], w: t[at * 4 + 3] },
    texCoord: { x: uv[at * 2], y: uv[at * 2 + 1] },
  }));
  const row = schemas.unstruct(
    Object.fromEntries(layout.attributes.map(({ name, format }) => [name, schemas[format]])),
  );
  const schema = schemas.disarrayOf(row, count);
  return {
    vertexpack: filling(() => layout.packInto(views.u8, rows)),
    TypeGPU: filling(() => writeToArrayBuffer(views.u8.buffer, schema, rows)),
  };
}
