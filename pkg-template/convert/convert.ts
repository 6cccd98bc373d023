// From the geometry to packed rows, indices and a report.
import { VertexError, type Layout, type MeshFile } from "../index.ts";
import { indexBytesFor } from "../load/indices.ts";
import { POINTS } from "../readers/model.ts";
import { colourAdvice, renameAdvice } from "./advice.ts";
import { chooseLayout } from "./choose-layout.ts";
import { compress, type Stored } from "./compress.ts";
import type { Job, Watcher } from "./job.ts";
import { checkLegible } from "./json-text.ts";
import { columnsOfUnknownWidth } from "./json-widths.ts";
import { meshFileOf } from "./mesh-file.ts";
import { packMesh, storedIndices, vertexCountOf, withoutIndices, type Mesh } from "./mesh.ts";
import { reorder } from "./reorder.ts";
import { report } from "./report.ts";
import type { Geometry } from "./geometry.ts";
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

function warnOfWidths(geometry: Geometry, layout: Layout, request: LayoutRequest, watcher: Watcher): void {
  for (const name of columnsOfUnknownWidth(geometry, layout, request)) {
    const ofVectors = `Give a flat column its width, as { data, size } or --fit ${name}=size=3`;
    const ofColours = "and split a colour such as 0xff8800 into r, g and b";
    watcher.warn(
      `"${name}" gets one number for each vertex. ${ofVectors}, ${ofColours}. If one number is meant, say size=1.`,
    );
  }
}

/** Packs, and then welds and reorders as the job asks. `rows` is how many the geometry has. */
async function buildMesh(
  geometry: Geometry,
  layout: Layout,
  job: Job,
  watcher: Watcher,
): Promise<{ mesh: Mesh; rows: number; lines: string[] }> {
  watcher.progress("Packing");
  // Indices would make points no smaller, and sorting them makes the download larger.
  const mayStayPoints = job.isSmallest && (geometry.parts?.every(({ mode }) => mode === POINTS) ?? true);
  if (mayStayPoints) {
    const { mesh, rows } = packMesh(geometry, layout, false);
    if (mesh.parts[0].mode === POINTS) return { mesh: withoutIndices(mesh), rows, lines: [] };
  }
  const welds = job.welds || geometry.needsWeld === true;
  const { mesh, rows } = packMesh(geometry, layout, welds);
  const lines = indexLine(mesh, welds);
  if (!job.reorders) return { mesh, rows, lines };
  watcher.progress("Reordering");
  const reordered = await reorder(mesh, job.compresses);
  return { mesh: reordered.mesh, rows, lines: [...lines, reordered.note] };
}

async function store(mesh: Mesh, layout: Layout, job: Job, watcher: Watcher): Promise<Stored> {
  if (!job.compresses)
    return {
      vertices: mesh.vertices,
      indices: mesh.indices && storedIndices(mesh, mesh.indices),
      form: { version: 1 },
    };
  watcher.progress("Compressing");
  return compress(mesh, layout, job.isSmallest);
}

const compressionLine = ({ vertices, indices }: Stored): string =>
  `Compressed to ${vertices.length} bytes of vertices${indices ? ` and ${indices.length} of indices` : ""}`;

async function convertRows(geometry: Geometry, given: LayoutRequest, job: Job, watcher: Watcher): Promise<Converted> {
  watcher.progress("Fitting");
  const { layout, request, data, notes } = chooseLayout(geometry, given, job);
  checkLegible(geometry, requestedKeys({ layout }));
  warnOfWidths(geometry, layout, request, watcher);
  const { mesh, rows, lines: meshLines } = await buildMesh({ ...geometry, data }, layout, job, watcher);
  const errors = { ...layout.measure(data), ...roundingErrors(geometry.data, data) };
  const stored = await store(mesh, layout, job, watcher);
  const lines = [
    ...report(geometry, layout, request, rows, errors),
    ...notes,
    ...colourAdvice(geometry, rows),
    ...renameAdvice(geometry, layout, given, job),
    ...meshLines,
    ...(job.compresses ? [compressionLine(stored)] : []),
  ];
  const { vertices, indices, form } = stored;
  const needsMeshFile = geometry.parts !== undefined || job.compresses;
  return { layout, vertices, indices, meshFile: meshFileOf(mesh, layout, form), needsMeshFile, errors, lines };
}

export async function convert(
  geometry: Geometry,
  request: LayoutRequest,
  job: Job,
  watcher: Watcher,
): Promise<Converted> {
  try {
    return await convertRows(geometry, request, job, watcher);
  } catch (error) {
    const line = error instanceof VertexError && geometry.lines?.[error.row ?? -1];
    if (line) error.message = `line ${line}: ${error.message}`;
    throw error;
  }
}
