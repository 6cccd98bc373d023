// The export `fetchBytes` of a module, and the pieces of `vertexpack/load` that it calls.
import fileText from "vertexpack:text/load/file";
import meshoptText from "vertexpack:text/load/meshopt";
import streamsText from "vertexpack:text/load/streams";
import { indexBytesFor, indexCodecFor } from "../../../load/indices.ts";
import type { Converted } from "../../convert.ts";
import { body, type Annotate, type Export } from "./exports.ts";
import { literalOf, urlOf } from "./literals.ts";

/** Of the packed files, from the module's folder, starting with a dot. */
export interface Paths {
  vertices: string;
  indices: string;
}

/** Just those that these files need. */
export function helpers({ meshFile: { compression, streams } }: Converted, isTyped: boolean): string[] {
  const texts = [fileText, ...(compression ? [meshoptText] : []), ...(streams ? [streamsText] : [])];
  const code = texts.map(({ typed, plain }) => (isTyped ? typed : plain));
  if (!streams) return code;
  const type = isTyped ? ["type MeshStream = { byteLength: number; fields: [number, number][] };"] : [];
  return [...type, ...code, `const streams${isTyped ? ": MeshStream[]" : ""} = ${literalOf(streams)};`];
}

export function fetchBytes({ vertices, indices, meshFile }: Converted, paths: Paths, typed: Annotate): Export {
  const { compression, streams, parts, vertexCount } = meshFile;
  const indexBytes = indexBytesFor(vertexCount);
  const Indices = `Uint${indexBytes * 8}Array`;
  const reading = (key: keyof Paths, length: number, codecArguments: string): string[] => {
    const checked = `ofLength(bytes, ${length})`;
    const decompressing = compression ? `decompressed(${checked}, ${codecArguments})` : checked;
    const decoding = streams && key === "vertices" ? "bitRows(bytes, vertexCount, stride, streams)" : decompressing;
    return ["  readFile(", `    sources.${key} ?? ${urlOf(paths[key])},`, `    (bytes) => ${decoding},`, "  ),"];
  };
  const lines = [
    `const [vertices${indices ? ", indices" : ""}] = await Promise.all([`,
    ...reading("vertices", vertices.length, 'vertexCount, stride, "ATTRIBUTES"'),
    ...(indices ? reading("indices", indices.length, `indexCount, ${indexBytes}, "${indexCodecFor(parts)}"`) : []),
    compression && "  loadDecoder().catch(() => {}), // It comes down beside the files, which tell of its failure.",
    "]);",
    `return { vertices: padded(vertices)${indices ? `, indices: new ${Indices}(padded(indices).buffer, 0, indexCount)` : ""} };`,
  ];
  const owned = "& { buffer: ArrayBuffer }";
  const result = `{ vertices: Uint8Array ${owned}${indices ? `; indices: ${Indices} ${owned}` : ""} }`;
  return {
    comment:
      "The packed rows and indices, in buffers of whole words. With esbuild, in Node or from a CDN, give sources.",
    declaration: `function fetchBytes(sources?: Sources): Promise<${result}>`,
    code: `async function fetchBytes(sources${typed(": Sources")} = {}) {\n${body(lines)}}`,
  };
}
