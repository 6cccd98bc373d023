// The first drawing: the text that a visitor edits, its shaders, and the page that they can take away.
import JSON5 from "json5";
import type { Shaders } from "../shaders.ts";

export const FIRST_TEXT = `{
  layout: {
    position: "snorm16x2",
    color: "unorm8x3",
    shade: "uint8", // an integer attribute
  },
  vertices: [
    { position: [-0.9, -0.9], color: "#f80", shade: 255 },
    { position: [0.9, -0.9], color: "#0c8", shade: 120 },
    { position: [0, 0.9], color: "#48f", shade: 255 },
  ],
  attributes: {
    zoom: 1, // a constant
  },
}`;

export const SHADERS: Shaders = {
  vertex: `#version 300 es
    in vec2 position; in vec3 color; in uint shade; in float zoom;
    out vec3 tint;
    void main() {
      gl_Position = vec4(position * zoom, 0, 1);
      gl_PointSize = 8.0;
      tint = color * float(shade) / 255.0;
    }`,
  fragment: `#version 300 es
    in lowp vec3 tint; out lowp vec4 pixel;
    void main() { pixel = vec4(tint, 1); }`,
};

/** The text is parsed as data, and never run. */
export function readProps(text: string): object {
  const props: unknown = JSON5.parse(text);
  if (typeof props === "object" && props !== null && !Array.isArray(props)) return props;
  throw new Error("Write one object, such as { layout: …, vertices: … }.");
}

/** A "<" can stand only in a string, where "</script>" would end the page's script. */
const asCode = (value: unknown): string => JSON5.stringify(value, { quote: '"' }).replaceAll("<", "\\u003c");

function propLine([key, value]: [string, unknown]): string {
  const isRows = Array.isArray(value) && typeof value[0] === "object";
  const code = isRows ? `[\n${value.map((row) => `      ${asCode(row)},\n`).join("")}    ]` : asCode(value);
  return `    ${key}: ${code},`;
}

/** `props` must have been taken by a `VertexArray`, so that its keys are known ones. */
export const pageFor = (props: object): string => `<!doctype html>
<meta charset="utf-8" />
<canvas width="640" height="480"></canvas>
<script type="importmap">
  { "imports": { "vertexpack": "./node_modules/vertexpack/pkg/index.js" } }
</script>
<script type="module">
  import { VertexArray } from "vertexpack";

  const gl = document.querySelector("canvas").getContext("webgl2");
  const program = gl.createProgram();
  function attach(type, source) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  attach(gl.VERTEX_SHADER, \`${SHADERS.vertex}\`);
  attach(gl.FRAGMENT_SHADER, \`${SHADERS.fragment}\`);
  gl.linkProgram(program);

  new VertexArray(gl, {
${Object.entries(props).map(propLine).join("\n")}
    program,
  }).draw();
</script>
`;
