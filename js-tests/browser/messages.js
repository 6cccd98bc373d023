// Failures that name their real cause, and shader text that compiles.
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import * as other from "vertexpack/slim";
import { ok, refused, same } from "../support/assert.js";
import { link, probe } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("a program that did not link gives the log that says why", (gl) => {
  const linked = (...sources) => {
    const program = gl.createProgram();
    sources.forEach((source, at) => {
      const shader = gl.createShader([gl.VERTEX_SHADER, gl.FRAGMENT_SHADER][at]);
      gl.shaderSource(shader, `#version 300 es\n${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    return program;
  };
  const [fine, reader] = ["void main() {}", "in lowp vec4 lonely; out lowp vec4 o; void main() { o = lonely; }"];
  for (const [program, ...words] of [
    [linked("void main() { typo; }", fine), "vertex shader", "typo"],
    [linked(fine, "void main() { typo; }"), "fragment shader", "typo"],
    [linked(fine, reader), "link failed"],
    [gl.createProgram(), "not linked"],
  ]) {
    refused(() => new VertexArray(gl, { program }), "BAD_PROGRAM", ...words);
  }
});

test("an object of another copy of the library is called that", (gl) => {
  const stranger = (Class) => Object.create(Class.prototype);
  refused(() => VertexArray.drawAll([stranger(other.VertexArray)]), "BAD_DATA", "another copy");
  refused(() => triangles(gl).setVertices(stranger(other.VertexBuffer)), "BAD_BINDING", "another copy");
  refused(() => triangles(gl).setElementBuffer(stranger(other.IndexBuffer)), "BAD_DATA", "another copy");
});

test("an index past the data is named with its place", (gl) => {
  const array = triangles(gl, { elements: [0, 1, 2, 3, 9, 5, 7, 1, 2] });
  refused(() => array.draw(), "DRAW_OUT_OF_RANGE", "index 9, at place 4");
  refused(() => array.draw({ first: 5 }), "DRAW_OUT_OF_RANGE", "index 7, at place 6");
});

test("whatever its attributes are called, a layout's GLSL compiles or is refused", (gl) => {
  const range = { min: -1, max: 2 };
  const kinds = [
    { format: "snorm8x3", encoding: "octahedral" },
    { format: "unorm8x2", columns: 2, range },
  ];
  const textOf = (spec, decode) => new Layout(spec).glsl({ decode });
  const sample = textOf({ a: kinds[0], b: kinds[1] }, "uniforms");
  const words = new Set([...sample.match(/[a-z]\w*/gi), "i", "m", "mi", "decode", "scale"]);
  const outcomes = new Set();
  for (const name of words) {
    for (const spec of [
      { [name]: kinds[0], b: kinds[1] },
      { a: kinds[0], scale: "uint8", [name]: kinds[1] },
    ]) {
      let text;
      try {
        text = textOf(spec, "uniforms");
      } catch (error) {
        same(error.code, "BAD_LAYOUT");
      }
      outcomes.add(typeof text);
      if (text) link(gl, `#version 300 es\n${text}\nvoid main() {}`);
    }
  }
  ok(outcomes.size === 2, "some compile and some are refused");
  const layout = new Layout({ n: kinds[0] });
  const { program, seen } = probe(gl, layout.glsl({ decode: "constants" }), { decodes: true });
  same(seen(new VertexArray(gl, { program, layout, vertices: [{ n: [0, 0, 5, -1] }] })).n, [[0, 0, 1, -1]]);
});

test("a wrong choice lists the valid ones", (gl) => {
  for (const Class of [VertexArray, VertexBuffer, IndexBuffer])
    refused(() => new Class(gl, { usage: gl.DYNAMIC_DRAW }), "BAD_DATA", '"static"', '"dynamic"', '"stream"');
  for (const use of [() => triangles(gl, { mode: "triangles" }), () => triangles(gl).draw({ mode: 7 })])
    refused(use, "BAD_DATA", "gl.POINTS", "gl.TRIANGLES", "gl.TRIANGLE_FAN");
});
