// One run of the command line's own code, the command that does the same, and the files that both make.
import type { MeshFile } from "vertexpack";
import {
  about,
  convert,
  decodeIndices,
  decodeVertices,
  filesOf,
  moduleFiles,
  namesOf,
  shellWord,
  subjectOf,
} from "vertexpack-convert";
import type { File, OnStep } from "vertexpack-convert";
import type { StoredLayout } from "vertexpack/load";
import { messageOf } from "../dom.ts";
import { doubtIn, jobWith, openOnce, type Dataset, type Opened } from "./dataset.ts";
import { pictureOf, withErrors, type Picture } from "./picture.ts";
import { packingFlags, readingFlags, type Request, type Settings } from "./settings.ts";

/** It is plain data, so that it can come from a worker. */
export interface Run {
  dataset: Dataset;
  /** With what the run has filled in. */
  settings: Settings;
  layout: StoredLayout;
  meshFile: MeshFile;
  errors: Map<string, number>;
  /** The first row, and the size of all rows and indices, as the GPU gets them. */
  firstRow: Uint8Array;
  gpuBytes: { vertices: number; indices: number };
  /** Of the report. */
  lines: string[];
  command: string;
  /** With the module. */
  files: File[];
  picture: Picture;
}

export interface Refusal {
  message: string;
  /** If a flag settles it. `problem` has no word of flags. */
  doubt?: { problem: string; flag: string; choices: string[] };
}

/** So that it is not taken for a flag. */
const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

function flagWords([name, value]: [string, unknown]): string[] {
  if (!value) return [];
  if (value === true) return [`--${name}`];
  return `${value}`.startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, `${value}`];
}

async function pack({ inputs, model: kept, dataset }: Opened, settings: Settings, onStep: OnStep): Promise<Run> {
  // With the input's own stem, Fox.bin would take the place of the buffer that Fox.gltf names.
  const stem = `${dataset.title}.packed`;
  const names = namesOf(`${stem}.bin`);
  const flags = { ...readingFlags(settings), ...packingFlags(settings, !!kept.indices) };
  const model = structuredClone(kept);
  const converted = await convert(model, jobWith(flags), onStep);
  const { layout, meshFile, errors } = converted;
  const module = moduleFiles(converted, `${stem}.js`, {
    vertices: `./${names.vertices}`,
    indices: `./${names.indices}`,
  });
  const vertices = await decodeVertices(converted.vertices, meshFile, layout.stride);
  const elements = converted.indices && (await decodeIndices(converted.indices, meshFile));
  const picture = pictureOf(model, layout, meshFile, vertices, elements);
  const outputs = ["-o", asPath(names.vertices), "--emit", asPath(`${stem}.js`)];
  const words = [...inputs.map(({ name }) => asPath(name)), ...outputs, ...Object.entries(flags).flatMap(flagWords)];
  return {
    ...{ dataset, settings, layout: layout.toJSON(), meshFile, errors },
    firstRow: vertices.slice(0, layout.stride),
    gpuBytes: { vertices: vertices.length, indices: elements?.byteLength ?? 0 },
    lines: [...converted.lines, ...module.notes],
    command: `npx vertexpack ${words.map(shellWord).join(" ")}`,
    files: [...filesOf(converted, names), ...module.files],
    picture: settings.showsErrors ? withErrors(picture, model, layout) : picture,
  };
}

export async function run(request: Request, onStep: OnStep): Promise<Run | Refusal> {
  const { warn } = console;
  // The library's warnings come once, on the console. The page has notes of its own for them.
  console.warn = () => {};
  try {
    const opened = await openOnce(request, onStep);
    const settings = { ...request.settings, ...opened.settled };
    const packed = (isBitRow: boolean): Promise<Run> =>
      about(subjectOf(opened.inputs.map(({ name }) => name)), () => pack(opened, { ...settings, isBitRow }, onStep));
    // More attributes than a shader has inputs need a bit row.
    const isCrowded = opened.dataset.attributes.reduce((sum, { width }) => sum + Math.ceil(width / 4), 0) > 16;
    return await packed(settings.isBitRow || isCrowded);
  } catch (thrown) {
    const doubt = doubtIn(thrown);
    return {
      message: messageOf(thrown),
      doubt: doubt && { problem: doubt.problem, flag: doubt.flag, choices: doubt.choices },
    };
  } finally {
    console.warn = warn;
  }
}
