// From the bytes of an input to its model. Each reader is loaded only for its format.
import type { Job } from "../job.ts";
import { rowsOf, type Model } from "../model/model.ts";
import { refuse } from "../problem.ts";
import type { Kind } from "./kinds.ts";

export interface Input {
  /** As it was given. "-" is standard input. */
  name: string;
  kind: Kind;
  bytes: Uint8Array;
  /** The bytes of a file that the model names, by a relative path that does not lead upwards. */
  openBeside(path: string): Uint8Array | Promise<Uint8Array>;
}

/** Takes the share that has been read. */
export type Progress = (share: number) => void;

type Reader = (input: Input, job: Job, progress: Progress) => Model | Promise<Model>;

const READERS: Record<Kind, () => Promise<Reader>> = {
  gltf: async () => (await import("./gltf/read.ts")).readGltf,
  json: async () => (await import("./json/read.ts")).readJson,
  las: async () => (await import("./las.ts")).readLas,
  obj: async () => (await import("./parsed.ts")).readObj,
  ply: async () => (await import("./parsed.ts")).readPly,
  stl: async () => (await import("./parsed.ts")).readStl,
  table: async () => (await import("./table/read.ts")).readTable,
};

export async function readModel(input: Input, job: Job, progress: Progress): Promise<Model> {
  const model = await (await READERS[input.kind]())(input, job, progress);
  model.parts = model.parts.filter(({ columns }) => rowsOf(columns) > 0);
  return model.parts.length > 0 ? model : refuse("it has no vertices.");
}
