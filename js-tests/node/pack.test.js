import { test } from "node:test";
import { Layout, packIndices } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { facts, FORMATS, MATRICES, samples } from "../support/formats.js";

const mesh = new Layout({ position: "float32x3", normal: "snorm8x3", texCoord: "unorm16x2" });
const vertex = { position: [1, 2, 1.5], normal: [1, 0, 0], texCoord: [0.5, 0.25] };
const VERTEX_BYTES = [0, 0, 0x80, 0x3f, 0, 0, 0, 0x40, 0, 0, 0xc0, 0x3f, 0x7f, 0, 0, 0, 0, 0x80, 0, 0x40];

const packOne = (attribute, value) => new Layout({ v: attribute }, { align: 1 }).pack([{ v: value }]);

test("the mesh vertex packs to its 20 bytes", () => {
  same(mesh.pack([vertex]), VERTEX_BYTES);
  same(mesh.attributes[1], {
    name: "normal",
    format: "snorm8x3",
    offset: 12,
    size: 3,
    type: 0x1400,
    normalized: true,
    columns: 1,
  });
});

test("every integer and normalised format stores the documented codes, with zero padding", () => {
  for (const format of FORMATS.filter((name) => !name.startsWith("float"))) {
    const [{ components, bytes }, values] = [facts(format), samples(format, 3000)];
    const layout = new Layout({ v: format });
    const expected = values.flatMap((value) => {
      const word = components.reduceRight(
        (bits, own, at) => (bits << BigInt(own.bits)) | BigInt.asUintN(own.bits, BigInt(own.code(value[at]))),
        0n,
      );
      return Array.from({ length: layout.stride }, (_, at) => Number((word >> BigInt(at * 8)) & 255n));
    });
    same(layout.stride, Math.ceil(bytes / 4) * 4, format);
    same(layout.packInto(new Uint8Array(expected.length), { v: values }), values.length);
    same(layout.pack({ v: values }), expected, format);
  }
});

test("matrices are column-major float32", () => {
  for (const { format, columns, rows } of MATRICES) {
    const flat = [...Array(columns * rows).keys()];
    same(new Float32Array(packOne(format, flat)), flat);
    same(
      new Layout({ m: format }).attributes.map((own) => [own.columns, own.size]),
      [[columns, rows]],
    );
  }
});

test("edge values", () => {
  same(new Uint32Array(packOne("uint32x2", [4294967295, 16777217])), [4294967295, 16777217]);
  same(new Int8Array(packOne("snorm8x4", [0.5, -0.5, 1.0009, -1.0009])), [64, -64, 127, -127]);
  same(new Uint16Array(packOne("float16x4", [2 ** -24, 2049, 2051, -65519])), [1, 0x6800, 0x6802, 0xfbff]);
  same(new Uint16Array(packOne("float16x3", [NaN, Infinity, -0])), [0x7e00, 0x7c00, 0x8000]);
  same(new Float32Array(packOne("float32x2", [NaN, -Infinity])), [NaN, -Infinity]);
  same(new Uint32Array(packOne("uint10-10-10-2", [1, 2, 3])), [1 + (2 << 10) + (3 << 20)]);
});

test("nothing wraps or saturates unless clamp says so", () => {
  const cases = [
    ["uint16", 70000, 65535],
    ["uint8", 1.5, 2],
    ["sint8", -129, -128],
    ["uint32", -1, 0],
    ["unorm8", 1.002, 1],
    ["snorm16", NaN, 0],
    ["uint8", Infinity, 255],
    ["float16", 65520, 65504],
    ["float32", 1e39, 2 ** 128 - 2 ** 104],
  ];
  for (const [format, value, nearest] of cases) {
    // The row lies in the second chunk.
    const v = [...Array(20000).fill(0), value, 0];
    const error = refused(
      () => new Layout({ v: format }).pack({ v }),
      "OUT_OF_RANGE",
      String(value),
      format,
      "clamp: true",
    );
    same([error.attribute, error.row], ["v", 20000]);
    const clamping = new Layout({ v: { format, clamp: true } });
    same(clamping.unpack(clamping.pack({ v })).v[20000], nearest, format);
  }
});

test("bad rows name the attribute, the row and the cause, and the next call works", () => {
  const cases = [
    [undefined, "missing"],
    [null, "missing"],
    [[1, 0], "2 numbers"],
    [[1, 0, 0, 0], "4 numbers"],
    [1, "1 number,"],
    ["1,0,0", "string"],
    [[1, "0", 0], "Number()"],
    [[1, null, 0], "null"],
    [[1n, 0, 0], "BigInt"],
    [{ x: 1, y: 0 }, "2 numbers"],
    [true, "1 number,"],
    [Symbol(), "symbol"],
  ];
  for (const [normal, cause] of cases) {
    const error = refused(() => mesh.pack([vertex, { ...vertex, normal }]), "BAD_DATA", cause);
    same([error.attribute, error.row], ["normal", 1]);
    same(mesh.pack([vertex]), VERTEX_BYTES);
  }
  same(refused(() => mesh.pack([vertex, null]), "BAD_DATA", "row must be an object").row, 1);
});

test("bad columns and bad containers are refused", () => {
  refused(() => mesh.pack({ ...vertex, normal: undefined }), "BAD_DATA", '"normal" is undefined');
  refused(() => mesh.pack({ ...vertex, normal: [1, 0, 0, 0, 1, 0] }), "BAD_DATA", "2 rows", '"position" has 1');
  refused(() => mesh.pack({ ...vertex, normal: [1, 0] }), "BAD_DATA", "{ data, size }");
  refused(() => mesh.pack({ ...vertex, normal: { data: [1, 0, 0], sizes: 3 } }), "BAD_DATA", "sizes");
  for (const data of [
    undefined,
    3,
    "rows",
    new Set([vertex]),
    [vertex].values(),
    Promise.resolve([]),
    new Float32Array(8),
  ]) {
    refused(() => mesh.pack(data), "BAD_DATA", "array of rows");
  }
  same([mesh.pack([]).byteLength, mesh.pack({}).byteLength], [0, 0]);
});

test("packInto writes only its rows, and checks the fit first", () => {
  const whole = new Uint8Array(new SharedArrayBuffer(63)).fill(9);
  const target = new DataView(whole.buffer, 1, 61);
  same(mesh.packInto(target, [vertex], 1), 1);
  const expected = [...Array(21).fill(9), ...VERTEX_BYTES, ...Array(22).fill(9)];
  same(whole, expected);
  refused(() => mesh.packInto(target, [vertex, vertex], 2), "BAD_DATA", "80 bytes", "61");
  refused(() => mesh.packInto(target, [vertex], -1), "BAD_DATA", "firstRow");
  same(whole, expected);
});

test("packInto may overwrite the buffer that a column lies in", () => {
  const shared = Float32Array.from({ length: 60000 }, (_, at) => at);
  const layout = new Layout({ v: "float32" }, { stride: 8 });
  layout.packInto(shared, { v: shared.subarray(0, 30000) });
  same(layout.unpack(shared).v, [...Array(30000).keys()]);
});

test("from, default, range and sumToOne", () => {
  const layout = new Layout({
    p: { format: "float32x2", from: "at" },
    id: { format: "uint8", from: (row, index) => row.base + index },
    color: { format: "uint8x4", default: [1, 2, 3, 4] },
  });
  const rows = [
    { at: [1, 2], base: 10 },
    { at: { x: 3, y: 4 }, base: 20, color: { r: 9, g: 8 } },
  ];
  same(layout.unpack(layout.pack(rows)), { p: [1, 2, 3, 4], id: [10, 21], color: [1, 2, 3, 4, 9, 8, 3, 4] });
  same(layout.unpack(layout.pack({ at: [1, 2], id: [5] })).color, [1, 2, 3, 4]);

  const ranged = { format: "unorm8x2", range: { min: [10, -1], max: [20, 1] } };
  same(packOne(ranged, [20, -1]), [255, 0]);
  refused(() => packOne(ranged, [21, 0]), "OUT_OF_RANGE", "10 to 20");
  const { scale, bias } = new Layout({ v: ranged }).attributes[0];
  same(
    [scale, bias],
    [
      [10, 2],
      [10, -1],
    ],
  );

  same(packOne({ format: "unorm8x4", sumToOne: true }, [2, 2, 0, 3]), [73, 73, 0, 109]);
  near(new Float32Array(packOne({ format: "float32x2", sumToOne: true }, [1, 3])), [0.25, 0.75], 0);
});

test("a typed array of a normalised format's own type holds codes, and any other holds values", () => {
  const colors = new Layout({ v: "unorm8x4" });
  for (const Codes of [Uint8Array, Uint8ClampedArray]) {
    same(colors.pack({ v: new Codes([0, 1, 128, 255]) }), [0, 1, 128, 255]);
    same(colors.pack([{ v: new Codes([0, 1, 128, 255]) }]), [0, 1, 128, 255]);
  }
  same(colors.pack({ v: new Uint16Array([0, 1, 1, 0]) }), [0, 255, 255, 0]);
  same(
    new Layout({ v: { format: "unorm8x4", default: 1 } }).pack({ v: { data: new Uint8Array([1, 2, 3]), size: 3 } }),
    [1, 2, 3, 255],
  );
});

test("packIndices picks its type and keeps restarts", () => {
  const cases = [
    [
      [
        [0, 1, 2],
        [2, 1, 65534],
      ],
      Uint16Array,
      [0, 1, 2, 2, 1, 65534],
    ],
    [[0, -1, 65535], Uint32Array, [0, 4294967295, 65535]],
    [new Uint8Array([1, 255]), Uint16Array, [1, 65535]],
    [new Uint32Array([1, 4294967295]), Uint16Array, [1, 65535]],
    [new Int16Array([255, -1]), Uint16Array, [255, 65535]],
    [[], Uint16Array, []],
  ];
  for (const [given, Type, expected] of cases) {
    ok(packIndices(given) instanceof Type, `${given} becomes a ${Type.name}`);
    same(packIndices(given), expected);
  }
  for (const bad of [-2, 0.5, NaN, 2 ** 32 - 1]) same(refused(() => packIndices([0, bad]), "OUT_OF_RANGE").row, 1);
  for (const bad of [["0"], [[0], 1], [0, [1, 2]], [[0, null]], 7]) refused(() => packIndices(bad), "BAD_DATA");
});

test("packInto with only leaves every other byte as it was", () => {
  const layout = new Layout({ a: "uint8x3", m: "mat2", b: { format: "uint16", from: (row) => row.id } });
  for (const count of [1, 9000]) {
    const rows = (shift) =>
      Array.from({ length: count }, (_, at) => ({ a: [shift, 2, 3], m: [at, shift, 0, 1], id: shift }));
    const target = layout.pack([...rows(1), ...rows(1)]);
    const changed = rows(7).map(({ m, id }) => ({ m, id }));
    same(layout.packInto(target, changed, count, { only: ["b", "m"] }), count);
    same(target, layout.pack([...rows(1), ...changed.map((row) => ({ ...row, a: [1, 2, 3] }))]));
  }
  for (const only of [["c"], [], "a", [1]])
    refused(() => layout.packInto(new ArrayBuffer(24), [], 0, { only }), "BAD_DATA");
});
