// `decode_NAME()` gives back what was supplied.
import { BoxGeometry } from "three";
import { Layout, VertexArray } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { directions } from "../support/directions.js";
import { facts, FORMATS, MATRICES, samples, seeded } from "../support/formats.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

function decoded(gl, layout, data, decode) {
  const { program, seen } = probe(gl, layout.glsl({ decode }), { decodes: true });
  gl.useProgram(program);
  for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
    const { name, type } = gl.getActiveUniform(program, index);
    const [location, values] = [gl.getUniformLocation(program, name), layout.uniforms[name]];
    if (type === gl.FLOAT_MAT2x3) gl.uniformMatrix2x3fv(location, false, values);
    else gl[`uniform${values.length}fv`](location, values);
  }
  return seen(new VertexArray(gl, { program, layout, vertices: data }));
}

/** `wanted` is what the shader should get for each value, within `bound` and float32's own rounding. */
function expectDecoded(gl, layout, columns, bounds, wanted = columns) {
  for (const decode of ["constants", "uniforms"]) {
    const read = decoded(gl, layout, columns, decode);
    for (const { name, format } of layout.attributes) {
      const largest = Math.max(1, ...wanted[name].flat().map(Math.abs));
      near(read[name], wanted[name], bounds[name] + largest * 2 ** -21, `${format}, ${decode}`);
    }
  }
}

/** Several attributes a program, since linking is what takes the time. */
function inGroups(gl, cases, size = 6) {
  for (let first = 0; first < cases.length; first += size) {
    const part = (key) =>
      Object.fromEntries(cases.slice(first, first + size).map((own, at) => [`a${at}`, own[key] ?? own.values]));
    expectDecoded(gl, new Layout(part("attribute")), part("values"), part("bound"), part("wanted"));
  }
}

const ALL_FORMATS = [...FORMATS, "snorm10-10-10", "unorm10-10-10"];

function stepOf(format, values) {
  const { components } = facts(format);
  return Math.max(...values.flatMap((value) => value.map((number, at) => components[at].halfStep(number))));
}

test("every format, plain and with a range", (gl) => {
  const plain = ALL_FORMATS.map((format) => {
    const values = samples(format, 9).slice(2);
    return { attribute: format, values, bound: stepOf(format, values) };
  });
  const ranged = plain
    .filter(({ attribute }) => attribute.includes("norm"))
    .map(({ attribute: format, values, bound }) => ({
      attribute: { format, range: { min: -300, max: 500 } },
      values: values.map((value) =>
        value.map((number) => (format[0] === "s" ? number * 400 + 100 : number * 800 - 300)),
      ),
      bound: (bound + 2 ** -22) * 800,
    }));
  inGroups(gl, [...plain, ...ranged]);
});

test("matrices, weights, defaults, directions and tangents", (gl) => {
  const octahedral = (format, values, bound) => ({ attribute: { format, encoding: "octahedral" }, values, bound });
  const normals = directions(120);
  const tangents = normals.map((normal, row) => [...normal, row % 3 ? 1 : -1]);
  const each = (value) => normals.map(() => value);
  inGroups(gl, [
    octahedral("snorm8x2", normals, 0.017),
    octahedral("snorm16x2", normals, 7e-5),
    octahedral("snorm32x2", normals, 1e-6),
    octahedral("snorm8x3", tangents, 0.017),
    octahedral("snorm16x3", tangents, 7e-5),
    octahedral("snorm10-10-10", tangents, 0.0042),
    {
      attribute: { format: "unorm8x3", columns: 2, range: { min: -1, max: 9 } },
      values: each([1, 2, 3, 4, 5, 9]),
      bound: 0.02,
    },
    {
      attribute: { format: "unorm8x4", columns: 2, sumToOne: true },
      values: each(Array(8).fill(3)),
      wanted: each(Array(8).fill(0.125)),
      bound: 0.004,
    },
    { attribute: { format: "uint8x2", integer: false, default: 7 }, values: each([1]), wanted: each([1, 7]), bound: 0 },
    { attribute: { format: "unorm8", clamp: true }, values: each([4]), wanted: each([1]), bound: 0 },
  ]);
  const matrices = MATRICES.map(({ format, columns, rows }) => ({
    attribute: format,
    values: [[...Array(columns * rows).keys()]],
    bound: 0,
  }));
  inGroups(gl, matrices, 3);
});

test("whatever fit picks, over a sweep of bounds", (gl) => {
  const [random, normal, picked] = [seeded(3), directions(60), new Set()];
  const rows = (width, from, to) =>
    normal.map(() => Array.from({ length: width }, () => from + random() * (to - from)));
  const data = {
    position: rows(3, -40, 90),
    normal,
    tangent: normal.map((own) => [...own, -1]),
    color: rows(3, 0, 1),
    uv: rows(2, -1, 1),
  };
  for (const error of [0.5, 0.1, 0.02, 0.004, 0.001, 3e-4, 5e-5, 1e-5]) {
    const direction = { error, direction: true };
    const layout = Layout.fit(data, {
      position: { error, remap: true },
      normal: direction,
      tangent: direction,
      color: error,
      uv: error,
    });
    for (const { format, encoding } of layout.attributes) picked.add(format + encoding);
    expectDecoded(gl, layout, data, Object.fromEntries(Object.keys(data).map((name) => [name, error])));
  }
  ok(picked.size >= 10, `${[...picked]} are many`);
});

test("meshes that differ only in their ranges share one text, and a name that a decoder needs is refused", () => {
  const [a, b] = [1, 50].map((max) => new Layout({ p: { format: "unorm8x2", range: { min: 0, max } }, q: "uint8" }));
  same(a.glsl({ decode: "uniforms" }), b.glsl({ decode: "uniforms" }));
  same(b.uniforms, { p_scale: [50, 50], p_bias: [0, 0] });
  ok(!a.glsl({ decode: "none" }).includes("decode"), "bare inputs have no function");
  refused(() => new Layout({ p: "uint8", decode_p: "uint8" }).glsl({ decode: "constants" }), "BAD_LAYOUT", "decode_p");
});

test("three numbers that fit packs into a word reach a vec4 with w = 1", (gl) => {
  const { program, seen } = probe(gl, "in vec4 position; in vec4 color;");
  const vertices = {
    position: [
      [-0.5, -0.5, 0],
      [0.5, 0.3, 0],
    ],
    color: [
      [0.1, 0.2, 0.3],
      [1, 1, 0.7],
    ],
  };
  const layout = Layout.fit(vertices, { position: 0.001, color: 0.0005 });
  same(layout.stride, 8);
  const read = seen(new VertexArray(gl, { program, layout, vertices }));
  for (const name in vertices)
    near(
      read[name],
      vertices[name].map((value) => [...value, 1]),
      0.001,
    );
});

test("a three.js geometry goes to its smallest vertices in five lines", (gl) => {
  const geometry = new BoxGeometry(3, 4, 5).toNonIndexed();
  const data = geometry.attributes;
  const layout = Layout.fit(data, { position: { error: 1e-3, remap: true }, normal: { error: 1e-3, direction: true } });
  const { program, seen } = probe(gl, layout.glsl({ decode: "constants" }), { decodes: true });
  const array = new VertexArray(gl, { program, layout, ...layout.weld(data, geometry.index?.array) });
  const indices = array.elements.read();
  const { position } = seen(array.setElementBuffer(null));
  same([position.length, indices.length], [24, 36]);
  near(
    [...indices].map((index) => position[index]),
    data.position.array,
    1e-3,
  );
});
