import { test } from "node:test";
import vm from "node:vm";
import fc from "fast-check";
import { Layout, packIndices } from "vertexpack";
import { ok, refused, same, thrownBy } from "../support/assert.js";
import { facts, FORMATS, samples, seeded } from "../support/formats.js";

const named = (keys) => (value) => Object.fromEntries(value.map((number, at) => [keys[at], number]));
const asRows = (shape) => (values) => values.map((value) => ({ v: shape(value), other: "ignored" }));

class Vertex {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get v() {
    return this.#value;
  }
}

function inside(Backing, values, options) {
  const view = new Float64Array(new Backing(values.flat().length * 8 + 16, options), 8, values.flat().length);
  view.set(values.flat());
  return view;
}

/** Float64 values cannot be an encoded column, so these are float32, at an odd offset and stride. */
function interleaved(values, size) {
  const stride = size * 4 + 3;
  const data = Buffer.alloc(1 + values.length * stride);
  values.forEach((value, row) => value.forEach((number, at) => data.writeFloatLE(number, 1 + row * stride + at * 4)));
  return { data, format: size > 1 ? `float32x${size}` : "float32", offset: 1, stride };
}

const FORMS = {
  "typed rows": asRows((value) => Float64Array.from(value)),
  "xyzw rows": asRows(named("xyzw")),
  "rgba rows": asRows(named("rgba")),
  "frozen rows": (values) => Object.freeze(values.map((value) => Object.freeze({ v: Object.freeze([...value]) }))),
  "class rows": (values) => values.map((value) => new Vertex(value)),
  "rows of another realm": (values) => vm.runInNewContext("values.map((value) => ({ v: [...value] }))", { values }),
  "flat array": (values) => ({ v: values.flat() }),
  "array of values": (values) => ({ v: values }),
  "array of objects": (values) => ({ v: values.map(named("xyzw")) }),
  sized: (values, size) => ({ v: { data: values.flat(), size } }),
  view: (values) => ({ v: inside(ArrayBuffer, values) }),
  shared: (values) => ({ v: inside(SharedArrayBuffer, values) }),
  resizable: (values) => ({ v: inside(ArrayBuffer, values, { maxByteLength: 1 << 20 }) }),
  "typed array of another realm": (values) =>
    vm.runInNewContext("({ v: Float64Array.from(values.flat()) })", { values }),
};

const FLOAT32_FORMS = {
  Float32Array: (values) => ({ v: Float32Array.from(values.flat()) }),
  "Float32Array rows": asRows((value) => Float32Array.from(value)),
  encoded: (values, size) => ({ v: interleaved(values, size) }),
};

test("the same numbers give the same bytes in every form", () => {
  const counts = fc.oneof({ weight: 12, arbitrary: fc.nat(40) }, fc.constantFrom(2047, 2049, 8200));
  const options = fc.constantFrom("plain", "clamp", "default", "range", "sumToOne");
  const property = fc.property(
    fc.constantFrom(...FORMATS),
    counts,
    options,
    fc.nat(),
    (format, count, option, seed) => {
      const { size, kind, isPacked } = facts(format);
      const extra = {
        clamp: { clamp: true },
        default: { default: 1 },
        range: kind.endsWith("norm") && { range: { min: -3, max: 7 } },
        sumToOne: kind === "unorm" && !isPacked && { sumToOne: true, clamp: true },
      };
      const layout = new Layout({ v: { format, ...extra[option] } });
      // A range is applied in float64, so with one the forms agree on numbers that they all hold.
      const held = (value) => (option === "range" && extra.range ? value.map(Math.fround) : value);
      const values = samples(format, count, seeded(seed)).map(held);
      const expected = Buffer.from(layout.pack(values.map((v) => ({ v }))));
      // Only the 32-bit integer and normalised formats keep more than float32 does.
      const forms = /(int|norm)32/.test(format) ? FORMS : { ...FORMS, ...FLOAT32_FORMS };
      for (const [name, form] of Object.entries(forms))
        ok(expected.equals(Buffer.from(layout.pack(form(values, size)))), `${name} agrees`);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("narrower columns, matrix columns and three values for 10-10-10-2 are filled alike", () => {
  const layout = new Layout({ n: "snorm10-10-10-2", m: { format: "mat2", default: [1, 0, 0, 1] } });
  const expected = layout.pack(Array(4).fill({ n: [0, 1, -1, 0], m: [5, 6, 0, 1] }));
  same(layout.pack(Array(4).fill({ n: [0, 1, -1], m: [[5, 6]] })), expected);
  same(
    layout.pack({
      n: new Float32Array(Array(4).fill([0, 1, -1]).flat()),
      m: { data: Array(4).fill([5, 6]).flat(), size: 2 },
    }),
    expected,
  );
});

test("encoded columns are copied, or converted to another format", () => {
  const halves = { data: new Uint16Array([0x3c00, 0x3800]), format: "float16x2" };
  same(new Uint16Array(new Layout({ v: "float16x2" }).pack({ v: halves })), halves.data);
  same(new Layout({ v: "unorm8x2" }).pack({ v: halves }), [255, 128, 0, 0]);
  const source = new Layout({ a: "uint8", v: "snorm10-10-10-2" });
  const v = {
    data: source.pack({ a: [0, 0], v: [1, 0, -1, 1, 0, 1, 0, -1] }),
    format: "snorm10-10-10-2",
    offset: 4,
    stride: 8,
  };
  same(new Float32Array(new Layout({ v: "float32x4" }).pack({ v })), [1, 0, -1, 1, 0, 1, 0, -1]);
});

test("integer typed arrays and Node's Buffer hold values", () => {
  for (const v of [
    Buffer.from([9, 1, 2]).subarray(1),
    new Int8Array([1, 2]),
    new Uint16Array([1, 2]),
    new Int32Array([1, 2]),
  ]) {
    for (const format of [v.BYTES_PER_ELEMENT === 2 ? "float32" : "float16", "uint8", "sint16", "uint32"]) {
      const layout = new Layout({ v: format });
      same(layout.unpack(layout.pack({ v })).v, [1, 2]);
    }
  }
  refused(() => new Layout({ v: "uint8" }).pack({ v: new Int8Array([-1]) }), "OUT_OF_RANGE");
});

test("a detached buffer or a BigInt array is a clear error", () => {
  const layout = new Layout({ v: { format: "float32", default: 0 } });
  const v = new Float32Array(4);
  const view = new DataView(v.buffer);
  structuredClone(v.buffer, { transfer: [v.buffer] });
  const uses = [
    () => layout.pack({ v }),
    () => layout.pack([{ v }]),
    () => layout.unpack(v.buffer),
    () => layout.packInto(view, []),
    () => packIndices(v),
  ];
  for (const use of uses) refused(use, "BAD_DATA", "detached");
  for (const data of [{ v: new BigInt64Array(1) }, [{ v: new BigUint64Array(1) }]])
    refused(() => layout.pack(data), "BAD_DATA", "Big");
});

test("getters may throw, call the library, grow its memory or take the data away", () => {
  const layout = new Layout({ a: "uint16", v: "uint16" });
  // Two chunks.
  const a = Uint16Array.from({ length: 10000 }, (_, at) => at);
  const withGetter = (get) => ({ a, v: Object.defineProperty([...a], 4000, { get }) });
  const expected = layout.pack({ a, v: a });
  const reenter = () => {
    for (let count = 0; count < 3000; count++) new Layout({ ["x".repeat(200)]: "uint8" });
    return layout.unpack(layout.pack(Array(5000).fill({ a: 1, v: 4000 }))).v[7];
  };
  same(layout.pack(withGetter(reenter)), expected);

  const own = { mine: true };
  ok(
    thrownBy(() =>
      layout.pack(
        withGetter(() => {
          throw own;
        }),
      ),
    ) === own,
    "the exception is the caller's",
  );
  const endless = withGetter(() => layout.pack(endless));
  refused(() => layout.pack(endless), "LIMIT", "nested");
  const target = new ArrayBuffer(80000, { maxByteLength: 80000 });
  refused(
    () =>
      layout.packInto(
        target,
        withGetter(() => (target.resize(8), 0)),
      ),
    "BAD_DATA",
    "shrunk",
  );
  same(layout.pack({ a, v: a }), expected);
});

test("each getter and from function runs once for each row", () => {
  let reads = 0;
  const layout = new Layout({ v: "uint8x2", w: { format: "uint8", from: () => (reads++, 0) } });
  layout.pack(
    Array(9000).fill({
      get v() {
        return (reads++, { x: 0, y: 0 });
      },
    }),
  );
  same(reads, 18000);
});

test("a stated size makes an Int32Array values, even for a format whose words it could hold", () => {
  const layout = new Layout({ n: "snorm10-10-10" });
  const data = Int32Array.of(1, 0, -1, 0, 1, 0);
  same(layout.unpack(layout.pack({ n: { data, size: 3 } })).n, data);
  same(layout.pack({ n: data }).byteLength, 6 * layout.stride, "without a size, each is a word");
  refused(() => layout.pack({ n: { data, size: 2 } }), "BAD_DATA", "2 numbers");
});
