// The explorer's shaders, around a layout's own GLSL. Our names end in an underscore, so that no attribute has them.
import type { Layout } from "vertexpack";
import { LIGHT, type Shaders } from "../shaders.ts";

const FRAGMENT = `${LIGHT}
uniform bool isSurface_;
in vec3 seen_, facing_, paint_;
out vec4 pixel;
void main() {
  // Without a normal, a face is shaded flat, and a point or a line by its depth.
  vec3 flat_ = cross(dFdx(seen_), dFdy(seen_));
  vec3 normal = length(facing_) > 0.0 ? facing_ : isSurface_ ? flat_ : vec3(-0.2 - seen_.z * 0.5, 0.4 + seen_.z * 0.5, 0.7);
  normal = length(normal) > 0.0 ? normalize(normal) : vec3(0, 0, 1);
  bool isBack = isSurface_ ? dot(normal, flat_) < 0.0 : normal.z < 0.0;
  pixel = lit(paint_, isBack ? -normal : normal);
}`;

/** The GLSL for the first three components of an attribute, or `otherwise` if the layout lacks it. */
function vec3Of(glsl: string, name: string, otherwise: string): string {
  const type = new RegExp(`(\\w+) decode_${name}\\(`).exec(glsl)?.[1];
  if (!type || type.startsWith("mat")) return otherwise;
  return `vec3(decode_${name}()${", 0".repeat(Math.max(3 - Number(/\d/.exec(type) ?? 1), 0))})`;
}

export function shadersAround(layout?: Layout): Shaders {
  const glsl = layout?.glsl() ?? "";
  const vertex = `#version 300 es
${glsl}
in vec3 ownColor_;
in float errorShare_;
uniform mat4 view_;
uniform vec2 zoom_, pan_;
uniform float brightest_;
uniform bool showsErrors_;
out vec3 seen_, facing_, paint_;

// From a millionth of the extent to a hundredth, as the legend has it.
vec3 heat_(float share) {
  float along = clamp(log2(max(share, 1e-9)) / log2(10.0) * 0.5 + 3.0, 0.0, 2.0);
  vec3 middle = vec3(0.95, 0.95, 0.75);
  return along < 1.0 ? mix(vec3(0.2, 0.45, 1), middle, along) : mix(middle, vec3(1, 0.12, 0.12), along - 1.0);
}

void main() {
  seen_ = (view_ * vec4(${vec3Of(glsl, "position", "vec3(0)")}, 1)).xyz;
  float depth_ = 1.0 - seen_.z * 0.2;
  gl_Position = vec4((seen_.xy + pan_ * depth_) * zoom_, -seen_.z * 0.5, depth_);
  gl_PointSize = 3.0;
  // Scaled first, since the determinant of a survey's view is too small for a float.
  mat3 turn_ = mat3(view_) / length(view_[0].xyz);
  facing_ = transpose(inverse(turn_)) * ${vec3Of(glsl, "normal", "vec3(0)")};
  vec3 color_ = brightest_ > 0.0 ? ${vec3Of(glsl, "color", "ownColor_")} / max(brightest_, 1.0) : ownColor_;
  paint_ = showsErrors_ ? heat_(errorShare_) : any(isnan(color_)) ? vec3(0.6) : color_;
}`;
  return { vertex, fragment: FRAGMENT };
}
