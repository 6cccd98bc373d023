// Reads a model or a table. Each reader is loaded only for its format.
import type { Kind } from "./kinds.ts";
import { refuse, rowsOf, type Model, type Surroundings } from "./model.ts";

type Reader = (bytes: Uint8Array, surroundings: Surroundings) => Model | Promise<Model>;

const READERS: Record<Exclude<Kind, "json">, () => Promise<Reader>> = {
  gltf: async () => (await import("./gltf/read.ts")).readGltf,
  las: async () => (await import("./las.ts")).readLas,
  obj: async () => (await import("./parsed.ts")).readObj,
  ply: async () => (await import("./parsed.ts")).readPly,
  stl: async () => (await import("./parsed.ts")).readStl,
  table: async () => (await import("./table.ts")).readTable,
};

export async function readModel(
  kind: Exclude<Kind, "json">,
  bytes: Uint8Array,
  surroundings: Surroundings,
): Promise<Model> {
  const model = await (await READERS[kind]())(bytes, surroundings);
  model.parts = model.parts.filter(({ columns }) => rowsOf(columns) > 0);
  return model.parts.length > 0 ? model : refuse("it has no vertices.");
}
