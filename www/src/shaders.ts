// Linking, and the camera and the light that scenes share.

export interface Shaders {
  vertex: string;
  fragment: string;
}

const VERTEX_START = `#version 300 es
uniform float seconds;
uniform float aspect;
out vec3 facing;
out vec3 paint;

mat3 turn(float angle) { return mat3(cos(angle), 0, -sin(angle), 0, 1, 0, sin(angle), 0, cos(angle)); }
mat3 tilt(float angle) { return mat3(1, 0, 0, 0, cos(angle), sin(angle), 0, -sin(angle), cos(angle)); }

// Shows a point of the unit sphere through a camera that is turned by view.
void show(mat3 view, vec3 point, vec3 direction, vec3 tint) {
  vec3 seen = view * point;
  gl_Position = vec4(seen.x / aspect, seen.y, -seen.z * 0.25, 1.0 - seen.z * 0.2);
  gl_PointSize = 3.0;
  facing = view * direction;
  paint = tint;
}
`;

/** Starts a fragment shader. The normal is in the camera's space. */
export const LIGHT = `#version 300 es
precision highp float;
vec4 lit(vec3 paint, vec3 normal) {
  float key = max(dot(normal, normalize(vec3(-0.5, 0.7, 0.6))), 0.0);
  float rim = pow(1.0 - abs(normal.z), 3.0);
  return vec4(paint * (0.26 + 0.76 * key) + pow(key, 40.0) * 0.15 + rim * vec3(0.08, 0.13, 0.24), 1);
}`;

const FRAGMENT = `${LIGHT}
in vec3 facing;
in vec3 paint;
out vec4 pixel;
void main() { pixel = lit(paint, normalize(facing + vec3(0, 0, 1e-6))); }`;

/** For a vertex shader that calls `show`. */
export const withCamera = (vertexShader: string): Shaders => ({
  vertex: VERTEX_START + vertexShader,
  fragment: FRAGMENT,
});

export function link(gl: WebGL2RenderingContext, { vertex, fragment }: Shaders): WebGLProgram {
  const program = gl.createProgram();
  const sources = { [gl.VERTEX_SHADER]: vertex, [gl.FRAGMENT_SHADER]: fragment };
  for (const [type, source] of Object.entries(sources)) {
    const shader = gl.createShader(Number(type));
    if (!shader) continue;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS) || gl.isContextLost()) return program;
  const log = gl.getProgramInfoLog(program);
  gl.deleteProgram(program);
  throw new Error(`the shader does not link: ${log}`);
}
