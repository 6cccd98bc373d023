// Objects inside the proxies of frameworks, and contexts inside wrappers.
import { proxy } from "valtio/vanilla";
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import { reactive, readonly, ref } from "vue";
import { ok, refused, same, thrownBy } from "../support/assert.js";
import { GREEN, halves, painter, RED, spied, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

const LEFT = ["red", "empty"];

test("every public object works through Vue, also as an argument", (gl) => {
  for (const wrap of [(value) => ref(value).value, reactive, readonly]) {
    const layout = wrap(new Layout({ position: "float32x2" }));
    const vertices = wrap(new VertexBuffer(gl, wrap({ layout, data: { position: TRIANGLES } })));
    const elements = wrap(new IndexBuffer(gl, { data: wrap([0, 1]) })).append(wrap([2]));
    const array = wrap(new VertexArray(gl, wrap({ program: painter(gl), layout, vertices, elements })));
    array.setConstant("color", wrap([...RED])).bindVertexBuffer(0, vertices);
    same(
      halves(gl, () => VertexArray.drawAll(wrap([array]))),
      LEFT,
    );
    same(
      halves(gl, () => array.draw(wrap({ ranges: [{ first: 0, count: 3 }] }))),
      LEFT,
    );
    for (const own of [array, vertices, elements]) own.delete();
  }
});

test("a wrapper that throws beneath Rust, or uses the array there, breaks nothing", (gl) => {
  let act;
  const wrapped = spied(gl, (name) => name === "vertexAttribPointer" && act?.());
  const array = triangles(wrapped, { elements: [0, 1, 2] });
  const own = new Error("mine");
  act = () => {
    throw own;
  };
  ok(thrownBy(() => array.draw()) === own, "the exception passes through");
  act = () => array.setConstant("color", GREEN);
  refused(() => array.draw(), "LIMIT", "inside");
  act = undefined;
  same(
    halves(gl, () => array.draw()),
    LEFT,
  );
});

test("objects work inside Valtio's proxy, and so do those made later", (gl) => {
  const layout = new Layout({ position: "float32x2" });
  const [vertices, elements] = [new VertexBuffer(gl, { layout }), new IndexBuffer(gl)];
  const store = proxy({ mesh: triangles(gl), layout, vertices, elements });
  store.vertices.set({ position: TRIANGLES });
  store.mesh
    .setBindingLayout(0, store.layout)
    .setVertices(store.vertices)
    .setElementBuffer(store.elements.set([0, 1, 2]));
  same(
    halves(gl, () => VertexArray.drawAll([store.mesh])),
    ["red", "empty"],
  );
  same(
    halves(gl, () => triangles(gl).draw()),
    ["red", "red"],
  );
});
