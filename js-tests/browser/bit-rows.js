// Bit rows as the shader decodes them, and the uniforms that a draw sets by itself.
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { near, refused, same } from "../support/assert.js";
import { bitRows, everyBitFormat, expectValues, shuffledGroups } from "../support/bit-rows.js";
import { seeded } from "../support/formats.js";
import { lossOf, probe } from "../support/gl.js";
import { boundsAt, skinnedMesh } from "../support/scene.js";
import { test } from "../support/suite.js";

const BITS = { align: "bits" };
const decoder = (gl, layout, options) => probe(gl, layout.glsl(options), { decodes: true });

test("every width of every kind decodes to what was given", (gl) => {
  const random = seeded(21);
  for (const formats of shuffledGroups(everyBitFormat(random), 12, random)) {
    const sample = bitRows(formats, 20, random);
    const layout = new Layout(sample.spec, BITS);
    const { program, seen } = decoder(gl, layout);
    expectValues(seen(new VertexArray(gl, { program, layout, vertices: sample.columns })), sample, 2 ** -22);
  }
});

test("whatever fit picks holds its bound on the GPU", (gl) => {
  const mesh = skinnedMesh(1500);
  for (const bounds of [0.2, 0.01, 0.003, 1e-4, 1e-5].map(boundsAt)) {
    for (const options of [BITS, { ...BITS, coarse: true }, { align: 1, coarse: true }]) {
      const layout = Layout.fit(mesh, bounds, options);
      const { program, seen } = decoder(gl, layout, { decode: "automatic" });
      const read = seen(new VertexArray(gl, { program, layout, vertices: mesh }));
      for (const [name, { error = 0 }] of Object.entries(bounds)) {
        // A float at 100 has steps of 2^-17.
        near(read[name], mesh[name], error + (name === "position" ? 2 ** -17 : 2 ** -22), name);
      }
    }
  }
});

test("two bit rows serve as vertices and instances, through only and a loss of the context", async (gl) => {
  const { lose, restore } = lossOf(gl);
  const layout = new Layout({ sample: { format: "uint5", integer: false }, id: "sint30" }, BITS);
  const instanceLayout = new Layout({ m: { format: "unorm3x2", columns: 2, range: { min: 0, max: 7 } } }, BITS);
  const text = `${layout.glsl()}\n${instanceLayout.glsl({ firstLocation: 1, decode: "automatic" })}`;
  const array = new VertexArray(gl, {
    layout,
    vertices: [{ sample: 3, id: -9 }],
    instanceLayout,
    instances: { m: [1, 2, 3, 4, 5, 6, 7, 0] },
  });
  for (const id of [-5, 2 ** 28]) {
    const { program, seen } = probe(gl, text, { decodes: true });
    array.setProgram(program).vertices.update(0, [{ id }], { only: ["id"] });
    near(Object.values(seen(array)), [3, 3, id, id, 1, 2, 3, 4, 5, 6, 7, 0], 1e-6);
    await lose().then(restore);
  }
});

test("a program that declares an attribute of a bit row is told to decode it", (gl) => {
  const layout = new Layout({ position: "unorm10x3", id: "uint2" }, BITS);
  const buffer = new VertexBuffer(gl, { layout });
  for (const [text, name] of [
    ["in vec3 position;", "position"],
    ["in uint id;", "id"],
  ]) {
    for (const props of [{ layout }, { vertices: buffer }, { attributes: { [name]: buffer } }]) {
      refused(
        () => new VertexArray(gl, { program: probe(gl, text).program, ...props }),
        "TYPE_MISMATCH",
        `decode_${name}()`,
      );
    }
  }
  const program = probe(gl, "in uint position_words0;", {
    beforeLink: (own) => new Layout({ position: { format: "uint1", location: 5 } }, BITS).bindLocations(gl, own),
  }).program;
  same(gl.getAttribLocation(program, "position_words0"), 5);
});

test("every way to draw sets the automatic uniforms, from the bytes that it reads", (gl) => {
  const ranged = (max) => new Layout({ v: { format: "unorm8", range: { min: 1, max } } });
  const { program, seen, capture } = decoder(gl, ranged(2), { decode: "automatic" });
  const arrayOf = (layout, v, props) =>
    new VertexArray(gl, { program, layout, vertices: { v: [v] }, mode: gl.POINTS, ...props });
  const arrays = [
    arrayOf(ranged(10), 10),
    arrayOf(ranged(500), 500),
    arrayOf({ v: "float32" }, 7),
    arrayOf(ranged(30), 30, { program: null }),
  ];
  const wanted = [10, 500, 7, 30];
  same(capture(() => arrays.forEach((array) => array.draw())).v, wanted);
  same(capture(() => VertexArray.drawAll(arrays)).v, wanted);
  same(capture(() => arrays.forEach((array) => array.bindForDraw(() => gl.drawArrays(gl.POINTS, 0, 1)))).v, wanted);
  same(seen(arrays[3], { program }).v, [30]);
  same(seen(arrays[0].bindVertexBuffer(0, arrays[1].vertices)).v, [500]);
  same(seen(arrays[0].setBuffer("v", arrays[3].vertices)).v, [30]);
  same(seen(arrays[0].setConstant("v", 4), { count: 1 }).v, [4]);
  gl.useProgram(null);
  arrays[1].bind().unbind();

  const older = decoder(gl, ranged(2), { decode: "uniforms" });
  same(older.seen(arrays[1], { program: older.program }).v, [0], "those of the older mode stay the caller's");
});
