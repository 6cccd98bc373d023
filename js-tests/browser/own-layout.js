// A buffer's bytes follow its own layout, and reading them another way does not pass in silence.
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

const ranged = (max) => ({ format: "unorm16x2", range: { min: 0, max } });

/** Two options of one format, a row that both take, and what the second makes of it. */
const PAIRS = {
  range: [ranged(1000), ranged(10), { v: [5, 5] }, [5, 5]],
  encoding: ["snorm16x3", { format: "snorm16x3", encoding: "octahedral" }, { v: [0, 1, 0, 1] }, [0, 1, 0, 1]],
  from: ["float32", { format: "float32", from: "w" }, { v: 1, w: 2 }, [2]],
  "from, a function": [1, 2].map((value) => ({ format: "float32", from: () => value })).concat({}, [[2]]),
  default: [1, 2].map((value) => ({ format: "float32", default: value })).concat({}, [[2]]),
  clamp: ["unorm8", { format: "unorm8", clamp: true }, { v: 7 }, [1]],
};

for (const [option, [a, b, row, wanted]] of Object.entries(PAIRS)) {
  test(`layouts that differ only in ${option} never mix in one buffer`, (gl) => {
    const [A, B] = [a, b].map((v) => new Layout({ v }));
    const held = ({ vertices }) => vertices.layout.unpack(vertices.read()).v;
    const arrayOfA = () => new VertexArray(gl, { layout: A, vertices: [] });

    const given = new VertexBuffer(gl, { layout: B });
    const swapped = arrayOfA().setVertices(given).setVertices([row]);
    ok(swapped.vertices === given && given.layout === B, "the given buffer is refilled, and keeps its layout");
    near(held(swapped), wanted, 1e-3);

    const relaid = arrayOfA().setBindingLayout(0, B).setVertices([row]);
    relaid.vertices.append([row]);
    ok(relaid.vertices.layout === B, "the rows are in a buffer of the new layout");
    near(held(relaid), [wanted, wanted], 1e-3);

    const other = new VertexBuffer(gl, { layout: A });
    near(held(new VertexArray(gl, { layout: B, vertices: other }).setVertices([row])), wanted, 1e-3);
    same(other.count, 0, "a buffer of another layout is left alone");
  });
}

test("a buffer that is read with another type or stride than its own is refused, unless that is stated", (gl) => {
  const { program, seen } = probe(gl, "in vec3 b;");
  const layout = { position: "float32x3", color: "unorm8x4" };
  const data = { position: new Float32Array(12).fill(1), color: new Uint8Array(16) };
  const points = new VertexBuffer(gl, { layout, data });
  const seenAfter = (feed) => seen(feed(new VertexArray(gl, { program }))).b;
  const stated = [{ offset: 16 }, { offset: 24, format: "float32x3" }, { offset: 24, stride: 16 }];
  for (const accessor of stated)
    ok(seenAfter((array) => array.setBuffer("b", points, accessor)).length > 0, "it draws");

  const moved = (array) => (
    seen(array.setBuffer("b", points, stated[0])),
    array.setBuffer("b", points, { offset: 24 })
  );
  refused(() => seenAfter(moved), "TYPE_MISMATCH", '"b"', "float32x3", '"color"', "unorm8x4");

  const rebound = (stride) => (array) =>
    array.setBindingLayout(3, { b: "float32x3" }).bindVertexBuffer(3, points, 0, stride);
  same(seenAfter(rebound(16)), Array(4).fill([1, 1, 1]));
  refused(() => seenAfter(rebound()), "TYPE_MISMATCH", '"b"', "12", "16");
});
