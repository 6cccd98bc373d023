// Packed rows and their indices.
import type { Layout } from "../index.ts";
import type { PlacedPart } from "../readers/join.ts";
import { IDENTITY, POINTS, TRIANGLES } from "../readers/model.ts";
import { Problem } from "./problem.ts";
import { RESTART, type Source } from "./source.ts";

export interface Mesh {
  vertices: Uint8Array;
  stride: number;
  indices?: Uint32Array;
  parts: PlacedPart[];
}

export const vertexCountOf = ({ vertices, stride }: Mesh): number => vertices.length / stride;

/** 65,535 is the restart of 16-bit indices. */
export const indexBytesOf = (mesh: Mesh): number => (vertexCountOf(mesh) > 0xffff ? 4 : 2);

export function storedIndices(mesh: Mesh, indices: Uint32Array): Uint8Array {
  const { buffer, byteOffset, byteLength } = indexBytesOf(mesh) === 2 ? new Uint16Array(indices) : indices;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** `rows` is how many the source has. */
export function packMesh(
  { data, indices: given, parts, mode }: Source,
  layout: Layout,
  welds: boolean,
): { mesh: Mesh; rows: number } {
  const { vertices, elements } = welds ? layout.weld(data) : { vertices: layout.pack(data), elements: undefined };
  const rows = elements?.length ?? vertices.byteLength / layout.stride;
  const place = given?.findIndex((index) => index >= rows && index !== RESTART) ?? -1;
  if (place >= 0) throw new Problem(`index ${given![place]}, at place ${place}, is past the ${rows} vertices.`);
  const indices = elements ? (given?.map((index) => elements[index] ?? RESTART) ?? new Uint32Array(elements)) : given;
  const count = indices?.length ?? rows;
  const whole = {
    name: "",
    mode: mode ?? (given || count % 3 === 0 ? TRIANGLES : POINTS),
    first: 0,
    count,
    matrices: [IDENTITY],
  };
  return {
    mesh: { vertices: new Uint8Array(vertices), stride: layout.stride, indices, parts: parts ?? [whole] },
    rows,
  };
}

/** The stored form, which docs/formats.md describes. */
export function meshText(mesh: Mesh, isCompressed: boolean): string {
  const head = {
    version: 1,
    vertexCount: vertexCountOf(mesh),
    indexCount: mesh.indices?.length ?? 0,
    compression: isCompressed ? "meshopt" : undefined,
  };
  return `${JSON.stringify({ ...head, parts: mesh.parts })}\n`;
}
