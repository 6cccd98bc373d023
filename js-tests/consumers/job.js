// The main job. Its functions are pasted into the consumer projects, so they use nothing else here.

function packVertex({ Layout }) {
  const layout = new Layout({ position: "float32x3", normal: "snorm8x3", größe: "unorm16x2" });
  const bytes = layout.pack([{ position: [1, 2, 1.5], normal: [1, 0, 0], größe: [0.5, 0.25] }]);
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function drawTriangle({ VertexArray }) {
  const gl = new OffscreenCanvas(8, 8).getContext("webgl2");
  const program = gl.createProgram();
  for (const [type, source] of [
    [
      gl.VERTEX_SHADER,
      "in vec2 at; in vec4 color; out vec4 c; void main() { c = color; gl_Position = vec4(at, 0, 1); }",
    ],
    [gl.FRAGMENT_SHADER, "in lowp vec4 c; out lowp vec4 pixel; void main() { pixel = c; }"],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  const vertices = [{ at: [-1, -1] }, { at: [1, -1] }, { at: [0, 1] }];
  new VertexArray(gl, { program, layout: { at: "snorm8x2" }, vertices, attributes: { color: [0, 1, 0, 1] } }).draw();
  const pixel = new Uint8Array(4);
  gl.readPixels(4, 3, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return pixel.join();
}

/** Expressions that need the package in scope as `library`, and their right values. */
export const PACK = `(${packVertex})(library)`;
export const PACKED = "0000803f000000400000c03f7f00000000800040";
export const JOB = `${PACK} + " " + (${drawTriangle})(library)`;
export const DONE = `${PACKED} 0,255,0,255`;
