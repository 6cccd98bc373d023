// The data that the explorer shows.
import { Layout, packIndices, type AttributeInfo, type Data, type Indices, type Welded } from "vertexpack";
import { makeBunny } from "../geometry.ts";

export interface Attribute {
  name: string;
  /** The format that loses nothing. */
  exact: AttributeInfo;
  values: Float32Array | Int32Array | Uint32Array;
  width: number;
  min: number[];
  max: number[];
  extent: number;
  /** It is a normal or a tangent, and every one has length 1. */
  isDirection: boolean;
}

export interface Dataset {
  title: string;
  data: Data;
  /** Without them, it is a cloud of points. */
  indices?: Indices;
  count: number;
  /** Its size before packing, indices included. */
  bytes: number;
  attributes: Attribute[];
}

export type Packed = Pick<Welded, "vertices"> & Partial<Welded>;

export const packedBy = (layout: Layout, { data, indices }: Dataset): Packed =>
  indices ? layout.weld(data, indices) : { vertices: layout.pack(data) };

/** Bytes a vertex as float32. */
export const plainStride = (attributes: Attribute[]): number =>
  attributes.reduce((sum, { width }) => sum + width * 4, 0);

function survey(exact: AttributeInfo, values: Attribute["values"], count: number): Attribute {
  const { name } = exact;
  const width = values.length / count;
  const [min, max] = [Infinity, -Infinity].map((start) => Array<number>(width).fill(start));
  values.forEach((value, at) => {
    min[at % width] = Math.min(min[at % width], value);
    max[at % width] = Math.max(max[at % width], value);
  });
  const extent = Math.max(0, ...max.map((most, at) => most - min[at]));
  const isUnit = (_: number, at: number): boolean =>
    at % width > 0 || Math.abs(Math.hypot(values[at], values[at + 1], values[at + 2]) - 1) < 1e-3;
  const isDirection = (name === "normal" ? width === 3 : name === "tangent" && width === 4) && values.every(isUnit);
  return { name, exact, values, width, min, max, extent, isDirection };
}

function describe(title: string, given: Data, indices?: Indices): Dataset {
  const layout = Layout.fit(given);
  const packed = layout.pack(given);
  const [columns, count] = [layout.unpack(packed), packed.byteLength / layout.stride];
  if (count === 0) throw new Error("it has no vertices.");
  const attributes = layout.attributes.map((attribute) => survey(attribute, columns[attribute.name], count));
  // Columns of a known width suit every format on offer, whatever form the file had.
  const data = Object.fromEntries(attributes.map(({ name, values, width }) => [name, { data: values, size: width }]));
  const bytes = count * plainStride(attributes) + (indices ? packIndices(indices).byteLength : 0);
  return { title, data, indices, count, bytes, attributes };
}

export function bunnyDataset(): Dataset {
  const { vertices, cells } = makeBunny();
  return describe("bunny", vertices, cells);
}

const MAX_FILE_MIB = 32;

export async function fileDataset(file: File): Promise<Dataset> {
  if (file.size > MAX_FILE_MIB << 20) throw new Error(`it is over ${MAX_FILE_MIB} MiB. Use the command line.`);
  const { openFile } = await import("./models.ts");
  const { data, indices } = await openFile(file.name, new Uint8Array(await file.arrayBuffer()));
  return describe(file.name.replace(/\.\w+$/, ""), data, indices);
}
