// Each export of a module: its comment, its type and its code.
import type { Layout } from "../../index.ts";
import { TRIANGLES } from "../../readers/model.ts";
import type { Converted } from "../convert.ts";
import { indexBytesFor } from "../mesh.ts";
import { literalOf, shaderLiteralOf, urlOf } from "./literals.ts";
import { pointerCalls, unlessRefused } from "./shader-layout.ts";

export interface Export {
  comment: string;
  /** Such as "const stride: number", for the typings. */
  declaration: string;
  /** What follows `export`. */
  code: string;
}

/** Gives its text in TypeScript, and nothing in JavaScript. */
export type Annotate = (text: string) => string;

/** Of the packed files, from the module's folder, starting with a dot. */
export interface Paths {
  vertices: string;
  indices: string;
}

export const TYPES = `/** The least and the greatest x, y and z. */
export interface Bounds {
  min: [number, number, number];
  max: [number, number, number];
}

export interface Part {
  name: string;
  /** A GL enum, such as gl.TRIANGLES. */
  mode: number;
  /** Its first index, or its first row if there are no indices. */
  first: number;
  count: number;
  material?: string;
  file?: string;
  /** The world matrix of each node that draws it, column by column. */
  matrices: number[][];
  /** In mesh space. */
  bounds?: Bounds;
}

export interface Model {
  vao: WebGLVertexArrayObject;
  /** Draws that part, or each one once, with the current program. It leaves no VAO bound. */
  draw(part?: Pick<Part, "mode" | "first" | "count">): void;
  /** Frees the VAO and its buffers. */
  delete(): void;
}`;

export const helpers = (
  typed: Annotate,
): string => `async function fetchFile(url${typed(": URL")}, length${typed(": number")}) {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(\`the server answered \${response.status}\`);
    const bytes = new Uint8Array(await response.arrayBuffer());
    if (bytes.length !== length) throw new Error(\`it has \${bytes.length} bytes, not \${length}\`);
    return bytes;
  } catch (error) {
    throw new Error(\`Cannot load \${url}: \${error instanceof Error ? error.message : error}\`);
  }
}

// WebGPU's writeBuffer takes only whole 4-byte words.
const padded = (length${typed(": number")}) => new ArrayBuffer(Math.ceil(length / 4) * 4);`;

export function constants({ meshFile }: Converted, layout: Layout, glsl: string, typed: Annotate): Export[] {
  const constant = (name: string, type: string, comment: string, value: string): Export => ({
    comment,
    declaration: `const ${name}: ${type}`,
    code: `const ${name}${/^(number|string)$/.test(type) ? "" : typed(`: ${type}`)} = ${value};`,
  });
  const gpu = unlessRefused(() => ({ text: layout.wgsl(), buffer: layout.toWebGPU() }));
  const formats = [...new Set(gpu?.buffer.attributes.map(({ format }) => `"${format}"`))].join(" | ");
  const bufferType = `{
  arrayStride: number;
  stepMode: "vertex";
  attributes: { format: ${formats}; offset: number; shaderLocation: number }[];
}`;
  const forWebGpu = gpu && [
    constant("wgsl", "string", "The same for WebGPU.", shaderLiteralOf(gpu.text)),
    constant("vertexLayout", bufferType, "For the buffers of a render pipeline.", literalOf(gpu.buffer)),
  ];
  return [
    constant(
      "glsl",
      "string",
      "For a vertex shader: the inputs, and decode_NAME() for each attribute.",
      shaderLiteralOf(glsl),
    ),
    ...(forWebGpu ?? []),
    constant(
      "parts",
      "Part[]",
      "Vertices are in their mesh's space, and each part's matrices place it.",
      literalOf(meshFile.parts),
    ),
    constant(
      "bounds",
      meshFile.bounds ? "Bounds" : "undefined",
      "Of the scene, as the matrices place it.",
      literalOf(meshFile.bounds),
    ),
    constant("vertexCount", "number", "The rows of all parts.", `${meshFile.vertexCount}`),
    constant("indexCount", "number", "The indices of all parts.", `${meshFile.indexCount}`),
    constant("stride", "number", "The bytes of a row.", `${layout.stride}`),
  ];
}

const body = (lines: (string | false | undefined)[]): string =>
  lines.flatMap((line) => (line === false || line === undefined ? [] : line ? `  ${line}\n` : "\n")).join("");

export function fetchBytes({ vertices, indices, meshFile }: Converted, paths: Paths): Export {
  const [size, { compression, parts }] = [indexBytesFor(meshFile.vertexCount), meshFile];
  const Indices = `Uint${size * 8}Array`;
  const indexDecoder = parts.every(({ mode }) => mode === TRIANGLES) ? "decodeIndexBuffer" : "decodeIndexSequence";
  const decoding = [
    "await MeshoptDecoder.ready;",
    "MeshoptDecoder.decodeVertexBuffer(vertices, vertexCount, stride, vertexFile);",
    `MeshoptDecoder.${indexDecoder}(new Uint8Array(indices.buffer), indexCount, ${size}, indexFile);`,
  ];
  const copying = ["vertices.set(vertexFile);", indices && "new Uint8Array(indices.buffer).set(indexFile);"];
  const fetching = `fetchFile(${urlOf(paths.vertices)}, ${vertices.length})`;
  const fetchingAll = indices && [
    `const [vertexFile, indexFile${compression ? ", { MeshoptDecoder }" : ""}] = await Promise.all([`,
    `  ${fetching},`,
    `  fetchFile(${urlOf(paths.indices)}, ${indices.length}),`,
    compression && '  import("meshoptimizer/decoder"),',
    "]);",
  ];
  const lines = [
    ...(fetchingAll ?? [`const vertexFile = await ${fetching};`]),
    "const vertices = new Uint8Array(padded(vertexCount * stride), 0, vertexCount * stride);",
    indices && `const indices = new ${Indices}(padded(indexCount * ${size}), 0, indexCount);`,
    ...(compression ? decoding : copying),
    `return { vertices${indices ? ", indices" : ""} };`,
  ];
  const owned = "& { buffer: ArrayBuffer }";
  return {
    comment: "The packed rows and indices. The length of each one's buffer is a multiple of 4.",
    declaration: `function fetchBytes(): Promise<{ vertices: Uint8Array ${owned}${indices ? `; indices: ${Indices} ${owned}` : ""} }>`,
    code: `async function fetchBytes() {\n${body(lines)}}`,
  };
}

export function load({ indices, meshFile }: Converted, layout: Layout, glsl: string, typed: Annotate): Export {
  const size = indexBytesFor(meshFile.vertexCount);
  const type = size === 2 ? "gl.UNSIGNED_SHORT" : "gl.UNSIGNED_INT";
  const upload = (target: string, name: string, data: string): string[] => [
    `const ${name} = gl.createBuffer();`,
    `gl.bindBuffer(gl.${target}, ${name});`,
    `gl.bufferData(gl.${target}, ${data}, gl.STATIC_DRAW);`,
  ];
  const lines = [
    `const { vertices${indices ? ", indices" : ""} } = await fetchBytes();`,
    "const callersVao = gl.getParameter(gl.VERTEX_ARRAY_BINDING);",
    "const callersBuffer = gl.getParameter(gl.ARRAY_BUFFER_BINDING);",
    "",
    `const vao = gl.createVertexArray()${typed("!")};`,
    "gl.bindVertexArray(vao);",
    ...(indices ? upload("ELEMENT_ARRAY_BUFFER", "indexBuffer", "indices") : []),
    ...upload("ARRAY_BUFFER", "vertexBuffer", "vertices"),
    ...pointerCalls(layout, glsl),
    "",
    "gl.bindVertexArray(callersVao);",
    "gl.bindBuffer(gl.ARRAY_BUFFER, callersBuffer);",
    "return {",
    "  vao,",
    "  draw(part) {",
    "    gl.bindVertexArray(vao);",
    "    for (const { mode, first, count } of part ? [part] : parts) {",
    indices
      ? `      gl.drawElements(mode, count, ${type}, first * ${size});`
      : "      gl.drawArrays(mode, first, count);",
    "    }",
    "    gl.bindVertexArray(null);",
    "  },",
    "  delete() {",
    "    gl.deleteVertexArray(vao);",
    "    gl.deleteBuffer(vertexBuffer);",
    indices && "    gl.deleteBuffer(indexBuffer);",
    "  },",
    "};",
  ];
  const [parameter, result] = [": WebGL2RenderingContext", ": Promise<Model>"];
  return {
    comment: "Fetches and uploads the model. Call it again after a context loss.",
    declaration: `function load(gl${parameter})${result}`,
    code: `async function load(gl${typed(parameter)})${typed(result)} {\n${body(lines)}}`,
  };
}
