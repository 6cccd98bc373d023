// From a source to packed rows, indices and a report.
import { VertexError, type Layout, type MeshFile } from "../index.ts";
import { colourAdvice, renameAdvice } from "./advice.ts";
import { chooseLayout } from "./choose-layout.ts";
import type { Job, Watcher } from "./job.ts";
import { checkLegible } from "./json-text.ts";
import { columnsOfUnknownWidth } from "./json-widths.ts";
import { meshFileOf } from "./mesh-file.ts";
import { indexBytesFor, packMesh, storedIndices, vertexCountOf, type Mesh } from "./mesh.ts";
import { compress, reorder } from "./meshopt.ts";
import { report } from "./report.ts";
import type { Source } from "./source.ts";
import { roundingErrors } from "./weights.ts";
import { requestedKeys, type LayoutRequest } from "./layout-request.ts";
import { counted } from "./words.ts";

export interface Converted {
  layout: Layout;
  /** As in the files. */
  vertices: Uint8Array;
  indices?: Uint8Array;
  meshFile: MeshFile;
  /** Whether the mesh file says more than the others do. JSON is one part, and needs none. */
  needsMeshFile: boolean;
  /** The largest error of each attribute. */
  errors: Record<string, number>;
  /** Of the report. */
  lines: string[];
}

function indexLine(mesh: Mesh, isWelded: boolean): string[] {
  if (!mesh.indices) return [];
  const { length } = mesh.indices;
  const rows = vertexCountOf(mesh);
  const bytes = indexBytesFor(rows);
  const indices = `${counted(length, `${bytes * 8}-bit index`, `${bytes * 8}-bit indices`)}: ${length * bytes} bytes`;
  return [
    isWelded ? `Welded to ${counted(rows, "row")}: ${counted(mesh.vertices.length, "byte")}, and ${indices}` : indices,
  ];
}

async function convertRows(source: Source, given: LayoutRequest, job: Job, watcher: Watcher): Promise<Converted> {
  watcher.progress("Fitting");
  const { layout, request, data, notes } = chooseLayout(source, given, job);
  checkLegible(source, requestedKeys({ layout }));
  for (const name of columnsOfUnknownWidth(source, layout, request)) {
    const fix = `Give a flat column its width, as { data, size } or --fit ${name}=size=3, and split a colour such as 0xff8800 into r, g and b. If one number is meant, say size=1.`;
    watcher.warn(`"${name}" gets one number for each vertex. ${fix}`);
  }
  watcher.progress("Packing");
  const welds = job.welds || source.needsWeld === true;
  const packed = packMesh({ ...source, data }, layout, welds);
  let { mesh } = packed;
  const errors = { ...layout.measure(data), ...roundingErrors(source.data, data) };
  const lines = [
    ...report(source, layout, request, packed.rows, errors),
    ...notes,
    ...colourAdvice(source, packed.rows),
    ...renameAdvice(source, layout, given, job),
    ...indexLine(mesh, welds),
  ];
  if (job.reorders) {
    watcher.progress("Reordering");
    const reordered = await reorder(mesh, job.compresses);
    mesh = reordered.mesh;
    lines.push(reordered.note);
  }
  const [meshFile, needsMeshFile] = [meshFileOf(mesh, layout, job.compresses), !!source.parts || job.compresses];
  const common = { layout, meshFile, needsMeshFile, errors, lines };
  if (!job.compresses)
    return { ...common, vertices: mesh.vertices, indices: mesh.indices && storedIndices(mesh, mesh.indices) };
  watcher.progress("Compressing");
  const { vertices, indices } = await compress(mesh);
  lines.push(`Compressed to ${vertices.length} bytes of vertices and ${indices.length} of indices`);
  return { ...common, vertices, indices };
}

export async function convert(source: Source, request: LayoutRequest, job: Job, watcher: Watcher): Promise<Converted> {
  try {
    return await convertRows(source, request, job, watcher);
  } catch (error) {
    const line = error instanceof VertexError && source.lines?.[error.row ?? -1];
    if (line) error.message = `line ${line}: ${error.message}`;
    throw error;
  }
}
