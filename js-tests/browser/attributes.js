import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { probe, rawBuffer } from "../support/gl.js";
import { test } from "../support/suite.js";

const floats = (...numbers) => new Float32Array(numbers);

test("two arrays with different constants at one location give A, B, A", (gl) => {
  const { program, seen } = probe(gl, "in float id; in vec4 color;");
  const [a, b] = [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ].map((color) => new VertexArray(gl, { program, vertices: [{ id: 0 }], attributes: { color } }));
  same(
    [a, b, a].map((array) => seen(array).color[0]),
    [
      [1, 2, 3, 4],
      [5, 6, 7, 8],
      [1, 2, 3, 4],
    ],
  );
});

test("float, int and uint constants work at any location, 0 included", (gl) => {
  const cases = { vec3: [0.5, -2, 3], ivec2: [-2147483648, 7], uvec4: [4294967295, 16777217, 0, 1] };
  for (const [type, value] of Object.entries(cases)) {
    for (const location of [0, 1, 15]) {
      const { program, seen } = probe(gl, `layout(location = ${location}) in ${type} value;`);
      same(seen(new VertexArray(gl, { program }).setConstant("value", value), { count: 2 }).value, [value, value]);
    }
  }
});

test("without strict, inputs that nothing feeds read (0, 0, 0, 1) in their own type", (gl) => {
  const { program, seen } = probe(gl, "in float id; in ivec4 i; in uvec4 u; in vec4 f;");
  for (let location = 0; location < 4; location++) gl.vertexAttribI4i(location, 9, 9, 9, 9);
  const array = new VertexArray(gl, { program, vertices: [{ id: 5 }], strict: false });
  same(seen(array), { id: [5], i: [[0, 0, 0, 1]], u: [[0, 0, 0, 1]], f: [[0, 0, 0, 1]] });
});

test("a colour that the compiler dropped and gl_VertexID cause no error and no warning", (gl) => {
  const { program, seen } = probe(gl, "in float id;", { unread: "in vec4 color; in vec3 normal;" });
  const layout = { id: "float32", normal: "snorm8x3" };
  const vertices = [{ id: 3, normal: [0, 0, 1] }];
  same(
    seen(new VertexArray(gl, { program, layout, vertices, attributes: { color: [1, 0, 0, 1] }, strict: true })).id,
    [3],
  );
});

test("a misspelt name is refused, naming both", (gl) => {
  const { program, seen } = probe(gl, "in float id; in vec3 position;");
  const vertices = [{ id: 1, postion: [1, 2, 3], shade: 4 }];
  for (const layout of [undefined, { id: "float32", shade: "float32", postion: "float32x3" }]) {
    const array = new VertexArray(gl, { program, layout, vertices });
    same(refused(() => seen(array), "MISSING_ATTRIBUTE", '"postion"').attribute, "position");
  }
});

test("rows of 2 numbers into a vec4, with no layout, read z = 0 and w = 1", (gl) => {
  const { program, seen } = probe(gl, "in vec4 p;");
  const expected = [
    [1, 2, 0, 1],
    [3, 4, 0, 1],
    [5, 6, 0, 1],
  ];
  const p = expected.map(([x, y]) => [x, y]);
  for (const vertices of [p.map((own) => ({ p: own })), { p }, { p: { data: p.flat(), size: 2 } }]) {
    const array = new VertexArray(gl, { program, vertices });
    same([seen(array).p, array.getDrawParams().vertexCount], [expected, 3]);
  }
});

test("signed bytes go into a vec3, and a uint8 id into a uint", (gl) => {
  const { program, seen } = probe(gl, "in vec3 p; in uint id;");
  const columns = { p: new Int8Array([-1, 2, -3, 4, -5, 6]), id: new Uint8Array([7, 255]) };
  const buffers = { p: new VertexBuffer(gl, { data: columns.p }), id: new VertexBuffer(gl, { data: columns.id }) };
  const ways = [
    { layout: { p: "sint8x3", id: "uint8" }, vertices: columns },
    { vertices: { id: columns.id }, attributes: { p: { data: columns.p, format: "sint8x3" } } },
    { attributes: buffers },
  ];
  for (const props of ways)
    same(seen(new VertexArray(gl, { program, ...props })), {
      p: [
        [-1, 2, -3],
        [4, -5, 6],
      ],
      id: [7, 255],
    });
});

test("a format of the wrong type names the input, both types and the fix", (gl) => {
  const { program } = probe(gl, "in uvec4 joints;");
  for (const joints of ["float32x4", "unorm8x4", "sint8x4", "uint10-10-10-2"]) {
    const make = () => new VertexArray(gl, { program, layout: { joints }, vertices: [] });
    same(refused(make, "TYPE_MISMATCH", "uvec4", joints, "Use a uint8").attribute, "joints");
  }
  refused(() => new VertexArray(gl, { program }).setConstant("joints", [1.5, 0]), "OUT_OF_RANGE", "joints", "1.5");
});

test("every value form of setAttributes", (gl) => {
  const { program, seen } = probe(gl, "in vec2 v;");
  const data = floats(1, 2, 3, 4);
  const [own, raw] = [new VertexBuffer(gl, { data }), rawBuffer(gl, data)];
  const forms = [
    [own, [1, 2, 3, 4]],
    [raw, [1, 2, 3, 4]],
    [
      [raw, { size: 1, offset: 8 }],
      [3, 0, 4, 0],
    ],
    [{ buffer: own, format: "float32", stride: 8 }, [1, 0, 3, 0]],
    [new VertexBuffer(gl, { layout: { w: "uint8", v: "sint16x2" }, data: { w: [0, 0], v: data } }), [1, 2, 3, 4]],
    [7, [7, 0, 7, 0]],
    [
      [7, 8],
      [7, 8, 7, 8],
    ],
    [{ x: 7, y: 8 }, [7, 8, 7, 8]],
    [
      [5, 6, 7, 8],
      [5, 6, 7, 8],
    ],
    [
      [
        [5, 6],
        [7, 8],
      ],
      [5, 6, 7, 8],
    ],
    [{ data: [5, 6], size: 1 }, [5, 0, 6, 0]],
    [{ data: [1, 0, 0, 1], format: "unorm8x2" }, [1, 0, 0, 1]],
    [{ data: [5, 6], divisor: 1 }, [5, 6, 5, 6]],
  ];
  const array = new VertexArray(gl, { program, strict: false });
  forms.forEach(([v, expected], index) =>
    same(seen(array.setAttributes({ v }), { count: 2 }).v.flat(), expected, `form ${index}`),
  );
  same(seen(array.setAttributes({ v: null }), { count: 1 }).v, [[0, 0]]);
});

test("an input goes from buffer to constant and back, and the buffer is really detached", (gl) => {
  const { program, seen } = probe(gl, "in float id; layout(location = 3) in float v;");
  const buffer = new VertexBuffer(gl, { data: floats(1, 2) });
  const array = new VertexArray(gl, { program, vertices: { id: [0, 0] }, attributes: { v: buffer } });
  same(seen(array).v, [1, 2]);
  same(seen(array.setConstant("v", 9)).v, [9, 9]);
  gl.bindVertexArray(array.handle);
  ok(!gl.getVertexAttrib(3, gl.VERTEX_ATTRIB_ARRAY_ENABLED), "the array is disabled");
  ok(gl.getVertexAttrib(3, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) === null, "no buffer is attached");
  same(seen(array.setBuffer("v", buffer)).v, [1, 2]);
});

test("a location bound with divisor 1, then with none, advances per vertex", (gl) => {
  const { program, seen } = probe(gl, "in float v;");
  const buffer = new VertexBuffer(gl, { data: floats(1, 2) });
  const array = new VertexArray(gl, { program });
  same(seen(array.setBuffer("v", buffer, { divisor: 1 }), { count: 2 }).v, [1, 1, 2, 2]);
  same(seen(array.setBuffer("v", buffer)).v, [1, 2]);
});

test("later wins: the shader, then the buffer's accessor, then the call's", (gl) => {
  const { program, seen } = probe(gl, "in vec2 v;");
  const data = new Uint8Array([0, 51, 102, 255]);
  const read = (accessor, call) =>
    seen(new VertexArray(gl, { program }).setBuffer("v", new VertexBuffer(gl, { data, accessor }), call)).v;
  same(read(), [
    [0, 51],
    [102, 255],
  ]);
  near(
    read({ size: 1, normalized: true, offset: 2 }),
    [
      [0.4, 0],
      [1, 0],
    ],
    1e-6,
  );
  same(read({ size: 1, normalized: true, offset: 2 }, { normalized: false, offset: 3 }), [[255, 0]]);
});

test("locations work without a program, and constants take their type from what was given", (gl) => {
  const inputs = ["vec2 f", "uvec2 u", "int i", "uint c", "vec2 n"].map(
    (input, at) => `layout(location = ${at}) in ${input};`,
  );
  const array = new VertexArray(gl, { attributes: { 0: { data: [1, 2], size: 2 } } })
    .setBuffer(1, rawBuffer(gl, new Uint16Array([3, 4])), { size: 2, type: gl.UNSIGNED_SHORT, integer: true })
    .setConstant(2, new Int32Array([-5]))
    .setConstant(3, 6, { format: "uint32" })
    .setConstant(4, new Uint8Array([255, 0]), { normalized: true });
  same(probe(gl, inputs.join("")).seen(array), { f: [[1, 2]], u: [[3, 4]], i: [-5], c: [6], n: [[1, 0]] });
});

test("a name with nothing to place it fails at the draw, and works once there is a program", (gl) => {
  const { program, seen } = probe(gl, "in vec2 p; in uint id; in float k;");
  const [vertices, id] = [
    [{ p: [1, 2] }, { p: [3, 4] }],
    [5, 6],
  ];
  const array = new VertexArray(gl, { vertices, attributes: { id, k: 7 } });
  vertices[0].p[0] = id[0] = 99;
  refused(() => seen(array), "UNKNOWN_ATTRIBUTE", "setProgram");
  refused(() => array.bind(), "UNKNOWN_ATTRIBUTE");
  same(seen(array.setProgram(program)), {
    p: [
      [1, 2],
      [3, 4],
    ],
    id: [5, 6],
    k: [7, 7],
  });
});

test("name__LOCATION_n sets one column of a matrix", (gl) => {
  const { program, seen } = probe(gl, "in mat2 m;");
  const attributes = { m__LOCATION_0: new VertexBuffer(gl, { data: floats(1, 2, 3, 4) }), m__LOCATION_1: [8, 9] };
  const array = new VertexArray(gl, { program, attributes });
  same(seen(array).m, [
    [1, 2, 8, 9],
    [3, 4, 8, 9],
  ]);
  same(seen(array.setBuffer("m", attributes.m__LOCATION_0)).m, [[1, 2, 3, 4]]);
  refused(() => array.setConstant("m__LOCATION_2", [0, 0]), "BAD_BINDING", "2 columns");
});

test("a failed call changes nothing, even where its first keys were good", (gl) => {
  const { program, seen } = probe(gl, "in float a; in uint b;");
  const array = new VertexArray(gl, {
    program,
    layout: { a: "float32" },
    vertices: { a: [1, 2] },
    attributes: { b: 3 },
  });
  const before = array.describe();
  refused(() => array.setAttributes({ a: 5, b: [1, 2, -1] }), "OUT_OF_RANGE", '"b"', "row 2");
  refused(() => array.setVertices([{ a: 7 }, { a: "8" }]), "BAD_DATA", "row 1");
  refused(() => array.initialize({ program, vertexes: [] }), "BAD_DATA", "vertexes", "vertices");
  refused(() => array.setBuffer("a", array.vertices, { offset: 2 }), "BAD_ACCESSOR", "multiples of 4");
  refused(() => array.setBuffer("a", array.vertices, { stride: 256 }), "LIMIT", "255");
  refused(() => array.setConstant(gl.getParameter(gl.MAX_VERTEX_ATTRIBS), 1), "LIMIT");
  same([array.describe(), seen(array)], [before, { a: [1, 2], b: [3, 3] }]);
});

test("more locations than the context has is a LIMIT", (gl) => {
  const count = gl.getParameter(gl.MAX_VERTEX_ATTRIBS) + 1;
  const layout = new Layout(Object.fromEntries(Array.from({ length: count }, (_, at) => [`a${at}`, "uint8"])));
  refused(() => new VertexArray(gl, { layout }).bind(), "LIMIT", `a${count - 1}`);
});

test("describe() tells each source apart", (gl) => {
  const { program } = probe(
    gl,
    ["vec3 p", "uint k", "vec2 unfed"].map((input, at) => `layout(location = ${at}) in ${input};`).join(""),
  );
  const layout = { spare: "uint8", p: "snorm8x3" };
  const array = new VertexArray(gl, { program, layout, vertices: [{ spare: 1, p: [0, 0, 1] }], attributes: { k: 4 } });
  const none = { format: null, stride: null, offset: null, divisor: null, count: null, value: null };
  const stored = { stride: 8, divisor: 0, count: 1, value: null };
  same(array.describe(), [
    { ...stored, location: 0, name: "p", shaderType: "vec3", source: "buffer", format: "snorm8x3", offset: 4 },
    { ...none, location: 1, name: "k", shaderType: "uint", source: "constant", value: [4, 0, 0, 1] },
    { ...none, location: 2, name: "unfed", shaderType: "vec2", source: "default", value: [0, 0, 0, 1] },
    { ...stored, location: null, name: "spare", shaderType: null, source: "unused", format: "uint8", offset: 0 },
  ]);
});
