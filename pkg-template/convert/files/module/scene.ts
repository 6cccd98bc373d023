// What a module needs to draw its parts at their matrices. A model with no matrices has none of it.
import { isIdentity, parseMorphName } from "../../model/model.ts";
import type { MeshFile } from "../../../index.ts";

/** It is all zeros outside `draw()`, as in a new program, and the decoders then stay in the mesh's space. */
const NODE = "vertexpack_node";

export const hasMatrices = ({ parts }: MeshFile): boolean =>
  parts.some(({ matrices }) => matrices.length !== 1 || !isIdentity(matrices[0]));

const DECLARATIONS = `uniform highp mat4 ${NODE};
highp float vertexpack_side() { return determinant(mat3(${NODE})) < 0.0 ? -1.0 : 1.0; }
`;

/** The cofactors turn a normal as the inverse transpose does, and need no division. */
const TURN_NORMAL = `highp vec3 vertexpack_turned(highp vec3 n) {
  highp mat3 m = mat3(${NODE});
  return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * n * vertexpack_side();
}
`;

/** The first three components of an attribute, in the mesh's space. */
const xyzOf = (name: string, type: string): string =>
  `vec3(vertexpack_${name}()${", 0".repeat(Math.max(3 - Number(/\d/.exec(type) ?? 1), 0))})`;

/** A morph target's difference is turned and shortened as its base is. */
function inScene(name: string, types: Map<string, string>): string {
  const base = parseMorphName(name)?.base ?? name;
  const xyz = (own: string): string => xyzOf(own, types.get(own)!);
  if (base === "position") return `(${NODE} * vec4(${xyz(name)}, ${base === name ? 1 : 0})).xyz`;
  const turned = (own: string): string =>
    base === "normal" ? `vertexpack_turned(${xyz(own)})` : `mat3(${NODE}) * ${xyz(own)}`;
  return `${turned(name)} / max(length(${turned(base)}), 1e-30)`;
}

/** The layout's own decoders get other names, and those of places and directions call them. */
export function sceneGlsl(glsl: string): string {
  const decoder = /(\w*vec\d|float|u?int) decode_((?:position|normal|tangent)(?:_morph\d+)?)\(/g;
  const types = new Map([...glsl.matchAll(decoder)].map(([, type, name]) => [name, type]));
  const wrappers = [...types].map(([name, type]) => {
    const xyz = `${NODE}[3].w == 0.0 ? ${xyzOf(name, type)} : ${inScene(name, types)}`;
    const w = `vertexpack_${name}().w${name === "tangent" ? " * vertexpack_side()" : ""}`;
    return type.endsWith("4")
      ? `highp vec4 decode_${name}() { return vec4(${xyz}, ${w}); }\n`
      : `highp vec3 decode_${name}() { return ${xyz}; }\n`;
  });
  const own = glsl.replace(decoder, "$1 vertexpack_$2(").trimEnd();
  return `${own}\n${DECLARATIONS}${types.has("normal") ? TURN_NORMAL : ""}${wrappers.join("")}`;
}

/** The body of `draw(part)`, which has `drawPart`. */
export const DRAW_SCENE = `if (part) return drawPart(part);
const node = gl.getUniformLocation(gl.getParameter(gl.CURRENT_PROGRAM), "${NODE}");
const front = gl.getParameter(gl.FRONT_FACE);
for (const each of parts) {
  for (const matrix of each.matrices) {
    const [a, b, c, , d, e, f, , g, h, i] = matrix;
    const mirrors = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g) < 0;
    gl.frontFace(mirrors ? gl.CW + gl.CCW - front : front);
    gl.uniformMatrix4fv(node, false, matrix);
    drawPart(each);
  }
}
gl.frontFace(front);
gl.uniformMatrix4fv(node, false, new Float32Array(16));`.split("\n");
