// Point clouds as they come, against the loop that they needed and a plain pack together.
import { Layout } from "vertexpack";
import { reusedBuffer } from "./packing.js";

function joinColumns(to, { x, y, z }) {
  for (let row = 0, at = 0; row < x.length; row++, at += 3) {
    to[at] = x[row];
    to[at + 1] = y[row];
    to[at + 2] = z[row];
  }
}

function dropFourth(to, records) {
  for (let from = 0, at = 0; from < records.length; from += 4, at += 3) {
    to[at] = records[from];
    to[at + 1] = records[from + 1];
    to[at + 2] = records[from + 2];
  }
}

export function packCloud(form, count) {
  const plain = new Layout({ position: "float32x3" });
  const { columns, views, filling } = reusedBuffer(plain, count);
  const { position } = columns;
  const racing = (layout, data, joined, loop) => ({
    vertexpack: filling(() => layout.packInto(views.u8, data)),
    "loop and pack": filling(() => (loop(joined), plain.packInto(views.u8, { position: joined }))),
  });
  if (form === "strided doubles") {
    const data = Float64Array.from({ length: count * 4 }, (_, at) => position[(at >> 2) * 3 + (at & 3)] ?? 0);
    const column = { data, format: "float64x3", stride: 32 };
    return racing(plain, { position: column }, new Float64Array(count * 3), (to) => dropFourth(to, data));
  }
  const [x, y, z] = [0, 1, 2].map((axis) => position.filter((_, at) => at % 3 === axis));
  const layout = new Layout({ position: { format: "float32x3", from: ["x", "y", "z"] } });
  return racing(layout, { x, y, z }, new Float32Array(count * 3), (to) => joinColumns(to, { x, y, z }));
}
