// The uniforms of `glsl({ decode: "automatic" })`, which each draw sets from the array's layouts.
import type { VertexArray } from "vertexpack:core";
import { ACTIVE_UNIFORMS } from "./enums.ts";

type Setter = (gl: WebGL2RenderingContext, location: WebGLUniformLocation | null, values: Float32Array) => void;

/** By the GL type of a uniform: how many numbers it has, and its setter. */
const TYPES: Record<number, [count: number, set: Setter] | undefined> = {
  0x1406: [1, (gl, location, values) => gl.uniform1fv(location, values)],
  0x8b50: [2, (gl, location, values) => gl.uniform2fv(location, values)],
  0x8b51: [3, (gl, location, values) => gl.uniform3fv(location, values)],
  0x8b52: [4, (gl, location, values) => gl.uniform4fv(location, values)],
  0x8b5a: [4, (gl, location, values) => gl.uniformMatrix2fv(location, false, values)],
  0x8b5b: [9, (gl, location, values) => gl.uniformMatrix3fv(location, false, values)],
  0x8b5c: [16, (gl, location, values) => gl.uniformMatrix4fv(location, false, values)],
  0x8b65: [6, (gl, location, values) => gl.uniformMatrix2x3fv(location, false, values)],
  0x8b66: [8, (gl, location, values) => gl.uniformMatrix2x4fv(location, false, values)],
  0x8b67: [6, (gl, location, values) => gl.uniformMatrix3x2fv(location, false, values)],
  0x8b68: [12, (gl, location, values) => gl.uniformMatrix3x4fv(location, false, values)],
  0x8b69: [8, (gl, location, values) => gl.uniformMatrix4x2fv(location, false, values)],
  0x8b6a: [12, (gl, location, values) => gl.uniformMatrix4x3fv(location, false, values)],
};

interface Uniform {
  name: string;
  location: WebGLUniformLocation | null;
  set: Setter;
  values: Float32Array;
}

const countUniforms = (gl: WebGL2RenderingContext, program: WebGLProgram): number =>
  gl.getProgramParameter(program, ACTIVE_UNIFORMS) as number;

/** The automatic uniforms of one program. */
export class RangeUniforms {
  private readonly list: Uniform[] = [];
  /** How many uniforms of any kind the program had. */
  private readonly activeCount: number;
  /** The setup that the numbers were last taken from. */
  private source: VertexArray | undefined = undefined;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly program: WebGLProgram,
    value: VertexArray,
  ) {
    this.activeCount = countUniforms(gl, program);
    for (let index = 0; index < this.activeCount; index++) {
      const { name = "", type = 0 } = gl.getActiveUniform(program, index) ?? {};
      const [count, set] = TYPES[type] ?? [];
      if (!count || !set || !value.rangeUniform(name, count)) continue;
      this.list.push({ name, location: gl.getUniformLocation(program, name), set, values: new Float32Array(count) });
    }
  }

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  /** A relink voids the locations, and GL gives no sign of one. False if the program has other uniforms now. */
  locateAgain(): boolean {
    const { gl, program, list } = this;
    for (let at = 0; at < list.length; at++) {
      if (!(list[at].location = gl.getUniformLocation(program, list[at].name))) return false;
    }
    return countUniforms(gl, program) === this.activeCount;
  }

  /** Sets every uniform. The program must be current. */
  write(value: VertexArray): void {
    const { gl, list } = this;
    for (let at = 0; at < list.length; at++) {
      const { name, location, set, values } = list[at];
      if (value !== this.source) values.set(value.rangeUniform(name, values.length)!);
      set(gl, location, values);
    }
    this.source = value;
  }
}
