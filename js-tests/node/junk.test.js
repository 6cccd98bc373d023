import { lowestKilobyte, wasmBytes } from "../support/memory.js";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { init, Layout, packIndices } from "vertexpack";
import { inRoot } from "../../scripts/lib/shell.js";
import { ok, refused, same } from "../support/assert.js";
import { feedJunk, methodsLeftOut } from "../support/junk.js";

const spec = () => ({ a: { format: "unorm8x2", default: [0, 1], range: { min: 0, max: [4, 4] } }, b: "mat2" });
const rows = () => [
  {
    a: [1, 2],
    b: [
      [1, 2],
      [3, 4],
    ],
  },
  { a: { x: 1, y: 2 }, b: [1, 2, 3, 4] },
];
const columns = () => ({
  a: { data: [1, 2], size: 1 },
  b: { data: new Float32Array(8), format: "mat2", offset: 0, stride: 16 },
});

test("junk gives only a VertexError or the caller's own exception, and spoils no later call", () => {
  const layout = new Layout(spec());
  const expected = layout.pack(rows());
  const withData = (call) => [rows, columns].map((data) => [call, () => [data()]]);
  const calls = [
    [(...args) => new Layout(...args).pack(rows()), () => [spec(), { stride: 24, align: 2 }]],
    [(json) => Layout.fromJSON(json), () => [layout.toJSON()]],
    ...[rows, columns].map((data) => [
      (...args) => Layout.fit(...args),
      () => [data(), { a: 0.1, b: { error: 1, remap: true } }],
    ]),
    ...withData((data) => layout.pack(data)),
    ...withData((data) => layout.measure(data)),
    [(...args) => layout.packInto(...args), () => [new ArrayBuffer(80), rows(), 1]],
    [(...args) => layout.weld(...args), () => [rows(), [0, 1, -1]]],
    [
      (data) => layout.pack(data),
      () => [{ b: { array: new Int16Array(9), itemSize: 4, offset: 1, data: { stride: 4 } } }],
    ],
    [(data) => layout.pack(data), () => [[{ a: [true, false], b: { elements: [1, 2, 3, 4] } }]]],
    [
      (...args) => Layout.fit(...args).glsl({ decode: "constants" }),
      () => [
        { a: [0, 1, 0, 1, 0, 0] },
        { a: { size: 3, direction: true, error: 0.01 }, b: { format: "unorm8x2", sumToOne: true, default: [1, 0] } },
      ],
    ],
    ...["fitAll", "fitEach"].map((name) => [
      { [name]: (...args) => Layout[name](...args) }[name],
      () => [
        [rows(), columns()],
        { a: { error: 0.1, relative: true, remap: "uniform", default: [0, 1] }, c: { from: ["a"], optional: true } },
        { align: "bits", target: "webgpu", coarse: true },
      ],
    ]),
    [
      (...args) => new Layout(...args).glsl(),
      () => [{ a: { format: "snorm9x2", encoding: "octahedral" } }, { align: "bits" }],
    ],
    [(...args) => layout.packInto(...args), () => [new ArrayBuffer(80), rows(), 0, { only: ["b"] }]],
    [(options) => layout.wgsl(options), () => [{ firstLocation: 1, struct: "Row" }]],
    [(bytes) => layout.unpack(bytes), () => [expected]],
    [(options) => layout.glsl(options), () => [{ firstLocation: 1, decode: "uniforms" }]],
    [(options) => layout.toWebGPU(options), () => [{ firstLocation: 1, stepMode: "vertex" }]],
    [(...args) => layout.bindLocations(...args), () => [{}, {}, { firstLocation: 1 }]],
    [
      (indices) => packIndices(indices),
      () => [
        [
          [0, 1, 2],
          [2, 1, 3],
        ],
      ],
    ],
    [(indices) => packIndices(indices), () => [[0, 1, 2]]],
  ];
  same(methodsLeftOut(Layout, calls), []);
  const rounds = 20000;
  const check = () => same(layout.pack(rows()), expected);
  const refusals = feedJunk({
    seed: 3,
    rounds,
    calls,
    check,
    reenter: () => layout.measure(columns()),
    extras: [layout],
  });
  ok(refusals > rounds / 2 && refusals < rounds, `${refusals} refusals leave some calls that work`);
  ok(wasmBytes() <= 4 * 2 ** 20, `${wasmBytes()} bytes of WASM memory are few`);
  ok(
    lowestKilobyte().every((byte) => byte === 0),
    "the stack stays out of the lowest kilobyte",
  );
});

test("junk in a stored layout of any version gives a coded error, or a layout that works", () => {
  const folder = inRoot("js-tests", "fixtures");
  const texts = readdirSync(folder)
    .filter((name) => name.endsWith(".layout.json"))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const open = (json) => {
    const layout = Layout.fromJSON(json);
    same(Layout.fromJSON(layout.toJSON()).stride, layout.stride);
    layout.unpack(new ArrayBuffer(layout.stride));
    layout.glsl({ decode: "constants" });
  };
  const rounds = 6000;
  const calls = texts.map((text) => [open, () => [JSON.parse(text)]]);
  const refusals = feedJunk({ seed: 5, rounds, calls, check() {}, reenter: () => Layout.fromJSON(texts[0]) });
  ok(refusals > rounds / 2 && refusals < rounds, `${refusals} refusals leave some layouts that open`);
});

test("a limit is refused before a row is read or a byte is allocated", async () => {
  await init();
  const layout = new Layout({ m: "mat4" });
  const huge = Object.defineProperty(new Array(2 ** 25), 0, { get: () => ok(false, "no row is read") });
  const before = process.memoryUsage().arrayBuffers;
  refused(() => layout.pack(huge), "LIMIT", "2 GiB");
  refused(() => layout.measure(huge), "LIMIT", "2 GiB");
  refused(() => layout.packInto(new ArrayBuffer(64), [], 2 ** 25), "LIMIT", "2 GiB");
  refused(() => packIndices(new Array(2 ** 30)), "LIMIT", "2 GiB");
  refused(() => Layout.fit(new Array(2 ** 30)), "LIMIT", "2 GiB");
  ok(process.memoryUsage().arrayBuffers < before + 2 ** 20, "nothing large was allocated");
});

test("where WASM memory cannot grow, a large call is LIMIT and the next one works", () => {
  const script = `import { Layout } from "vertexpack";
    const codeOf = (call) => { try { call(); } catch (error) { return error.code ?? error.name; } };
    const long = Object.fromEntries(Array.from({ length: 250 }, (_, at) => ["a".repeat(4000) + at, "uint8"]));
    const calls = [() => Layout.fitAll(Array(50_000).fill({ a: [1] })), () => new Layout(long, { align: 1 })];
    console.log(...calls.map(codeOf), new Layout({ a: "uint8" }).stride);`;
  const args = ["--wasm-max-mem-pages=32", "--input-type=module", "-e", script];
  same(execFileSync(process.execPath, args, { cwd: inRoot(), encoding: "utf8" }).trim(), "LIMIT LIMIT 4");
});
