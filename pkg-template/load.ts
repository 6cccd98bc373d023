// The entry that loads the command line's files. It has no WASM of ours.
import { decodeIndices, decodeVertices } from "./load/decode.ts";
import { failure, readFile } from "./load/file.ts";
import { loadDecoder } from "./load/meshopt.ts";
import type { MeshBounds, MeshFile, MeshPart, Model, StoredLayout } from "./types/mesh-file.ts";

export type { MeshBounds, MeshFile, MeshPart, Model, StoredLayout };

/** Options of `fetchModel`. */
export interface FetchOptions {
  /** Takes the place of the global one: for headers, a signal, or Node. */
  fetch?: (url: string) => Promise<Response>;
  /** That of the file of rows, if it is not ".bin", as `-o` allowed before version 0.2.0. */
  extension?: string;
}

const MESH_ENDING = /\.?mesh\.json(?=$|[?#])/;

/** What each version of a mesh file may have as its `compression`, from version 1. */
const COMPRESSIONS = [[undefined, "meshopt"], ["meshopt-bytes"], [undefined, "meshopt", "meshopt-bytes"]];

const parse = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

function readMesh(bytes: Uint8Array): MeshFile {
  const mesh = parse(bytes) as MeshFile;
  if (!Array.isArray(mesh?.parts)) throw new Error("it is no mesh file");
  if (COMPRESSIONS[mesh.version - 1]?.includes(mesh.compression)) return mesh;
  throw new Error(`it is version ${mesh.version} with the compression ${mesh.compression}. Upgrade vertexpack`);
}

function readLayout(bytes: Uint8Array, mesh: MeshFile): StoredLayout {
  const layout = parse(bytes) as StoredLayout;
  if (!(layout?.stride > 0)) throw new Error("it is no stored layout");
  const { stride = layout.stride } = mesh;
  if (stride !== layout.stride) throw new Error(`its stride is ${layout.stride}, not ${stride}`);
  return layout;
}

/** Takes the URL of a `.mesh.json` of any version, and finds the other files beside it. */
export async function fetchModel(url: string | URL, options?: FetchOptions): Promise<Model> {
  const meshUrl = `${url}`;
  if (!MESH_ENDING.test(meshUrl)) throw failure(`Cannot load ${meshUrl}: its name must end in mesh.json`);
  const read = <T>(ending: string, decode: (bytes: Uint8Array) => T | Promise<T>): Promise<T> =>
    readFile(
      meshUrl.replace(MESH_ENDING, (found) => (found[0] === "." ? ending : ending.slice(1))),
      decode,
      options?.fetch,
    );
  const mesh = await read(".mesh.json", readMesh);
  const pendingLayout = read(".layout.json", (bytes) => readLayout(bytes, mesh));
  const [layout, vertices, elements] = await Promise.all([
    pendingLayout,
    read(options?.extension ?? ".bin", async (bytes) => decodeVertices(bytes, mesh, (await pendingLayout).stride)),
    mesh.indexCount > 0 ? read(".indices.bin", (bytes) => decodeIndices(bytes, mesh)) : undefined,
    // The decoder comes down beside the files, which tell of its failure.
    mesh.compression && loadDecoder().catch(() => {}),
  ]);
  return { layout, vertices, elements, parts: mesh.parts, bounds: mesh.bounds, origin: mesh.origin ?? [0, 0, 0] };
}
