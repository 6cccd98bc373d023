// The data that the explorer shows, and the layouts that suit it.
import { Layout, type AttributeInfo, type AttributeOptions, type Data, type Format } from "vertexpack";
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
}

export interface Dataset {
  title: string;
  data: Data;
  cells: number[][] | null;
  count: number;
  attributes: Attribute[];
}

function survey(exact: AttributeInfo, values: Attribute["values"]): Attribute {
  const width = exact.size * exact.columns;
  const [min, max] = [Infinity, -Infinity].map((start) => Array<number>(width).fill(start));
  values.forEach((value, at) => {
    min[at % width] = Math.min(min[at % width], value);
    max[at % width] = Math.max(max[at % width], value);
  });
  const extent = Math.max(0, ...max.map((most, at) => most - min[at]));
  return { name: exact.name, exact, values, width, min, max, extent };
}

function describe(title: string, data: Data, cells: Dataset["cells"]): Dataset {
  const layout = Layout.fit(data);
  const bytes = layout.pack(data);
  const columns = layout.unpack(bytes);
  const attributes = layout.attributes.map((attribute) => survey(attribute, columns[attribute.name]));
  return { title, data, cells, count: bytes.byteLength / layout.stride, attributes };
}

export function bunnyDataset(): Dataset {
  const { vertices, cells } = makeBunny();
  return describe("bunny", vertices, cells);
}

const MAX_FILE_MIB = 32;

export async function fileDataset(file: File): Promise<Dataset> {
  if (file.size > MAX_FILE_MIB << 20) throw new Error(`it is over ${MAX_FILE_MIB} MiB. Use the command line.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  const dataset = describe(file.name.replace(/\.json$/i, ""), JSON.parse(text) as Data, null);
  // Columns of a known width suit every format on offer, whatever form the file had.
  const columns = dataset.attributes.map(({ name, values, width }) => [name, { data: values, size: width }]);
  return { ...dataset, data: Object.fromEntries(columns) as Data };
}

const isWhole = ({ values }: Attribute): boolean => values.every(Number.isInteger);

const staysWithin = ({ min, max }: Attribute, least: number): boolean =>
  Math.min(...min) >= least && Math.max(...max) <= 1;

export function formatsFor(attribute: Attribute): string[] {
  const { size, columns, format } = attribute.exact;
  if (columns > 1) return [format];
  const kinds = ["snorm", "unorm", ...(isWhole(attribute) ? ["sint", "uint"] : [])];
  const scalars = ["float32", "float16", ...kinds.flatMap((kind) => [`${kind}16`, `${kind}8`])];
  const packed = size === 3 ? ["snorm10-10-10-2", "unorm10-10-10-2"] : [];
  return [...scalars.map((scalar) => (size > 1 ? `${scalar}x${size}` : scalar)), ...packed];
}

/** A normalised format gets a range if the values do not fit it as they are. */
export function optionsFor(attribute: Attribute, format: Format): AttributeOptions {
  if (!format.includes("norm") || staysWithin(attribute, format.startsWith("s") ? -1 : 0)) return { format };
  const unusedW = format.endsWith("-2") && attribute.width === 3;
  const [min, max] = unusedW
    ? [
        [...attribute.min, 0],
        [...attribute.max, 1],
      ]
    : [attribute.min, attribute.max];
  return { format, range: { min, max } };
}

/** The eye forgives more in a normal than in a position. */
const NORMAL_ALLOWANCE = 25;

/** `share` is the largest error as a share of each attribute's extent. Whole numbers stay exact. */
export function fitted({ data, attributes }: Dataset, share: number): Layout {
  const bounds = attributes
    .filter((attribute) => !isWhole(attribute))
    .map((attribute) => {
      const error = share * attribute.extent * (attribute.name === "normal" ? NORMAL_ALLOWANCE : 1);
      return [attribute.name, { error, remap: !staysWithin(attribute, -1) }] as const;
    });
  return Layout.fit(data, Object.fromEntries(bounds));
}

/** A spec that gives the same layout. */
export function specOf(layout: Layout): Record<string, AttributeOptions> {
  const stored = layout.toJSON().attributes;
  return Object.fromEntries(stored.map(({ name, format, columns, range }) => [name, { format, columns, range }]));
}
