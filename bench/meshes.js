// The work of getting a mesh ready, beside packing it.
import { MeshoptEncoder, MeshoptSimplifier } from "meshoptimizer";
import { BufferAttribute, BufferGeometry } from "three";
import { mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";
import { Layout, packIndices } from "vertexpack";
import { holds, LAYOUTS, makeColumns } from "./data.js";

/** A contender whose result must pass `isRight`. */
const giving = (run, isRight) => ({ run, check: () => isRight(run()) });

export function decodeColumns(work, count) {
  const layout = new Layout(LAYOUTS.mesh);
  const columns = makeColumns(layout, count);
  const bytes = layout.pack(columns);
  const bounds = { position: { size: 3 }, normal: { size: 3, error: 0.004 }, texCoord: { size: 2, error: 1e-5 } };
  const ours = {
    unpack: giving(
      () => layout.unpack(bytes),
      (unpacked) => holds(layout, layout.pack(unpacked), columns),
    ),
    measure: giving(
      () => layout.measure(columns),
      ({ position, normal }) => position === 0 && normal > 0.0038 && normal < 0.004,
    ),
    fit: giving(
      () => Layout.fit(columns, bounds),
      ({ stride }) => stride === layout.stride,
    ),
  };
  return {
    vertexpack: ours[work],
    pack: giving(
      () => layout.pack(columns),
      (packed) => holds(layout, packed, columns),
    ),
  };
}

export function packIndexList(Indices, count) {
  const indices = Indices.from({ length: count }, (_, at) => (at * 7) % (Indices === Uint16Array ? 60_000 : count));
  const byHand = () => {
    let largest = 0;
    for (let at = 0; at < indices.length; at++) if (indices[at] > largest) largest = indices[at];
    return largest < 65535 ? new Uint16Array(indices) : new Uint32Array(indices);
  };
  const isSame = (packed) => packed !== indices && indices.every((index, at) => packed[at] === index);
  return { vertexpack: giving(() => packIndices(indices), isSame), "scan and copy": giving(byHand, isSame) };
}

/** A regular grid, as loose triangles. */
export async function weldMesh(count) {
  await MeshoptSimplifier.ready;
  const side = Math.round(Math.sqrt(count / 6));
  const corners = [0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0, 1];
  const [position, normal, uv] = [3, 3, 2].map((size) => new Float32Array(side * side * 6 * size));
  for (let row = 0; row < side * side * 6; row++) {
    const cell = Math.floor(row / 6);
    const x = (cell % side) + corners[(row % 6) * 2];
    const y = Math.floor(cell / side) + corners[(row % 6) * 2 + 1];
    position.set([x, y, 0], row * 3);
    normal.set([0, 0, 1], row * 3);
    uv.set([x / side, y / side], row * 2);
  }
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(position, 3))
    .setAttribute("normal", new BufferAttribute(normal, 3))
    .setAttribute("uv", new BufferAttribute(uv, 2));
  const layout = new Layout({ position: "float32x3", normal: "float32x3", uv: "float32x2" });
  const isWelded = (distinct) => distinct === (side + 1) ** 2;
  return {
    vertexpack: giving(() => layout.weld(geometry.attributes).vertices.byteLength / layout.stride, isWelded),
    "three.js": giving(() => mergeVertices(geometry).attributes.position.count, isWelded),
    "meshoptimizer, positions": giving(
      () => MeshoptSimplifier.generatePositionRemap(position, 3),
      (remap) => isWelded(new Set(remap).size),
    ),
  };
}

/** Each gets the form that it wants, and both make four bytes a row. */
export async function encodeDirections(count) {
  await MeshoptEncoder.ready;
  const layout = new Layout({ normal: { format: "snorm8x2", encoding: "octahedral" } });
  const { normal } = makeColumns(new Layout({ normal: "snorm8x3" }), count);
  const padded = new Float32Array(count * 4);
  for (let row = 0; row < count; row++) padded.set(normal.subarray(row * 3, row * 3 + 3), row * 4);
  const pointsRight = (bytes) => {
    const read = layout.unpack(bytes).normal;
    const along = (row) => [0, 1, 2].reduce((sum, at) => sum + read[row + at] * normal[row + at], 0);
    return read.every((_, row) => row % 3 > 0 || along(row) > 0.999 * Math.hypot(...normal.subarray(row, row + 3)));
  };
  return {
    vertexpack: giving(() => layout.pack({ normal }), pointsRight),
    meshoptimizer: giving(() => MeshoptEncoder.encodeFilterOct(padded, count, 4, 8), pointsRight),
  };
}
