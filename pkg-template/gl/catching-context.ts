// A wrapper around a context is the only foreign code that runs beneath Rust.
import { hold } from "../wasm/calls.ts";

type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

/** Makes a call once more after it has thrown, so that the calls after it find the state that they expect. */
function repeat(gl: WebGL2RenderingContext, thrown: unknown, name: PropertyKey, args: unknown[]): unknown {
  hold(thrown);
  try {
    return (gl as unknown as Methods)[name](...args);
  } catch {
    return undefined;
  }
}

/** The calls of the frame loop. Each is written out, since engines inline only a call that names its method. */
class CatchingContext {
  constructor(readonly gl: WebGL2RenderingContext) {}

  bindBuffer(target: number, buffer: WebGLBuffer | null): void {
    try {
      this.gl.bindBuffer(target, buffer);
    } catch (thrown) {
      repeat(this.gl, thrown, "bindBuffer", [target, buffer]);
    }
  }

  vertexAttribPointer(
    at: number,
    size: number,
    type: number,
    normalized: boolean,
    stride: number,
    offset: number,
  ): void {
    try {
      this.gl.vertexAttribPointer(at, size, type, normalized, stride, offset);
    } catch (thrown) {
      hold(thrown);
    }
  }

  vertexAttribIPointer(at: number, size: number, type: number, stride: number, offset: number): void {
    try {
      this.gl.vertexAttribIPointer(at, size, type, stride, offset);
    } catch (thrown) {
      hold(thrown);
    }
  }

  vertexAttrib4f(at: number, x: number, y: number, z: number, w: number): void {
    try {
      this.gl.vertexAttrib4f(at, x, y, z, w);
    } catch (thrown) {
      hold(thrown);
    }
  }

  vertexAttribI4i(at: number, x: number, y: number, z: number, w: number): void {
    try {
      this.gl.vertexAttribI4i(at, x, y, z, w);
    } catch (thrown) {
      hold(thrown);
    }
  }

  vertexAttribI4ui(at: number, x: number, y: number, z: number, w: number): void {
    try {
      this.gl.vertexAttribI4ui(at, x, y, z, w);
    } catch (thrown) {
      hold(thrown);
    }
  }
}

/** Makes any other method of a catching context at its first use. */
const MAKER = {
  get(_: object, name: PropertyKey): unknown {
    const method = function (this: CatchingContext, ...args: unknown[]): unknown {
      try {
        return (this.gl as unknown as Methods)[name](...args);
      } catch (thrown) {
        return repeat(this.gl, thrown, name, args);
      }
    };
    Object.defineProperty(CatchingContext.prototype, name, { value: method });
    return method;
  },
};

/** Stands in for `gl` where a run of calls must reach its end, as in Rust. It holds back what a method throws. */
export function catchingContext(gl: WebGL2RenderingContext): WebGL2RenderingContext {
  if (Object.getPrototypeOf(CatchingContext.prototype) === Object.prototype) {
    Object.setPrototypeOf(CatchingContext.prototype, new Proxy({}, MAKER));
  }
  return new CatchingContext(gl) as unknown as WebGL2RenderingContext;
}
