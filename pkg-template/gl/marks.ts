// Reads the marks that `glsl()` puts above its decoders, from the source of a program's shaders.
import { usedMarks, markPrefix } from "vertexpack:core";
import { Recent } from "../args/recent.ts";
import { checkRoom, roomForText } from "../wasm/room.ts";

const marksBySource = /* @__PURE__ */ new Recent<string, string>(64);
let prefix: string | undefined;

function marksIn(source: string): string {
  if (!source.includes((prefix ??= markPrefix()))) return "";
  const known = marksBySource.get(source);
  if (known !== undefined) return known;
  checkRoom(roomForText(source));
  return marksBySource.remember(source, usedMarks(source));
}

/** The marks of the decoders that the program calls or bypasses, as Rust takes them. Empty if its shaders are detached. */
export function readMarks(gl: WebGL2RenderingContext, program: WebGLProgram): string {
  let marks = "";
  for (const shader of gl.getAttachedShaders(program) ?? []) marks += marksIn(gl.getShaderSource(shader) ?? "");
  return marks;
}
