// Packed rows and their indices.
import type { Layout } from "../../index.ts";
import { RESTART, type Columns, type JoinedModel, type JoinedPart } from "../model/model.ts";

export interface Packed {
  vertices: Uint8Array;
  stride: number;
  indices?: Uint32Array;
  parts: Omit<JoinedPart, "columns" | "indices" | "rows">[];
}

/** As the library takes them. */
export const dataOf = (columns: Columns): object =>
  Object.fromEntries([...columns].map(([name, { data, size }]) => [name, { data, size }]));

export const vertexCountOf = ({ vertices, stride }: Packed): number => vertices.length / stride;

export function pickedRows({ vertices, stride }: Packed, rows: ArrayLike<number>): Uint8Array {
  const picked = new Uint8Array(rows.length * stride);
  for (let place = 0; place < rows.length; place++) {
    for (let byte = 0; byte < stride; byte++) picked[place * stride + byte] = vertices[rows[place] * stride + byte];
  }
  return picked;
}

export function packRows({ columns, indices: given, parts }: JoinedModel, layout: Layout, welds: boolean): Packed {
  const data = dataOf(columns);
  const { vertices, elements } = welds ? layout.weld(data) : { vertices: layout.pack(data), elements: undefined };
  const indices = elements ? (given?.map((index) => elements[index] ?? RESTART) ?? new Uint32Array(elements)) : given;
  return { vertices: new Uint8Array(vertices), stride: layout.stride, indices, parts };
}
