// What the explorer's scene needs to draw a run.
import { Layout, type MeshFile, type MeshPart } from "vertexpack";
import { boxOf, dataOf, extentOf, shadersOf, sidesOf, type Box, type JoinedModel } from "vertexpack-convert";
import type { StoredLayout } from "vertexpack/load";
import type { Dataset } from "./dataset.ts";

export interface Picture {
  /** Of the attributes that are drawn, over the very bytes of the download. */
  layout: StoredLayout;
  vertices: Uint8Array;
  elements?: Uint16Array | Uint32Array;
  parts: Pick<MeshPart, "mode" | "first" | "count" | "matrices">[];
  /** The largest number of the colours. Those that are all black would not show, and are not used. */
  brightest: number;
  /** Of the scene. Without a position there is none, and nothing is drawn. */
  box?: Box;
  /** For each row: the error of its position, as a share of the extent. */
  errorShares?: Float32Array;
}

/** Any others are only packed. */
const DRAWN = ["position", "normal", "color"];

/** The scene has inputs of its own. In a bit row, an attribute's place follows from those before it. */
function drawnLayout(layout: Layout): StoredLayout {
  const stored = shadersOf(layout).layout.toJSON();
  const isDrawn = stored.attributes.map(({ name }) => DRAWN.includes(name));
  const isKept = (at: number): boolean =>
    isDrawn[at] || at === 0 || (stored.align === "bits" && isDrawn.includes(true, at));
  return { ...stored, attributes: stored.attributes.filter((_, at) => isKept(at)) };
}

function meshBox({ columns }: JoinedModel): Box | undefined {
  const position = columns.get("position");
  const [min, max] = Object.values(position ? boxOf(position) : {}).map((end) =>
    [...(end as number[]), 0, 0].slice(0, 3),
  );
  return min?.every(Number.isFinite) ? { min, max } : undefined;
}

export function pictureOf(
  model: JoinedModel,
  layout: Layout,
  { parts, bounds }: MeshFile,
  vertices: Uint8Array,
  elements: Picture["elements"],
): Picture {
  const color = model.columns.get("color");
  // A file whose scene has no bounds still has its meshes to look at.
  const unplaced = (part: MeshPart): MeshPart => ({ ...part, matrices: [[...new DOMMatrix().toFloat64Array()]] });
  return {
    ...{ layout: drawnLayout(layout), vertices, elements },
    parts: bounds ? parts : parts.map(unplaced),
    brightest: color ? Math.max(...boxOf(color).max.slice(0, 3)) : 1,
    box: bounds ?? meshBox(model),
  };
}

/** The same codes, with each row where the file has it, and its error against the file's own numbers. */
export function withErrors(picture: Picture, model: JoinedModel, layout: Layout): Picture {
  const position = model.columns.get("position");
  if (!position) return picture;
  const { data, size } = position;
  const vertices = new Uint8Array(layout.pack(dataOf(model.columns)));
  const got = Layout.fromJSON(picture.layout).unpack(vertices).position;
  const box = boxOf(position);
  const hasOwnUnits = model.parts.every((part) => part.hasOwnUnits && part.mode === WebGL2RenderingContext.POINTS);
  const lengths = sidesOf(box).map((side) => (hasOwnUnits && side) || extentOf(box) || 1);
  const errorShares = new Float32Array(data.length / size);
  for (let at = 0; at < data.length; at++) {
    const row = Math.floor(at / size);
    errorShares[row] = Math.max(errorShares[row], Math.abs(data[at] - got[at]) / lengths[at % size]);
  }
  const parts = model.parts.map(({ mode, first, count }, at) => ({
    mode,
    first,
    count,
    matrices: picture.parts[at].matrices,
  }));
  return { ...picture, vertices, elements: model.indices, parts, errorShares };
}

/** No format but glTF says. A model mostly stands on the ground, and STL and surveys mostly have z up. */
export function hasZUp({ kind, stretch }: Dataset, { box }: Picture): boolean {
  if (kind === "las" || stretch) return true;
  if (!box || kind === "gltf") return false;
  const [, ySize, zSize] = sidesOf(box);
  const standsOnY = Math.abs(box.min[1]) <= ySize / 100;
  const standsOnZ = Math.abs(box.min[2]) <= zSize / 100;
  return zSize > 0 && (standsOnY === standsOnZ ? kind === "stl" || kind === "table" : standsOnZ);
}
