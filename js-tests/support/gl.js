// Programs that report what they were given, by transform feedback or as pixels.
import { ok } from "./assert.js";

const NO_COLOUR = "#version 300 es\nvoid main() {}";

export function link(gl, vertex, fragment = NO_COLOUR, beforeLink = () => {}) {
  const program = gl.createProgram();
  const logs = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((type, index) => {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, [vertex, fragment][index]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return () => gl.getShaderInfoLog(shader);
  });
  beforeLink(program);
  gl.linkProgram(program);
  const isLinked = gl.getProgramParameter(program, gl.LINK_STATUS);
  ok(isLinked, isLinked || `it links: ${logs.map((log) => log())} ${gl.getProgramInfoLog(program)}\n${vertex}`);
  return program;
}

function parseInputs(declarations, decodes) {
  const pattern = decodes ? /(\w+) decode_(\w+)\(\)/g : /\bin (?:highp )?(\w+) (\w+);/g;
  return [...declarations.matchAll(pattern)].map(([, type, name]) => {
    const read = decodes ? `decode_${name}()` : name;
    const [first = 1, second = first] = type.match(/\d/g)?.map(Number) ?? [];
    const columns = type.startsWith("mat") ? first : 1;
    const Numbers = type[0] === "u" ? Uint32Array : type[0] === "i" ? Int32Array : Float32Array;
    const components = Array.from({ length: columns * second }, (_, at) => {
      if (columns > 1) return `${read}[${Math.floor(at / second)}][${at % second}]`;
      return second > 1 ? `${read}[${at}]` : read;
    });
    return { name, Numbers, components };
  });
}

const MAX_CAPTURED = 2048;

/**
 * A program with these input declarations. `capture(draw)` returns, by input, the value that the
 * shader got for each point drawn; `seen(array)` does that for the array's own `draw`. With `decodes`,
 * the values are those of the `decode_NAME()` functions among the declarations.
 */
export function probe(gl, declarations, { unread = "", beforeLink, decodes } = {}) {
  const inputs = parseInputs(declarations, decodes);
  const asBits = ({ Numbers, components }) =>
    components.map((part) => `${Numbers === Float32Array ? "floatBitsToUint" : "uint"}(${part})`);
  // The first word marks a point as drawn.
  const words = ["uint(gl_VertexID >= 0)", ...inputs.flatMap(asBits)];
  while (words.length % 4) words.push("0u");
  const outputs = Array.from({ length: words.length / 4 }, (_, index) => `captured${index}`);
  const source = `#version 300 es
    ${declarations} ${unread}
    flat out uvec4 ${outputs};
    void main() {
      gl_PointSize = 1.0;
      gl_Position = vec4(0, 0, 0, 1);
      ${outputs.map((output, index) => `${output} = uvec4(${words.slice(index * 4, index * 4 + 4)});`).join("\n")}
    }`;
  const program = link(gl, source, NO_COLOUR, (unlinked) => {
    gl.transformFeedbackVaryings(unlinked, outputs, gl.INTERLEAVED_ATTRIBS);
    beforeLink?.(unlinked);
  });

  function capture(draw) {
    const bits = new Uint32Array(words.length * MAX_CAPTURED);
    const target = gl.createBuffer();
    gl.bindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, target);
    gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, bits, gl.STATIC_READ);
    feedBack(gl, program, target, draw);
    gl.bindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, target);
    gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, bits);
    gl.deleteBuffer(target);
    const result = Object.fromEntries(inputs.map(({ name }) => [name, []]));
    for (let row = 0; bits[row]; row += words.length) {
      let at = row + 1;
      for (const { name, Numbers, components } of inputs) {
        const value = [...new Numbers(bits.buffer, at * 4, components.length)];
        result[name].push(value.length === 1 ? value[0] : value);
        at += components.length;
      }
    }
    return result;
  }
  return { program, capture, seen: (array, options) => capture(() => array.draw({ mode: gl.POINTS, ...options })) };
}

export function feedBack(gl, program, target, draw) {
  gl.useProgram(program);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, target);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  try {
    draw();
  } finally {
    gl.endTransformFeedback();
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
  }
}

/** A program that paints `position` in `color`. Indexed draws cannot use transform feedback. */
export function painter(gl) {
  return link(
    gl,
    `#version 300 es
    in vec2 position;
    in vec4 color;
    out vec4 tint;
    void main() { tint = color; gl_PointSize = 1.0; gl_Position = vec4(position, 0, 1); }`,
    `#version 300 es
    in lowp vec4 tint;
    out lowp vec4 pixel;
    void main() { pixel = tint; }`,
  );
}

/** Two triangles: one over the middle of the left half, and one over that of the right. */
export const TRIANGLES = [-0.5, 0.5].flatMap((x) => [
  [x - 0.4, -0.8],
  [x + 0.4, -0.8],
  [x, 0.8],
]);

export function pixelAt(gl, x, y) {
  const pixel = new Uint8Array(4);
  const [column, row] = [((x + 1) / 2) * gl.drawingBufferWidth, ((y + 1) / 2) * gl.drawingBufferHeight];
  gl.readPixels(Math.floor(column), Math.floor(row), 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return [...pixel];
}

/** Clears, draws, and names the colours in the middle of each half. */
export function halves(gl, draw) {
  gl.clear(gl.COLOR_BUFFER_BIT);
  draw();
  const names = { "0,0,0,0": "empty", "255,0,0,255": "red", "0,255,0,255": "green", "0,0,0,255": "black" };
  return [-0.5, 0.5].map((x) => pixelAt(gl, x, 0).join()).map((pixel) => names[pixel] ?? pixel);
}

export const RED = [1, 0, 0, 1];
export const GREEN = [0, 1, 0, 1];

export function rawBuffer(gl, data, target = gl.ARRAY_BUFFER) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(target, buffer);
  gl.bufferData(target, data, gl.STATIC_DRAW);
  gl.bindBuffer(target, null);
  return buffer;
}

/** Wraps the real context as a debugging tool does, and reports each call after making it. */
export function spied(gl, onCall) {
  return new Proxy(gl, {
    get(target, key) {
      if (typeof target[key] !== "function") return target[key];
      return (...args) => {
        const result = target[key](...args);
        onCall(key, args);
        return result;
      };
    },
  });
}

/** A wrapped context, and the names of the calls made through it. */
export function recorded(gl) {
  const calls = [];
  return { watched: spied(gl, (name) => calls.push(name)), calls };
}

export function createContext(type = "webgl2") {
  const gl = Object.assign(document.createElement("canvas"), { width: 32, height: 32 }).getContext(type, {
    antialias: false,
  });
  ok(gl, `this browser gives a ${type} context`);
  return gl;
}

/** `lose()` and `restore()`, which resolve once the browser has told the page. */
export function lossOf(gl) {
  const extension = gl.getExtension("WEBGL_lose_context");
  const after = (event, trigger) =>
    new Promise((resolve) => {
      const heard = (fired) => (fired.preventDefault(), setTimeout(resolve));
      gl.canvas.addEventListener(event, heard, { once: true });
      trigger();
    });
  return {
    lose: () => after("webglcontextlost", () => extension.loseContext()),
    restore: () => after("webglcontextrestored", () => extension.restoreContext()),
  };
}
