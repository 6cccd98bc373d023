// From a source to the contents of the files.
import { Layout, VertexError } from "../index.ts";
import type { Job } from "./arguments.ts";
import { checkLegible, columnsOfUnknownWidth } from "./json-source.ts";
import { indexBytesOf, meshText, packMesh, storedIndices, vertexCountOf, type Mesh } from "./mesh.ts";
import { compress, reorder } from "./meshopt.ts";
import { quantized } from "./quantize.ts";
import { report } from "./report.ts";
import type { Source } from "./source.ts";
import { complain, showProgress } from "./terminal.ts";
import { keysWished, type Wishes } from "./wishes.ts";

export interface Converted {
  layout: Layout;
  vertices: Uint8Array;
  indices?: Uint8Array;
  meshText?: string;
  /** Of the report. */
  lines: string[];
}

function chooseLayout(source: Source, wishes: Wishes, job: Job): Layout {
  showProgress("Fitting");
  const layout = wishes.layout ?? Layout.fit(source.data, wishes.bounds, job.fitOptions);
  checkLegible(source, keysWished({ layout }));
  for (const name of columnsOfUnknownWidth(source, layout, wishes)) {
    const fix = `Give a flat column its width, as { data, size } or --fit ${name}=size=3, and split a colour such as 0xff8800 into r, g and b. If one number is meant, say size=1.`;
    complain(`vertexpack: "${name}" gets one number for each vertex. ${fix}`);
  }
  // The vertex codec takes whole words.
  const stride = Math.ceil(layout.stride / 4) * 4;
  return job.compresses && stride > layout.stride ? Layout.fromJSON({ ...layout.toJSON(), stride }) : layout;
}

function indexLine(mesh: Mesh, isWelded: boolean): string[] {
  if (!mesh.indices) return [];
  const [{ length }, bytes] = [mesh.indices, indexBytesOf(mesh)];
  const indices = `${length} ${bytes * 8}-bit indices: ${length * bytes} bytes`;
  return [isWelded ? `Welded to ${vertexCountOf(mesh)} rows: ${mesh.vertices.length} bytes, and ${indices}` : indices];
}

async function convertRows(source: Source, given: Wishes, job: Job): Promise<Converted> {
  const wishes = job.quantizes ? { bounds: quantized(source.data, given) } : given;
  const layout = chooseLayout(source, wishes, job);
  showProgress("Packing");
  const welds = job.welds || source.needsWeld === true;
  const packed = packMesh(source, layout, welds);
  let { mesh } = packed;
  const lines = [...report(source, layout, wishes, packed.rows), ...indexLine(mesh, welds)];
  if (job.reorders) {
    showProgress("Reordering");
    const reordered = await reorder(mesh, job.compresses);
    mesh = reordered.mesh;
    lines.push(reordered.note);
  }
  const text = source.parts || job.compresses ? meshText(mesh, job.compresses) : undefined;
  if (!job.compresses)
    return {
      layout,
      vertices: mesh.vertices,
      indices: mesh.indices && storedIndices(mesh, mesh.indices),
      meshText: text,
      lines,
    };
  showProgress("Compressing");
  const { vertices, indices } = await compress(mesh);
  lines.push(`Compressed to ${vertices.length} bytes of vertices and ${indices.length} of indices`);
  return { layout, vertices, indices, meshText: text, lines };
}

export async function convert(source: Source, wishes: Wishes, job: Job): Promise<Converted> {
  try {
    return await convertRows(source, wishes, job);
  } catch (error) {
    const line = error instanceof VertexError && source.lines?.[error.row ?? -1];
    if (line) error.message = `line ${line}: ${error.message}`;
    throw error;
  }
}
