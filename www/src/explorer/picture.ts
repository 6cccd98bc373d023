// What the explorer's scene needs to draw a run.
import { Layout, type MeshPart } from "vertexpack";
import { colourScaleOf, extentOf, numbersAt, shadersOf, type Box } from "vertexpack-convert";
import type { Dataset } from "./dataset.ts";
import { degreesOf } from "./degrees.ts";
import type { Packed } from "./run.ts";

export interface Picture {
  /** Of the attributes that are drawn, over the very bytes of the download. */
  layout: Layout;
  vertices: Uint8Array;
  elements?: Uint16Array | Uint32Array;
  parts: MeshPart[];
  /** What has been taken off the decoder's positions. */
  origin: number[];
  /** What each axis is multiplied by, so that all have one unit. */
  stretch: number[];
  /** What the colours are divided by. */
  colourScale: number;
  /** Of the scene. Without a position there is none, and nothing is drawn. */
  box?: Box;
}

/** Any others are only packed. */
const DRAWN = ["position", "normal", "color"];

export const centreOf = ({ min, max }: Box): number[] => min.map((least, axis) => (least + max[axis]) / 2);

const around = (boxes: Box[]): Box => ({
  min: [0, 1, 2].map((axis) => boxes.reduce((least, { min }) => Math.min(least, min[axis]), Infinity)),
  max: [0, 1, 2].map((axis) => boxes.reduce((most, { max }) => Math.max(most, max[axis]), -Infinity)),
});

/** A layout may have more inputs than a shader can. In a bit row, an attribute's place follows from those before it. */
function drawnLayout(layout: Layout, origin: number[]): Layout {
  const stored = shadersOf(layout).layout.toJSON();
  const isDrawn = stored.attributes.map(({ name }) => DRAWN.includes(name));
  const kept = stored.attributes.filter(
    (_, at) => isDrawn[at] || at === 0 || (stored.align === "bits" && isDrawn.includes(true, at)),
  );
  const moved = (end: unknown): number[] => [end as number[]].flat().map((item, axis) => item - (origin[axis] ?? 0));
  const attributes = kept.map((item) =>
    item.name === "position" && item.range
      ? { ...item, range: { min: moved(item.range.min), max: moved(item.range.max) } }
      : item,
  );
  return Layout.fromJSON({ ...stored, attributes });
}

/** Map coordinates are drawn from their own corner, as the manual's recipe does, or float32 would hide the bound. */
function originOf(layout: Layout): number[] {
  const { scale = [], bias = [] } = layout.attributes.find(({ name }) => name === "position") ?? {};
  const isFar = bias.some((start, axis) => scale[axis] > 0 && Math.abs(start) > 16 * scale[axis]);
  return [0, 1, 2].map((axis) => (isFar ? (bias[axis] ?? 0) : 0));
}

export function pictureOf(dataset: Dataset, { converted: { layout, meshFile }, vertices, elements }: Packed): Picture {
  const origin = originOf(layout);
  const bounded = meshFile.parts.flatMap(({ bounds }) => bounds ?? []);
  // A file whose scene shows nothing still has its meshes to look at.
  const unplaced = (part: MeshPart): MeshPart => ({ ...part, matrices: [[...new DOMMatrix().toFloat64Array()]] });
  return {
    layout: drawnLayout(layout, origin),
    vertices,
    elements,
    stretch: degreesOf(dataset)?.metresPerUnit ?? [1, 1, 1],
    colourScale: colourScaleOf(dataset.geometry, dataset.rows),
    parts: meshFile.bounds ? meshFile.parts : meshFile.parts.map(unplaced),
    origin,
    box: meshFile.bounds ?? (bounded.length > 0 ? around(bounded) : undefined),
  };
}

/** For each packed row: the largest error of its position against the file's own numbers, as a share of the extent. */
export function errorShares(
  { geometry, rows }: Dataset,
  { converted }: Packed,
  { layout, vertices, elements, origin }: Picture,
): Float32Array {
  const { parts, vertexCount } = converted.meshFile;
  const { position } = layout.unpack(vertices);
  const shares = new Float32Array(vertexCount);
  if (!position) return shares;
  const width = position.length / vertexCount;
  const extent = extentOf(around(parts.flatMap(({ bounds }) => bounds ?? []))) || 1;
  const isDone = new Uint8Array(rows);
  for (let corner = 0; corner < (elements?.length ?? vertexCount); corner++) {
    const given = geometry.indices?.[corner] ?? corner;
    const row = elements?.[corner] ?? corner;
    if (isDone[given] !== 0) continue;
    isDone[given] = 1;
    numbersAt(geometry.data, "position", given, rows).forEach((number, axis) => {
      const error = Math.abs(Number(number) - (origin[axis] ?? 0) - position[row * width + axis]);
      if (error / extent > shares[row]) shares[row] = error / extent;
    });
  }
  return shares;
}

/** No format but glTF says. A model mostly stands on the ground, and STL and surveys mostly have z up. */
export function hasZUp(dataset: Dataset, { box }: Picture): boolean {
  const [{ kind }] = dataset.inputs;
  if (kind === "las" || degreesOf(dataset)) return true;
  if (!box || kind === "gltf") return false;
  const [, ySize, zSize] = box.max.map((most, axis) => most - box.min[axis]);
  const standsOnY = Math.abs(box.min[1]) <= ySize / 100;
  const standsOnZ = Math.abs(box.min[2]) <= zSize / 100;
  return zSize > 0 && (standsOnY === standsOnZ ? kind === "stl" || kind === "table" : standsOnZ);
}
