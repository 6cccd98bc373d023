// The work that needs no GL. Each function returns the contenders of one race.
import { Geometry, makeInterleavedGeometry } from "@luma.gl/engine";
import { DataUtils } from "three";
import { Layout } from "vertexpack";
import { holds, LAYOUTS, makeColumns, makeRows, viewsOf } from "./data.js";
import { HAND_LOOPS } from "./hand-loops.js";
import { THREE_LOOPS } from "./three-loops.js";

/** A buffer that the contenders fill in turn. */
export function reusedBuffer(layout, count) {
  const columns = makeColumns(layout, count);
  const views = viewsOf(new ArrayBuffer(count * layout.stride));
  const filling = (run) => ({ run, check: () => (views.u8.fill(0), run(), holds(layout, views.u8, columns)) });
  return { columns, views, filling };
}

/** A plain copy that reads and writes as many bytes in all as packing does. */
function sameTraffic(columns, packedBytes) {
  const length = Object.values(columns).reduce((sum, column) => sum + column.byteLength, packedBytes) / 2;
  const from = new Uint8Array(length).fill(7);
  const to = new Uint8Array(length);
  const run = () => to.set(from);
  return { run, check: () => (run(), to.every((byte) => byte === 7)) };
}

/** `form` is "columns" or "objects". */
export function packLayout(name, form, count) {
  const layout = new Layout(LAYOUTS[name]);
  const { columns, views, filling } = reusedBuffer(layout, count);
  const data = form === "columns" ? columns : makeRows(name, columns, count);
  const [loop, otherLoop] = HAND_LOOPS[name][form];
  const threeLoop = THREE_LOOPS[name](views)[form];
  return {
    vertexpack: filling(() => layout.packInto(views.u8, data)),
    "hand loop": filling(() => loop(views, data, count)),
    "hand loop#2": otherLoop && filling(() => otherLoop(views, data, count)),
    "three.js": filling(() => threeLoop(data, count)),
    copy: form === "columns" && sameTraffic(columns, views.u8.length),
  };
}

function threeHalves(to, from) {
  for (let at = 0; at < from.length; at++) to[at] = DataUtils.toHalfFloat(from[at]);
}

export function packHalves(count) {
  const layout = new Layout({ value: "float16x4" });
  const { columns, views, filling } = reusedBuffer(layout, count);
  return {
    vertexpack: filling(() => layout.packInto(views.u8, columns)),
    "Float16Array.set": views.f16 && filling(() => views.f16.set(columns.value)),
    "three.js": filling(() => threeHalves(views.u16, columns.value)),
  };
}

export function interleaveFloats(count) {
  const layout = new Layout({ position: "float32x3", normal: "float32x3", texCoord: "float32x2" });
  const columns = makeColumns(layout, count);
  const attributes = Object.fromEntries(
    layout.attributes.map(({ name, size }) => [name, { size, value: columns[name] }]),
  );
  const geometry = new Geometry({ topology: "point-list", vertexCount: count, attributes });
  const making = (run) => ({ run, check: () => holds(layout, run(), columns) });
  return {
    vertexpack: making(() => layout.pack(columns)),
    "luma.gl": making(() => makeInterleavedGeometry(geometry).attributes.geometry.value),
  };
}

/** The same layout at two sizes, to show how time grows. */
export function growTenfold(count) {
  const layout = new Layout(LAYOUTS.mesh);
  const packing = (rows) => {
    const { columns, views, filling } = reusedBuffer(layout, rows);
    return filling(() => layout.packInto(views.u8, columns));
  };
  return { vertexpack: packing(count), "ten times the rows": packing(count * 10) };
}
