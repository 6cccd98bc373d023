// Each export of a module: its comment, its type and its code.
import partTypes from "vertexpack:text/types/mesh-part";
import { indexBytesFor } from "../../../load/indices.ts";
import type { Converted } from "../../convert.ts";
import { literalOf, shaderLiteralOf } from "./literals.ts";
import { pointerCalls } from "./pointers.ts";
import { DRAW_SCENE, hasMatrices, sceneGlsl } from "./scene.ts";
import type { Shaders } from "./shaders.ts";

export interface Export {
  comment: string;
  /** Such as "const stride: number", for the typings. */
  declaration: string;
  /** What follows `export`. */
  code: string;
}

/** Gives its text in TypeScript, and nothing in JavaScript. */
export type Annotate = (text: string) => string;

export const TYPES = `${partTypes.typed}

export type Bounds = MeshBounds;
export type Part = MeshPart;

/** In place of the files beside the module: each a URL, or the bytes of that file. */
export interface Sources {
  vertices?: string | URL | ArrayBuffer | ArrayBufferView;
  indices?: string | URL | ArrayBuffer | ArrayBufferView;
}

export interface Model {
  vao: WebGLVertexArrayObject;
  /** Draws the scene, or that part in its mesh's space, with the current program. It leaves no VAO bound. */
  draw(part?: Pick<Part, "mode" | "first" | "count">): void;
  /** Frees the VAO and its buffers. */
  delete(): void;
}`;

export function constants({ meshFile }: Converted, { layout, glsl, webGpu }: Shaders, typed: Annotate): Export[] {
  const constant = (name: string, type: string, comment: string, value: string): Export => ({
    comment,
    declaration: `const ${name}: ${type}`,
    code: `const ${name}${/^(number|string)$/.test(type) ? "" : typed(`: ${type}`)} = ${value};`,
  });
  const gpu = "wgsl" in webGpu ? webGpu : undefined;
  const formats = [...new Set(gpu?.vertexLayout.attributes.map(({ format }) => `"${format}"`))].join(" | ");
  const bufferType = `{
  arrayStride: number;
  stepMode: "vertex";
  attributes: { format: ${formats}; offset: number; shaderLocation: number }[];
}`;
  const forWebGpu = gpu && [
    constant("wgsl", "string", "The same for WebGPU, always in the mesh's space.", shaderLiteralOf(gpu.wgsl)),
    constant("vertexLayout", bufferType, "For the buffers of a render pipeline.", literalOf(gpu.vertexLayout)),
  ];
  return [
    constant(
      "glsl",
      "string",
      "For a vertex shader: the inputs, and decode_NAME() for each attribute.",
      shaderLiteralOf(hasMatrices(meshFile) ? sceneGlsl(glsl) : glsl),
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
    constant(
      "origin",
      "[number, number, number]",
      "What positions, matrices and bounds are relative to.",
      literalOf(meshFile.origin ?? [0, 0, 0]),
    ),
    constant("vertexCount", "number", "The rows of all parts.", `${meshFile.vertexCount}`),
    constant("indexCount", "number", "The indices of all parts.", `${meshFile.indexCount}`),
    constant("stride", "number", "The bytes of a row.", `${layout.stride}`),
  ];
}

export const body = (lines: (string | false | undefined)[]): string =>
  lines.flatMap((line) => (line === false || line === undefined ? [] : line ? `  ${line}\n` : "\n")).join("");

export function load({ indices, meshFile }: Converted, { layout }: Shaders, typed: Annotate): Export {
  const size = indexBytesFor(meshFile.vertexCount);
  const type = size === 2 ? "gl.UNSIGNED_SHORT" : "gl.UNSIGNED_INT";
  const upload = (target: string, name: string, data: string): string[] => [
    `const ${name} = gl.createBuffer();`,
    `gl.bindBuffer(gl.${target}, ${name});`,
    `gl.bufferData(gl.${target}, ${data}, gl.STATIC_DRAW);`,
  ];
  const lines = [
    `const { vertices${indices ? ", indices" : ""} } = await fetchBytes(sources);`,
    "const callersVao = gl.getParameter(gl.VERTEX_ARRAY_BINDING);",
    "const callersBuffer = gl.getParameter(gl.ARRAY_BUFFER_BINDING);",
    "",
    `const vao = gl.createVertexArray()${typed("!")};`,
    "gl.bindVertexArray(vao);",
    ...(indices ? upload("ELEMENT_ARRAY_BUFFER", "indexBuffer", "indices") : []),
    ...upload("ARRAY_BUFFER", "vertexBuffer", "vertices"),
    ...pointerCalls(layout),
    "",
    "gl.bindVertexArray(callersVao);",
    "gl.bindBuffer(gl.ARRAY_BUFFER, callersBuffer);",
    `const drawPart = ({ mode, first, count }${typed(': Pick<Part, "mode" | "first" | "count">')}) => {`,
    // Each part binds anew. On Direct3D, a shader with flat outputs would else keep the mode of the part before.
    "  gl.bindVertexArray(vao);",
    indices ? `  gl.drawElements(mode, count, ${type}, first * ${size});` : "  gl.drawArrays(mode, first, count);",
    "  gl.bindVertexArray(null);",
    "};",
    "return {",
    "  vao,",
    "  draw(part) {",
    ...(hasMatrices(meshFile) ? DRAW_SCENE : ["(part ? [part] : parts).forEach(drawPart);"]).map(
      (line) => `    ${line}`,
    ),
    "  },",
    "  delete() {",
    "    gl.deleteVertexArray(vao);",
    "    gl.deleteBuffer(vertexBuffer);",
    indices && "    gl.deleteBuffer(indexBuffer);",
    "  },",
    "};",
  ];
  const parameter = ": WebGL2RenderingContext";
  const result = ": Promise<Model>";
  return {
    comment: "Fetches and uploads the model. Call it again after a context loss.",
    declaration: `function load(gl${parameter}, sources?: Sources)${result}`,
    code: `async function load(gl${typed(parameter)}, sources${typed(": Sources")} = {})${typed(result)} {\n${body(lines)}}`,
  };
}
