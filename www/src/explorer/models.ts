// Opens a model or a table with the command line's readers. The page loads this module with the first file.
import type { Data } from "vertexpack";
import { join, kindOf, readModel, textOf, TRIANGLES, trianglesOf, type Column, type Part } from "vertexpack-readers";

export interface Opened {
  data: Data;
  /** Without them, it is a cloud of points. */
  indices?: Uint32Array;
}

function mapRows({ data, size }: Column, change: (vector: DOMPoint) => DOMPoint, w: number): Column {
  const changed = Float64Array.from(data);
  for (let at = 0; at < data.length; at += size) {
    const { x, y, z } = change(new DOMPoint(data[at], data[at + 1], data[at + 2], w));
    changed.set([x, y, z], at);
  }
  return { data: changed, size };
}

function withLengthOf(given: DOMPoint, { x, y, z }: DOMPoint): DOMPoint {
  const zoom = Math.hypot(given.x, given.y, given.z) / Math.hypot(x, y, z) || 0;
  return new DOMPoint(x * zoom, y * zoom, z * zoom);
}

/** The explorer draws everything at once, so each node gets its own copy, in world space. */
function placed(part: Part, numbers: number[]): Part {
  const matrix = new DOMMatrix(numbers);
  if (matrix.isIdentity) return part;
  const inverse = matrix.inverse().toFloat64Array();
  const forNormals = new DOMMatrix(numbers.map((_, at) => inverse[(at % 4) * 4 + (at >> 2)]));
  const changes: Record<string, ((column: Column) => Column) | undefined> = {
    position: (column) => mapRows(column, (point) => matrix.transformPoint(point), 1),
    normal: (column) => mapRows(column, (normal) => withLengthOf(normal, forNormals.transformPoint(normal)), 0),
    tangent: (column) => mapRows(column, (tangent) => withLengthOf(tangent, matrix.transformPoint(tangent)), 0),
  };
  return {
    ...part,
    columns: new Map([...part.columns].map(([name, column]) => [name, changes[name]?.(column) ?? column])),
  };
}

function openBeside(path: string): never {
  throw new Error(`it needs another file, ${path}. Export it as one .glb, or use the command line.`);
}

export async function openFile(name: string, bytes: Uint8Array): Promise<Opened> {
  const kind = kindOf(name, bytes);
  if (kind === "json") return { data: JSON.parse(textOf(bytes)) as Data };
  const model = await readModel(kind, bytes, { openBeside, progress: () => {} });
  const [gap] = model.gaps?.values() ?? [];
  if (gap) throw new Error(`${gap}. Mend it, or give the command line a default.`);
  const copies = model.parts.flatMap((part) =>
    part.matrices.length > 0 ? part.matrices.map((matrix) => placed(part, matrix)) : [part],
  );
  const { columns, indices, parts } = join(copies);
  const lists = parts
    .filter(({ mode }) => mode >= TRIANGLES)
    .map(({ first, count, mode }) => trianglesOf(indices!.subarray(first, first + count), mode).list);
  return {
    data: Object.fromEntries(columns),
    indices: lists.length > 0 ? Uint32Array.from(lists.flatMap((list) => [...list])) : undefined,
  };
}
