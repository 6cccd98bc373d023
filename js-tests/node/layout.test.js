import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { facts, FORMATS } from "../support/formats.js";
import { takeWarnings, warnedOnce } from "../support/warnings.js";

const places = (layout) => [...layout.attributes.map(({ offset }) => offset), layout.stride];

test("offsets and stride follow align, offset and stride", () => {
  const spec = { a: "uint8", b: "snorm16x3", c: "float32" };
  same(places(new Layout(spec)), [0, 4, 12, 16]);
  same(places(new Layout(spec, { align: 1 })), [0, 2, 8, 12]);
  same(places(new Layout(spec, { stride: 32 })), [0, 4, 12, 32]);
  const existing = new Layout(
    { a: { format: "uint8", offset: 5 }, b: { format: "uint16", offset: 2 } },
    { align: 1, stride: 8 },
  );
  const target = new Uint8Array(8).fill(9);
  existing.packInto(target, [{ a: 1, b: 2 }]);
  same(target, [0, 0, 2, 0, 0, 1, 0, 0]);
});

test("a bad layout says what is allowed", () => {
  const cases = [
    [{ a: "float3" }, "snorm8x3"],
    [{ a: { format: "uint8", clmap: true } }, "clamp"],
    [{ a: {} }, "no format"],
    [{ a: { format: "float32", offset: 2 } }, "multiple of 4"],
    [{ a: "float32x2", b: { format: "uint8", offset: 4 } }, 'same bytes as "a"'],
    [{ a: { format: "float32", range: { min: 0, max: 1 } } }, "unorm or snorm"],
    [{ a: { format: "unorm8", default: 2 } }, "default"],
    [{ a: { format: "float32x2", columns: 5 } }, "2 to 4"],
    [{ a: { format: "uint8x4", sumToOne: true } }, "unorm8x4"],
  ];
  for (const [spec, word] of cases)
    same(refused(() => new Layout(spec), "BAD_LAYOUT", word).attribute, Object.keys(spec).at(-1));
  refused(() => new Layout({}), "BAD_LAYOUT");
  refused(() => new Layout({ a: "uint8" }, { strid: 4 }), "BAD_LAYOUT", "stride");
  refused(() => new Layout({ a: "mat4", b: "mat4", c: "mat4", d: "mat4" }), "LIMIT", "255");
});

test("names may be anything, and survive every round trip", () => {
  const names = ["__proto__", "constructor", "toString", "größe 🙂 100%"];
  const record = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const layout = Layout.fromJSON(JSON.stringify(new Layout(record("uint8"))));
  same(layout.unpack(layout.pack([record(7)])), record([7]));
  same(Layout.fit(record([7])).measure(record([7])), record(0));
  for (const name of names)
    refused(() => new Layout(Object.fromEntries([[name, "uint8"]])).pack([{}]), "BAD_DATA", "missing", name);
});

test("glsl() declares each input, and refuses a name that GLSL would not take", () => {
  const layout = new Layout({ m: "mat3x2", id: "uint16", n: { format: "sint8x3", integer: false } });
  same(layout.glsl({ firstLocation: 2, decode: "none" }).split("\n"), [
    "layout(location = 2) in highp mat3x2 m;",
    "layout(location = 5) in highp uint id;",
    "layout(location = 6) in highp vec3 n;",
  ]);
  for (const name of ["a b", "1a", "a;//", "gl_Position", "a__b", "float", "uvec3", "sampler2D", "é"]) {
    same(refused(() => new Layout({ [name]: "uint8" }).glsl(), "BAD_LAYOUT").attribute, name);
  }
});

test("toWebGPU gives only formats that WebGPU has, aligned by its rules", () => {
  const typings = readFileSync(new URL("../../node_modules/@webgpu/types/dist/index.d.ts", import.meta.url), "utf8");
  const known = /type GPUVertexFormat =([^;]+);/.exec(typings)[1];
  for (const format of FORMATS) {
    const layout = new Layout({ first: "uint8", v: format });
    if (/norm32|int10/.test(format) || (format.endsWith("-2") && !known.includes(`"${format}"`))) {
      refused(() => layout.toWebGPU(), "BAD_LAYOUT", "WebGPU", format);
      continue;
    }
    const { arrayStride, attributes } = layout.toWebGPU();
    const { format: given, offset } = attributes[1];
    ok(known.includes(`"${given}"`), `${given} is a GPUVertexFormat`);
    ok(arrayStride % 4 === 0 && offset % 4 === 0 && offset + facts(given).bytes <= arrayStride, `${given} is aligned`);
  }
  const attributes = [0, 1].map((column) => ({ format: "float32x2", offset: column * 8, shaderLocation: 3 + column }));
  same(new Layout({ m: "mat2" }).toWebGPU({ stepMode: "instance", firstLocation: 3 }), {
    arrayStride: 16,
    stepMode: "instance",
    attributes,
  });
  refused(() => new Layout({ a: "uint8x3" }, { align: 1 }).toWebGPU(), "BAD_LAYOUT", "multiple of 4");
  refused(() => new Layout({ a: "uint8", b: "uint8x2" }, { align: 1, stride: 4 }).toWebGPU(), "BAD_LAYOUT", "offsets");
  refused(
    () => new Layout({ a: { format: "uint8", integer: false } }).toWebGPU(),
    "BAD_LAYOUT",
    "integers read as floats",
  );
});

// A fixture is never changed: it stands for what users stored with an earlier release.
const fixtures = new URL("../fixtures/", import.meta.url);
for (const name of readdirSync(fixtures).flatMap((file) => /^(.*)\.bin$/.exec(file)?.[1] ?? [])) {
  test(`the stored fixture ${name} opens whole`, () => {
    const read = (suffix) => readFileSync(new URL(name + suffix, fixtures));
    const [stored, data] = [".layout.json", ".data.json"].map((suffix) => JSON.parse(read(suffix)));
    const layout = Layout.fromJSON(stored);
    same(layout.toJSON().attributes, stored.attributes);
    same(layout.pack(data.rows), read(".bin"));
    const unpacked = layout.unpack(read(".bin"));
    for (const { name: key } of stored.attributes) near(unpacked[key], data.unpacked[key], 0, key);
  });
}

test("a stored layout from a newer release says so", () => {
  const stored = new Layout({ a: "uint8" }).toJSON();
  same(stored, { version: 1, stride: 4, align: 4, attributes: [{ name: "a", format: "uint8", offset: 0 }] });
  refused(() => Layout.fromJSON({ ...stored, version: 4, novelty: true }), "BAD_LAYOUT", "upgrade vertexpack");
  refused(() => Layout.fromJSON({ a: "uint8" }), "BAD_LAYOUT", "new Layout()");
  refused(() => Layout.fromJSON("{"), "BAD_LAYOUT", "not JSON");
});

test("a name loses a leading underscore in its decoder and its uniforms", () => {
  const layout = new Layout({ _FEATURE_ID_0: { format: "unorm8x2", range: { min: 0, max: 9 } } });
  const text = layout.glsl({ decode: "uniforms" });
  for (const name of ["vec2 _FEATURE_ID_0;", "vec2 decode_FEATURE_ID_0()", "vec2 FEATURE_ID_0_scale;"]) {
    ok(text.includes(name), name);
  }
  same(layout.uniforms, { FEATURE_ID_0_scale: [9, 9], FEATURE_ID_0_bias: [0, 0] });
  same(layout.wgsl().match(/(?<=fn )\w+/g), ["decode_FEATURE_ID_0"]);
  refused(() => new Layout({ _id: "uint8", id: "uint8" }).glsl({ decode: "constants" }), "BAD_LAYOUT", "decode_id");
});

test("only a layout that uses something new is stored as version 2", () => {
  const versionOf = (v) => new Layout({ v }).toJSON().version;
  same(["snorm10-10-10-2", { format: "unorm8x4", sumToOne: true }].map(versionOf), [1, 1]);
  const newer = [
    "unorm10-10-10",
    { format: "snorm8x2", encoding: "octahedral" },
    { format: "unorm8x4", columns: 2, sumToOne: true },
  ];
  same(newer.map(versionOf), [2, 2, 2]);
});

test("GLSL for more than 16 locations warns", () => {
  const layout = new Layout(Object.fromEntries(Array.from({ length: 16 }, (_, at) => [`a${at}`, "uint8"])));
  layout.glsl();
  same(takeWarnings(), []);
  layout.glsl({ firstLocation: 1 });
  warnedOnce("17 locations");
});
