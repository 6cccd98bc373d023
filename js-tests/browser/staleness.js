// A draw shows the buffers as they are now.
import { IndexBuffer, VertexArray } from "vertexpack";
import { refused, same } from "../support/assert.js";
import { createContext, GREEN, halves, lossOf, painter, probe, recorded, RED } from "../support/gl.js";
import { test } from "../support/suite.js";
import { tally } from "../support/tally.js";
import { triangles } from "../support/triangles.js";

test("reading a buffer's getter for the first time swallows no change", (gl) => {
  const { program, counted } = tally(gl);
  const changes = {
    vertices: (array, list) => array.setVertices({ cell: list }),
    instances: (array, list) => array.setInstances({ shift: list }),
    elements: (array, list) => array.setElementBuffer(list),
  };
  for (const [getter, change] of Object.entries(changes)) {
    for (const list of [[0, 1, 2, 3], [1]]) {
      const vertices = { cell: getter === "elements" ? [0, 1, 2, 3] : [0] };
      const array = new VertexArray(gl, { program, vertices, instances: { shift: [0] }, mode: gl.POINTS });
      change(change(array, [0, 1]).draw(), list);
      same(array[getter].count, list.length);
      same(
        counted(() => array.draw()),
        list,
        getter,
      );
    }
  }
});

test("a list's callback may bind indices of its own", (gl) => {
  const arrays = [0, 3].map((first) => triangles(gl, { elements: [first, first + 1, first + 2] }));
  const own = gl.createBuffer();
  const bindOwn = () => {
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, own);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(3), gl.STATIC_DRAW);
  };
  for (let frame = 0; frame < 2; frame++)
    same(
      halves(gl, () => VertexArray.drawAll(arrays, bindOwn)),
      ["red", "red"],
    );
});

test("a list's callback may draw a list on another context", (gl) => {
  const program = painter(gl);
  const arrays = [RED, GREEN].map((color, side) =>
    triangles(gl, { program, attributes: { color }, elements: [0, 1, 2].map((index) => index + side * 3) }),
  );
  const stranger = triangles(createContext(), { attributes: { color: GREEN } });
  same(
    halves(gl, () => VertexArray.drawAll(arrays, () => VertexArray.drawAll([stranger]))),
    ["red", "green"],
  );
});

test("a list with a callback, over two programs, asks nothing that waits for the GPU process", (gl) => {
  const asked = new Set();
  const getParameter = gl.getParameter.bind(gl);
  const { watched, calls } = recorded(
    Object.assign(gl, { getParameter: (name) => (asked.add(name), getParameter(name)) }),
  );
  const arrays = [0, 1].map(() => triangles(watched).draw());
  asked.clear();
  calls.length = 0;
  same(
    halves(gl, () => VertexArray.drawAll([...arrays, ...arrays], () => {})),
    ["red", "red"],
  );
  same([[...asked], calls.filter((name) => /^(get(?!Parameter)|isProgram)/.test(name))], [[gl.CURRENT_PROGRAM], []]);
});

test("more indices than Firefox takes in one draw are drawn, or LIMIT with the fix", (gl) => {
  const count = 30_000_003;
  const elements = new Uint8Array(count).fill(255);
  elements.set([3, 4, 5], count - 3);
  const array = triangles(gl, { elements, mode: gl.TRIANGLE_STRIP });
  if (!navigator.userAgent.includes("Firefox"))
    return same(
      halves(gl, () => array.draw()),
      ["empty", "red"],
    );
  for (const draw of [
    () => array.draw(),
    () => array.draw({ ranges: [{ first: 0, count }] }),
    () => VertexArray.drawAll([array]),
  ])
    refused(draw, "LIMIT", "30000000", "ranges");
  same(
    halves(gl, () => array.draw({ first: count - 3 })),
    ["empty", "red"],
  );
});

test("indices under retain: false widen while the context is lost, as any append works then", async (gl) => {
  const { lose, restore } = lossOf(gl);
  const elements = new IndexBuffer(gl, { data: [0, 1, 2], retain: false });
  const array = new VertexArray(gl, { vertices: { v: [1, 2, 3] }, elements });
  await lose();
  elements.append([1]).append([70000]);
  same([elements.count, elements.type], [5, gl.UNSIGNED_INT]);
  await restore();
  gl.getError();
  array.setProgram(probe(gl, "in float v;").program);
  refused(() => array.draw(), "DATA_LOST");
  same(elements.set([2, 1]).read(), [2, 1]);
});
