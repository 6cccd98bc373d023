// Packed rows and their indices.
import type { Layout } from "../index.ts";
import { indexBytesFor } from "../load/indices.ts";
import type { PlacedPart } from "../readers/join.ts";
import { IDENTITY, POINTS, RESTART, TRIANGLES } from "../readers/model.ts";
import { Problem } from "./problem.ts";
import type { Geometry } from "./geometry.ts";

export interface Mesh {
  vertices: Uint8Array;
  stride: number;
  indices?: Uint32Array;
  parts: PlacedPart[];
}

export const vertexCountOf = ({ vertices, stride }: Mesh): number => vertices.length / stride;

export function pickedRows({ vertices, stride }: Mesh, rows: ArrayLike<number>): Uint8Array {
  const picked = new Uint8Array(rows.length * stride);
  for (let place = 0; place < rows.length; place++) {
    for (let byte = 0; byte < stride; byte++) picked[place * stride + byte] = vertices[rows[place] * stride + byte];
  }
  return picked;
}

/** The same points, each in a row of its own. */
export function withoutIndices(mesh: Mesh): Mesh {
  if (mesh.indices?.includes(RESTART)) throw new Problem("its points have restarts among their indices.");
  return mesh.indices ? { ...mesh, vertices: pickedRows(mesh, mesh.indices), indices: undefined } : mesh;
}

export function storedIndices(mesh: Mesh, indices: Uint32Array): Uint8Array {
  const { buffer, byteOffset, byteLength } =
    indexBytesFor(vertexCountOf(mesh)) === 2 ? new Uint16Array(indices) : indices;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function checkIndices(indices: Uint32Array | undefined, rows: number): void {
  const place = indices?.findIndex((index) => index >= rows && index !== RESTART) ?? -1;
  if (place >= 0) throw new Problem(`index ${indices![place]}, at place ${place}, is past the ${rows} vertices.`);
}

/** How JSON is drawn. */
export const modeOf = ({ mode, indices }: Geometry, rows: number): number =>
  mode ?? (indices || rows % 3 === 0 ? TRIANGLES : POINTS);

/** `rows` is how many the geometry has. */
export function packMesh(geometry: Geometry, layout: Layout, welds: boolean): { mesh: Mesh; rows: number } {
  const { data, indices: given, parts } = geometry;
  const { vertices, elements } = welds ? layout.weld(data) : { vertices: layout.pack(data), elements: undefined };
  const rows = elements?.length ?? vertices.byteLength / layout.stride;
  if (!parts) checkIndices(given, rows);
  const indices = elements ? (given?.map((index) => elements[index] ?? RESTART) ?? new Uint32Array(elements)) : given;
  const whole = {
    name: "",
    mode: modeOf(geometry, rows),
    first: 0,
    count: indices?.length ?? rows,
    matrices: [IDENTITY],
  };
  return {
    mesh: { vertices: new Uint8Array(vertices), stride: layout.stride, indices, parts: parts ?? [whole] },
    rows,
  };
}
