// Packs the rows, and welds and orders them as the job asks.
import type { Layout } from "../../index.ts";
import { indexBytesFor } from "../../load/indices.ts";
import type { Job } from "../job.ts";
import { POINTS, type JoinedModel } from "../model/model.ts";
import { packRows, pickedRows, vertexCountOf, type Packed } from "../pack/packed.ts";
import { counted } from "../words.ts";
import { reorder } from "./reorder.ts";

function indexLine(packed: Packed, isWelded: boolean): string[] {
  if (!packed.indices) return [];
  const { length } = packed.indices;
  const rows = vertexCountOf(packed);
  const bytes = indexBytesFor(rows);
  const indices = `${counted(length, `${bytes * 8}-bit index`, `${bytes * 8}-bit indices`)}: ${length * bytes} bytes`;
  return [
    isWelded
      ? `Welded to ${counted(rows, "row")}: ${counted(packed.vertices.length, "byte")}, and ${indices}`
      : indices,
  ];
}

/** `lines` are for the report. */
export async function arrange(
  model: JoinedModel,
  layout: Layout,
  job: Job,
): Promise<{ packed: Packed; lines: string[] }> {
  // Indices would make points no smaller, and sorting them makes the download larger.
  if (job.isSmallest && model.parts.every(({ mode }) => mode === POINTS)) {
    const packed = packRows(model, layout, false);
    const vertices = packed.indices ? pickedRows(packed, packed.indices) : packed.vertices;
    return { packed: { ...packed, vertices, indices: undefined }, lines: [] };
  }
  const welds = job.welds || model.needsWeld === true;
  const packed = packRows(model, layout, welds);
  const lines = indexLine(packed, welds);
  if (!job.reorders) return { packed, lines };
  const reordered = await reorder(packed, job.compresses);
  return { packed: reordered.packed, lines: [...lines, reordered.note] };
}
