/// <reference types="@webgpu/types" />
// What must compile, and under each directive what must not. Nothing here runs.
import { mat4, vec3, type ReadonlyVec3 } from "gl-matrix";
import { Color, Matrix4, Vector3, type BufferGeometry } from "three";
import {
  IndexBuffer,
  Layout,
  MeshPool,
  packIndices,
  VertexArray,
  VertexBuffer,
  VertexError,
  type Columns,
  type LayoutSpec,
  type Row,
} from "vertexpack";
import { fetchModel } from "vertexpack/load";
import * as pack from "vertexpack/pack";
import * as slim from "vertexpack/slim";

declare const gl: WebGL2RenderingContext;
declare const program: WebGLProgram;
declare const numbers: number[];
declare function is<T>(value: T): void;

const layout = new Layout({ position: "float32x3" });
layout.pack([{ position: [1, 2, 3] }, { position: numbers, other: "ignored" }, { position: new Float32Array(3) }]);
layout.pack([{ position: { x: 1, y: 2, z: 3 } }, { position: { r: 1, g: 2, b: 3 } }]);
layout.pack({ position: new Float64Array(3) });
layout.pack({ position: [numbers] });
layout.pack({ position: { data: numbers, size: 3 } });
layout.packInto(new SharedArrayBuffer(12), { position: { data: new ArrayBuffer(8), format: "float16x3", stride: 8 } });
// @ts-expect-error a missing key
layout.pack([{ normal: [1, 2, 3] }]);
// @ts-expect-error a missing column
layout.pack({ normal: numbers });
// @ts-expect-error a string for one number
new Layout({ id: "uint8" }).pack([{ id: "1" }]);
// @ts-expect-error a string component
layout.pack([{ position: [1, "2", 3] }]);
// @ts-expect-error one number for a vector
layout.pack([{ position: 1 }]);
// @ts-expect-error a BigInt array
layout.pack({ position: new BigInt64Array(3) });
// @ts-expect-error a format typo
new Layout({ position: "float3" });
// @ts-expect-error a format typo among options
new Layout({ position: { format: "flaot32" } });
// @ts-expect-error an option typo
new Layout({ position: { format: "float32", clmap: true } });
// @ts-expect-error a layout option typo
new Layout({ position: "float32" }, { strid: 4 });

const pair = new Layout({ position: "float32x3", id: "uint16" });
pair.packInto(new ArrayBuffer(16), [{ id: 1 }], 0, { only: ["id"] });
new VertexBuffer(gl, { layout: pair }).update(0, { id: [1] }, { only: ["id"] });
// @ts-expect-error a name that the layout lacks
pair.packInto(new ArrayBuffer(16), [{ id: 1 }], 0, { only: ["di"] });
// @ts-expect-error the data lacks what only names
pair.packInto(new ArrayBuffer(16), [{ id: 1 }], 0, { only: ["position"] });

const cloud = new Layout({ position: { format: "float32x3", from: ["x", "y", "z"] } });
cloud.pack([{ x: 1, y: 2, z: 3 }]);
cloud.pack({ x: numbers, y: new Float64Array(1), z: { data: new ArrayBuffer(8), format: "float64" } });
// @ts-expect-error a missing key
cloud.pack([{ x: 1, y: 2 }]);
layout.pack({ position: { value: new Float32Array(3), size: 3 } });
layout.pack({ position: { values: new Float64Array(3), componentsPerAttribute: 3 } });
// @ts-expect-error no layout stores doubles
new Layout({ position: "float64x3" });

const bits = new Layout({ p: "unorm14-13-11", n: "snorm9x2", id: "uint5" }, { align: "bits" });
is<Uint32Array>(bits.unpack(bits.pack([{ p: numbers, n: numbers, id: 1 }])).id);
is<string>(bits.wgsl({ struct: "Row" }) + bits.glsl({ decode: "automatic" }) + bits.inputs[0].name);
// @ts-expect-error too wide for a shader's float
new Layout({ p: "unorm25" }, { align: "bits" });
// @ts-expect-error one number for a vector
bits.pack([{ p: 1, n: numbers, id: 1 }]);
// @ts-expect-error an option typo
Layout.fitAll([{ p: numbers }], {}, { aling: 1 });

const shaped = new Layout({
  color: { format: "unorm8x4", default: [0, 0, 0, 1] },
  aPosition: { format: "float32x3", from: "position" },
  id: { format: "uint16", from: (_, index) => index },
  height: { format: "sint8", from: (row: { level: number }) => row.level },
});
shaped.pack([
  { position: numbers, level: 1 },
  { position: numbers, level: 1, color: null },
]);
// @ts-expect-error the shader's name in place of the source key
shaped.pack([{ aPosition: numbers, level: 1 }]);
// @ts-expect-error what a from function reads is missing
shaped.pack([{ position: numbers }]);
// @ts-expect-error a default does not excuse strings
shaped.pack([{ position: numbers, level: 1, color: ["1"] }]);
new Layout({ v: { format: "float32", from: (row) => row.a.b[0] * 2 } }).pack([{ a: { b: [1] } }]);

const unpacked = shaped.unpack(new ArrayBuffer(0));
is<[Float32Array, Uint32Array, Int32Array]>([unpacked.color, unpacked.id, unpacked.height]);
is<number>(layout.measure([]).position);
// @ts-expect-error no such attribute
is(unpacked.position);
// @ts-expect-error integers are not floats
is<Float32Array>(unpacked.id);

const spec = { model: "mat4", weight: "unorm8" } satisfies LayoutSpec;
is<Row<typeof spec>>({ model: [numbers, numbers, numbers, numbers], weight: 1 });
is<GPUVertexBufferLayout>(layout.toWebGPU({ stepMode: "instance" }));
Layout.fromJSON(layout.toJSON()).pack([{ anything: 1 }]);
Layout.fit([{ a: 1 }], { a: 0.1, b: { error: 1, remap: true } }).pack({ a: numbers });

const mesh = new VertexArray(gl, {
  program,
  layout: { position: "float32x3" },
  vertices: [{ position: numbers }],
  instanceLayout: spec,
  instances: { model: new Float32Array(16), weight: [1] },
  elements: [[0, 1, 2]],
  attributes: { color: [1, 0, 0, 1], 3: { data: numbers, size: 2 }, normal: null },
});
const buffer = new VertexBuffer(gl, { layout, data: [{ position: numbers }] });
new VertexArray(gl, { program, vertices: [{ anything: 1 }] });
new VertexArray(gl, { layout, vertices: new ArrayBuffer(12) }).setVertices(buffer);
mesh.setBuffer("a", buffer, { divisor: 1 }).setBuffer(2, gl.createBuffer(), { format: "uint8" }).draw({ first: 3 });
mesh.setBindingLayout(2, shaped).bindVertexBuffer(2, buffer).setElementBuffer(packIndices(numbers));
is<number>(mesh.bindForDraw(({ vertexCount }) => vertexCount));
is<Disposable>(mesh);
// @ts-expect-error the layout types the vertices
new VertexArray(gl, { layout: { position: "float32x3" }, vertices: [{ postion: numbers }] });
// @ts-expect-error so does a Layout
new VertexArray(gl, { layout, vertices: [{ position: 1 }] });
// @ts-expect-error a format typo in props
new VertexArray(gl, { layout: { position: "vec3" } });
// @ts-expect-error and later vertices
mesh.setVertices([{ normal: numbers }]);
// @ts-expect-error and updates
mesh.instances.update(0, { model: numbers });
// @ts-expect-error and a buffer's rows
buffer.append([{}]);
// @ts-expect-error an unknown prop
new VertexArray(gl, { indices: numbers });
// @ts-expect-error an unknown usage
new VertexBuffer(gl, { usage: "often" });
// @ts-expect-error a WebGL1 context
new VertexArray({} as WebGLRenderingContext);
// @ts-expect-error an unknown code
is<VertexError["code"]>("BAD_LUCK");

// Typed objects pass for plain ones, and both entries have the same types.
is<[Layout, Layout, VertexBuffer, VertexArray, slim.Layout]>([layout, shaped, buffer, mesh, layout]);

// Values and columns of other libraries.
const instance = new Layout({ position: "float32x3", model: "mat4", color: "unorm8x4", shown: "uint8" });
const rows: Row<typeof instance>[] = [
  { position: vec3.create(), model: mat4.create(), color: "#fff", shown: true },
  { position: new Vector3(), model: new Matrix4(), color: { red: 1, green: 1, blue: 1 }, shown: 0 },
  { position: [0, 0, 0] as ReadonlyVec3, model: new DOMMatrix(), color: new Color(), shown: false },
];
instance.pack(rows);
mesh.setConstant("a", vec3.create()).setConstant("b", mat4.create()).setConstant("c", new Matrix4());
mesh.setAttributes({ a: vec3.create(), b: new Matrix4(), c: "#f00", d: true });

declare const geometry: BufferGeometry;
const data = geometry.attributes;
const fitted = Layout.fit(data, {
  position: { error: 1e-3, remap: true },
  normal: { direction: true, optional: true },
});
new VertexArray(gl, { program, layout: fitted, ...fitted.weld(data, geometry.index?.array) }).draw();
new VertexArray(gl, { program, layout, ...layout.weld(data, geometry.index) });
layout.pack(data);
layout.pack({ position: geometry.getAttribute("position") });
is<Float32Array>(fitted.uniforms.position_scale);
// @ts-expect-error an unknown way to decode
fitted.glsl({ decode: true });

// Geometry that changes.
const indices = new IndexBuffer(gl, { capacity: 6 }).append([0, 1, 2], { baseVertex: buffer.clear().resize(3).count });
mesh.setElementBuffer(indices).draw({ ranges: [{ first: 0, count: 3 }], baseVertex: 1, firstInstance: 1 });
VertexArray.drawAll([mesh], (array, index) => array.vertices?.update(index, [{ position: numbers }]));
is<IndexBuffer | null>(mesh.elements);
// @ts-expect-error a range needs its count
mesh.draw({ ranges: [{ first: 0 }] });

// The packing entry.
const packing = new pack.Layout({ position: "float32x3" });
is<pack.Row<typeof packing>>({ position: vec3.create() });
// @ts-expect-error it has no GL code
packing.bindLocations(gl, program);

// Code that is generic in the spec.
export function fill<S extends LayoutSpec>(own: Layout<S>, list: Row<S>[], columns: Columns<S>): VertexBuffer<S> {
  own.pack(list);
  own.measure(columns);
  return new VertexBuffer(gl, { layout: own, data: list }).append(list);
}

declare const someText: string;
new VertexArray(gl).setConstant("color", someText);
const coloured = [{ position: numbers, color: someText }];
let latest = new VertexArray(gl, { layout: { position: "float16x2", color: "unorm8x3" }, vertices: coloured });
latest.delete();
latest = new VertexArray(gl, { layout: { position: "float16x2", color: "unorm8x3" }, vertices: new ArrayBuffer(0) });

// An array has the buffers that it was given.
is<number>(latest.draw().vertices.count + mesh.instances.count + mesh.initialize({ instances: [] }).instances.count);
// @ts-expect-error it was given no instances
is(latest.instances.count);

declare const later: Promise<object[]>;
// @ts-expect-error a Promise is no data
new VertexArray(gl, { program, vertices: later });
// @ts-expect-error nor can it be fitted
Layout.fit(later);
// @ts-expect-error nor is it indices
new VertexArray(gl, { program, elements: Promise.resolve(numbers) });

const model = await fetchModel("model.mesh.json");
new VertexArray(gl, { program, layout: model.layout, vertices: model.vertices, elements: model.elements });
Layout.fit([{ a: numbers }], { a: { error: [1, 2], relative: "each" } });

const pool = new MeshPool(gl, { layout, perMesh: { shift: "float32", tint: { format: "unorm8x4", default: 1 } } });
is<MeshPool>(pool);
pool.update(pool.add({ vertices: [], values: { shift: 1 } }), { values: { tint: someText } });
new MeshPool(gl, { layout }).add({ vertices: [] });
pool.setValues([pool.copy(1, { values: { shift: 2 } })], { shift: new Float32Array(1) });
pool.setValues(new Uint32Array(1), [{ tint: "#fff" }]);
// @ts-expect-error a misspelt value of a copy
pool.copy(1, { values: { shfit: 2 } });
// @ts-expect-error no values
pool.add({ vertices: [] });
// @ts-expect-error a missing value
pool.add({ vertices: [], values: { tint: "#fff" } });
// @ts-expect-error a misspelt value
pool.add({ vertices: [], values: { shift: 1, tnit: "#fff" } });
// @ts-expect-error also in an update
pool.update(1, { values: { shfit: 1 } });
