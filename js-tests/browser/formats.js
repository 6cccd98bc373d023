import { Layout, VertexArray } from "vertexpack";
import { near, ok, same } from "../support/assert.js";
import { facts, FORMATS, MATRICES, samples } from "../support/formats.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

const vector = (prefix, size) => (size > 1 ? `${prefix}vec${size}` : { "": "float", i: "int", u: "uint" }[prefix]);

test("a skinning vertex reaches the shader exactly", (gl) => {
  const { program, seen } = probe(gl, "in vec3 position; in vec4 weights; in uvec4 joints;");
  const array = new VertexArray(gl, {
    program,
    layout: { position: "float32x3", weights: "unorm8x4", joints: "uint8x4" },
    vertices: [{ position: [1, 2, 1.5], weights: [1, 0.2, 0.8, 0], joints: [0, 1, 128, 255] }],
  });
  const { position, weights, joints } = seen(array);
  same([position, joints], [[[1, 2, 1.5]], [[0, 1, 128, 255]]]);
  near(weights, [1, 0.2, 0.8, 0], 2 ** -23);
});

test("all 60 formats arrive as floats within half a step", (gl) => {
  same(FORMATS.length, 60);
  const probes = [1, 2, 3, 4].map((size) => probe(gl, `in ${vector("", size)} value;`));
  for (const format of FORMATS) {
    const [{ size, components }, values] = [facts(format), samples(format, 67)];
    const { program, seen } = probes[size - 1];
    const read = seen(new VertexArray(gl, { program, layout: { value: format }, vertices: { value: values } })).value;
    same(read.length, values.length, format);
    values.forEach((value, row) =>
      value.forEach((number, at) => {
        // The shader's float32 adds a rounding or two, and Mesa keeps 23 bits of a 32-bit code.
        const tolerance = components[at].halfStep(number) + (/norm32/.test(format) ? 1 : Math.abs(number)) * 2 ** -22;
        near([read[row]].flat()[at], number, tolerance, `${format}, row ${row}`);
      }),
    );
  }
});

test("all 24 integer formats arrive as integers, exactly", (gl) => {
  const formats = FORMATS.filter((format) => /int(8|16|32)/.test(format));
  same(formats.length, 24);
  for (const format of formats) {
    const values = samples(format, 35);
    const { program, seen } = probe(gl, `in ${vector(format[0] === "u" ? "u" : "i", facts(format).size)} value;`);
    const array = new VertexArray(gl, { program, layout: { value: format }, vertices: { value: values } });
    same(seen(array).value.flat(), values.flat(), format);
  }
});

test("matrices of every shape arrive from a layout, without one, and as constants", (gl) => {
  for (const { format, columns, rows } of MATRICES) {
    const { program, seen } = probe(gl, `in float id; in ${format} m;`);
    const values = [0, 100].map((first) => Array.from({ length: columns * rows }, (_, at) => first + at));
    const nested = (flat) => Array.from({ length: columns }, (_, at) => flat.slice(at * rows, (at + 1) * rows));
    const vertices = values.map((m, id) => ({ id, m }));
    const array = new VertexArray(gl, { program, layout: { id: "float32", m: format }, vertices });
    same(seen(array).m, values, format);
    same(seen(new VertexArray(gl, { program, vertices })).m, values, format);
    same(seen(array.setConstant("m", values[1])).m, [values[1], values[1]], format);
    same(seen(array.setAttributes({ m: nested(values[0]) })).m, [values[0], values[0]], format);
    same(seen(array.setAttributes({ m: values.flat() })).m, values, format);
  }
});

test("a matrix may have columns of a small format", (gl) => {
  const { program, seen } = probe(gl, "in mat3 m;");
  const m = [1, 0, -1, 0, 1, 0, -1, -1, 1];
  same(seen(new VertexArray(gl, { program, layout: { m: { format: "snorm8x3", columns: 3 } }, vertices: [{ m }] })).m, [
    m,
  ]);
});

test("a padded small x3 is bound with size 4, unless the input is a vec4 or there is no padding", (gl) => {
  const bound = (type, layout) => {
    const { program, seen } = probe(gl, `layout(location = 0) in ${type} n;`);
    const array = new VertexArray(gl, { program, layout, vertices: [{ n: [1, 0, -1] }] }).bind();
    return [gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_SIZE), seen(array).n[0]];
  };
  for (const n of ["snorm8x3", "snorm16x3", "float16x3"]) {
    same(bound("vec3", { n }), [4, [1, 0, -1]], n);
    same(bound("vec4", { n }), [3, [1, 0, -1, 1]], n);
    same(bound("vec3", new Layout({ n }, { align: 1 })), [3, [1, 0, -1]], n);
  }
});

test("scale and bias undo a range in the shader", (gl) => {
  const layout = new Layout({ p: { format: "snorm16x2", range: { min: [-10, 100], max: [30, 101] } } });
  const { program, seen } = probe(gl, "in vec2 p;");
  const [read] = seen(new VertexArray(gl, { program, layout, vertices: [{ p: [7, 100.25] }] })).p;
  const [{ scale, bias }] = layout.attributes;
  near(
    read.map((number, at) => number * scale[at] + bias[at]),
    [7, 100.25],
    20 / 65534,
  );
});

test("glsl() links for every format, and its locations need no program", (gl) => {
  const formats = [...FORMATS, ...MATRICES.map(({ format }) => format)];
  for (let first = 0; first < formats.length; first += 3) {
    const own = formats.slice(first, first + 3);
    const layout = new Layout(Object.fromEntries(own.map((format, at) => [`a${at}`, { format, default: 1 }])));
    const { program, seen } = probe(gl, layout.glsl());
    const read = seen(new VertexArray(gl, { layout, vertices: [{}] }));
    same(Object.keys(read).length, own.length);
    for (const values of Object.values(read))
      near(
        values,
        values.flat().map(() => 1),
        2 ** -22,
        own.join(),
      );
    ok(gl.getAttribLocation(program, "a0") === 0 && read.a0.length === 1, "one point came from location 0");
  }
});

test("bindLocations places the attributes in declaration order", (gl) => {
  const layout = new Layout({ z: "float32", m: "mat2", fixed9: { format: "float32", location: 9 }, a: "uint8" });
  const beforeLink = (unlinked) => layout.bindLocations(gl, unlinked);
  const { program, seen } = probe(gl, "in uint a; in float fixed9; in mat2 m; in float z;", { beforeLink });
  same(
    ["z", "m", "fixed9", "a"].map((name) => gl.getAttribLocation(program, name)),
    [0, 1, 9, 3],
  );
  const array = new VertexArray(gl, { layout, vertices: [{ z: 1, m: [2, 3, 4, 5], fixed9: 6, a: 7 }] });
  same(seen(array), { z: [1], m: [[2, 3, 4, 5]], fixed9: [6], a: [7] });
});

test("float16 has the bits of the browser's own Float16Array, which is also a valid column", () => {
  const layout = new Layout({ v: "float16x2" });
  const v = Float32Array.from({ length: 20000 }, (_, at) => Math.sin(at) * 2 ** ((at % 44) - 28));
  const halves = Float16Array.from(v);
  same(layout.pack({ v }), halves.buffer);
  same(layout.pack({ v: halves }), halves.buffer);
  same(layout.pack([{ v: halves.subarray(2, 4) }]), halves.buffer.slice(4, 8));
  same(new Layout({ v: "float32" }).pack({ v: halves }), Float32Array.from(halves).buffer);
});
