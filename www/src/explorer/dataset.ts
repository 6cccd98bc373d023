// The files that the explorer has open, as the command line reads them.
import { Layout, type AttributeInfo } from "vertexpack";
import {
  about,
  boxOf,
  inlineBounds,
  jobOf,
  kindByName,
  kindOf,
  readSource,
  stemOf,
  subjectOf,
} from "vertexpack-convert";
import type { Input, Source, Watcher } from "vertexpack-convert";
import { makeBunny } from "../geometry.ts";

/** What decides which formats are on offer. No figure comes from it, since it has been through float32. */
export interface Attribute {
  name: string;
  /** The format that loses nothing. */
  exact: AttributeInfo;
  width: number;
  least: number;
  most: number;
  isWhole: boolean;
  isFinite: boolean;
  /** It is a normal or a tangent, and every one has length 1. */
  isDirection: boolean;
}

export interface Dataset {
  title: string;
  inputs: Input[];
  source: Source;
  /** Whether its position is a flat list, which the command line has to be told the width of. */
  isFlat: boolean;
  count: number;
  attributes: Attribute[];
}

const QUIET: Watcher = { progress() {}, warn() {} };

/** Bytes a vertex as float32. */
export const plainStride = ({ attributes }: Dataset): number =>
  attributes.reduce((sum, { width }) => sum + width * 4, 0);

function survey(exact: AttributeInfo, values: Float32Array | Int32Array | Uint32Array, count: number): Attribute {
  const [{ name }, width] = [exact, values.length / count];
  const { min, max } = boxOf({ data: values, size: 1 });
  const isUnit = (_: number, at: number): boolean =>
    at % width > 0 || Math.abs(Math.hypot(values[at], values[at + 1], values[at + 2]) - 1) < 1e-3;
  // Far from zero, float32 makes every number whole.
  const isWhole = values.every(Number.isInteger) && (!exact.format.startsWith("float32") || width === 1);
  const isDirection = (name === "normal" ? width === 3 : name === "tangent" && width === 4) && values.every(isUnit);
  return {
    name,
    exact,
    width,
    least: min[0],
    most: max[0],
    isWhole,
    isFinite: values.every(Number.isFinite),
    isDirection,
  };
}

function hasFlatPosition({ data }: Source): boolean {
  const { position } = data as { position?: unknown };
  return Array.isArray(position) && typeof position[0] === "number" && position.length % 3 === 0;
}

async function datasetOf(inputs: Input[]): Promise<Dataset> {
  const plain = await readSource(inputs, {}, jobOf({}), QUIET);
  const isFlat = !!plain.data && hasFlatPosition(plain);
  const bounds = isFlat ? inlineBounds("position=size=3") : undefined;
  const source = isFlat ? await readSource(inputs, { bounds }, jobOf({}), QUIET) : plain;
  return about(subjectOf(inputs.map(({ name }) => name)), () => {
    const layout = Layout.fit(source.data, bounds);
    const packed = layout.pack(source.data);
    const [columns, count] = [layout.unpack(packed), packed.byteLength / layout.stride];
    const attributes = layout.attributes.map((attribute) => survey(attribute, columns[attribute.name], count));
    return { title: stemOf(inputs[0].name), inputs, source, isFlat, count, attributes };
  });
}

const MAX_FILE_MIB = 128;

/** Models, tables and JSON are the inputs. Any other file is there for a model that names it. */
export async function fileDataset(files: File[]): Promise<Dataset> {
  const large = files.find(({ size }) => size > MAX_FILE_MIB << 20);
  if (large) throw new Error(`${large.name}: it is over ${MAX_FILE_MIB} MiB. Use the command line.`);
  const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const openBeside = (path: string): Promise<Uint8Array> => {
    const file = files.find(({ name }) => name === path.split("/").at(-1));
    if (!file) throw new Error(`it needs the file "${path}". Choose or drop both together.`);
    return bytesOf(file);
  };
  const inputOf = async (file: File): Promise<Input> => {
    const [{ name }, bytes] = [file, await bytesOf(file)];
    return { name, bytes, openBeside, kind: await about(name, () => kindOf(name, bytes)) };
  };
  const known = files.filter(({ name }) => kindByName(name));
  return datasetOf(await Promise.all((known.length > 0 ? known : files.slice(0, 1)).map(inputOf)));
}

export function bunnyDataset(): Promise<Dataset> {
  const { vertices, cells } = makeBunny();
  const columns = {
    position: vertices.map((vertex) => vertex.position),
    normal: vertices.map((vertex) => vertex.normal),
    cells,
  };
  return fileDataset([new File([JSON.stringify(columns)], "bunny.json")]);
}
