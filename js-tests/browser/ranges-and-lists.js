// Bases, ranges and lists.
import { VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same, thrownBy } from "../support/assert.js";
import { createContext, GREEN, halves, painter, probe, recorded, RED, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { tally, withoutMultiDraw } from "../support/tally.js";

test("firstInstance moves matrices and any divisor, for one draw", (gl) => {
  const inputs = "in float v; in mat2 m; in float slow; in float still;";
  const [main, other] = [probe(gl, inputs), probe(gl, `in float unfed; ${inputs}`)];
  const layout = { still: "float32" };
  for (const sharedVao of [false, true]) {
    const instances = { m: [0, 1, 2, 3].map((row) => [row, 0, 0, row]) };
    const attributes = { slow: { data: [10, 11, 12], divisor: 2 }, unfed: 0 };
    const array = new VertexArray(gl, {
      program: main.program,
      vertices: { v: [7] },
      instances,
      attributes,
      sharedVao,
    });
    array
      .setBindingLayout(2, layout, { divisor: 1 })
      .bindVertexBuffer(2, new VertexBuffer(gl, { layout, data: { still: [5, 6] } }), 0, 0);
    for (const { program, seen } of [main, other]) {
      const read = (options) => {
        const { m, slow, still } = seen(array, { program, ...options });
        return [m.map((own) => own[3]), slow, still];
      };
      same(read({ firstInstance: 1 }), [
        [1, 2, 3],
        [11, 11, 12],
        [5, 5, 5],
      ]);
      same(read(), [
        [0, 1, 2, 3],
        [10, 10, 11, 11],
        [5, 5, 5, 5],
      ]);
      same(read({ firstInstance: 3 }), [[], [], []]);
      refused(() => read({ firstInstance: 2, instanceCount: 3 }), "DRAW_OUT_OF_RANGE");
      refused(() => read({ firstInstance: 2 ** 32 - 1 }), "DRAW_OUT_OF_RANGE", "firstInstance");
    }
  }
});

test("baseVertex moves every per-vertex input, for one draw", (gl) => {
  const layout = { color: "unorm8x4" };
  for (const sharedVao of [false, true]) {
    const vertices = { position: TRIANGLES, color: [RED, RED, RED, GREEN, GREEN, GREEN] };
    const array = new VertexArray(gl, { program: painter(gl), vertices, elements: [0, 1, 2], sharedVao });
    for (const program of [undefined, painter(gl)]) {
      same(
        halves(gl, () => array.draw({ program, baseVertex: 3 })),
        ["empty", "green"],
      );
      same(
        halves(gl, () => array.draw({ program })),
        ["red", "empty"],
      );
    }
    const { handle } = array.bind();
    array.draw({ baseVertex: 3 });
    const drawRaw = () => (gl.bindVertexArray(handle), gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0));
    if (!sharedVao) same(halves(gl, drawRaw), ["red", "empty"]);
    array
      .setBindingLayout(2, layout)
      .bindVertexBuffer(2, new VertexBuffer(gl, { layout, data: { color: [RED, GREEN] } }), 0, 0);
    same(
      halves(gl, () => array.draw({ baseVertex: 3 })),
      ["empty", "red"],
    );
    for (const baseVertex of [4, 7, 2 ** 32 - 1]) refused(() => array.draw({ baseVertex }), "DRAW_OUT_OF_RANGE");
    refused(() => array.draw({ baseVertex: 2 ** 32 }), "BAD_DATA");
    refused(() => array.setElementBuffer(null).draw({ baseVertex: 1 }), "BAD_DATA", "indexed");
  }
});

test("ranges give the same pixels with the extension and without it", (gl) => {
  for (const context of [gl, withoutMultiDraw(createContext())]) {
    const { watched, calls } = recorded(context);
    const { program, counted } = tally(context);
    const array = new VertexArray(watched, {
      program,
      vertices: { cell: [0, 1, 2, 3, 4, 5] },
      attributes: { shift: 0 },
      mode: gl.POINTS,
    });
    const ranges = [
      { first: 1, count: 2 },
      { first: 0, count: 0 },
      { first: 2, count: 1, label: "ignored" },
    ];
    const drawn = (options) => counted(() => array.draw({ ranges, ...options }));
    same(drawn(), [1, 2, 2]);
    same(calls.includes("drawArrays"), !context.getExtension("WEBGL_multi_draw"));
    same(drawn({ ranges: [{ first: 4, count: 1, instanceCount: 2 }, ranges[0]] }), [1, 2, 4, 4]);
    for (const Indices of [Uint8Array, Uint16Array, Uint32Array]) {
      array.setElementBuffer(Indices.of(9, 0, 3));
      same(drawn({ baseVertex: 1 }), [1, 4, 4]);
    }
    array.setInstances({ shift: [0, 10, 20] });
    same(
      drawn({
        firstInstance: 1,
        ranges: [
          { first: 1, count: 1 },
          { first: 2, count: 1, instanceCount: 1 },
        ],
      }),
      [10, 13, 20],
    );
    const bad = [
      { first: 0, count: 1 },
      { first: 2, count: 2 },
      { first: 1, count: 1, instanceCount: 4 },
      { first: 2 ** 31, count: 1 },
    ];
    for (const range of bad) {
      const attempt = () =>
        same(refused(() => array.draw({ ranges: [ranges[0], range] }), "DRAW_OUT_OF_RANGE", "ranges[1]").row, 1);
      same(counted(attempt), []);
    }
    for (const range of [null, { first: 0 }, { first: -1, count: 1 }])
      refused(() => array.draw({ ranges: [range] }), "BAD_DATA", "ranges[0]");
    refused(() => array.draw({ ranges, count: 1 }), "BAD_DATA", "one or the other");
    same(context.getError(), gl.NO_ERROR);
  }
});

function twoHalves(gl, programs, colors) {
  return [0, 1].map((side) => {
    const vertices = { position: TRIANGLES.slice(side * 3, side * 3 + 3) };
    return new VertexArray(gl, { program: programs[side], vertices, attributes: { color: colors[side] } });
  });
}

test("drawAll asks once, skips what it has just written, and unbinds once", (gl) => {
  const [{ watched, calls }, program] = [recorded(gl), painter(gl)];
  const arrays = twoHalves(watched, [program, program], [RED, RED]);
  VertexArray.drawAll(arrays);
  calls.length = 0;
  same(
    halves(gl, () => VertexArray.drawAll(arrays)),
    ["red", "red"],
  );
  same(
    calls.filter((name) => name !== "isSync"),
    [
      "getParameter",
      "bindVertexArray",
      "vertexAttrib4f",
      "drawArrays",
      "bindVertexArray",
      "drawArrays",
      "bindVertexArray",
    ],
  );
  VertexArray.drawAll([]);
});

test("with before, drawAll still asks once and unbinds once", (gl) => {
  const [{ watched, calls }, program] = [recorded(gl), painter(gl)];
  const arrays = twoHalves(watched, [program, program], [RED, RED]);
  const callsWith = (before) => {
    calls.length = 0;
    VertexArray.drawAll(arrays, before);
    return [...calls];
  };
  callsWith();
  same(
    callsWith(() => {}),
    callsWith(),
  );
});

test("a list ends quietly if before loses the context", (gl) => {
  const arrays = twoHalves(gl, [painter(gl), painter(gl)], [RED, RED]);
  const extension = gl.getExtension("WEBGL_lose_context");
  VertexArray.drawAll(arrays, (_, index) => index || extension.loseContext());
  same(gl.getError(), gl.CONTEXT_LOST_WEBGL);
});

test("before runs with each array's program current, and its calls to the library take effect", (gl) => {
  const programs = [painter(gl), painter(gl)];
  const arrays = twoHalves(gl, programs, [RED, RED]);
  const stranger = new VertexArray(gl, {
    program: painter(gl),
    vertices: { position: [9, 9] },
    mode: gl.POINTS,
    attributes: { color: GREEN },
  });
  const drawn = (before) => halves(gl, () => VertexArray.drawAll(arrays, before));
  const isCurrent = (array, index) =>
    ok(array === arrays[index] && gl.getParameter(gl.CURRENT_PROGRAM) === programs[index], "it is current");
  same(drawn(isCurrent), ["red", "red"]);
  same(
    drawn(() => stranger.draw()),
    ["red", "red"],
  );
  same(
    drawn(() => VertexArray.drawAll([stranger])),
    ["red", "red"],
  );
  same(
    drawn((array, index) => array.setConstant("color", [GREEN, RED][index])),
    ["green", "red"],
  );
  same(
    drawn((array, index) => index || array.vertices.clear()),
    ["empty", "red"],
  );
  same(
    drawn((array) => array.setProgram(programs[0]).setVertices({ position: TRIANGLES })),
    ["red", "red"],
  );

  const own = new Error("mine");
  const throwing = (_, index) => {
    if (index === 1) throw own;
  };
  ok(thrownBy(() => drawn(throwing)) === own && gl.getParameter(gl.VERTEX_ARRAY_BINDING) === null, "it unbinds");
  refused(() => drawn((array) => array.delete()), "DELETED");
});

test("an input that only before supplies is not missing", (gl) => {
  const array = new VertexArray(gl, { program: painter(gl), vertices: { position: TRIANGLES }, strict: true });
  same(
    halves(gl, () => VertexArray.drawAll([array], () => array.setConstant("color", RED))),
    ["red", "red"],
  );
});

test("a bad list draws nothing", (gl) => {
  const [array, deleted] = twoHalves(gl, [painter(gl), painter(gl)], [RED, RED]);
  deleted.delete();
  const lists = {
    BAD_CONTEXT: [array, new VertexArray(createContext())],
    BAD_DATA: [array, {}],
    DELETED: [array, deleted],
  };
  for (const [code, list] of Object.entries(lists))
    same(
      halves(gl, () => refused(() => VertexArray.drawAll(list), code)),
      ["empty", "empty"],
    );
  const program = painter(gl);
  array.setProgram(program);
  gl.deleteProgram(program);
  refused(() => VertexArray.drawAll([array]), "BAD_PROGRAM", "deleted");
});

test("typed ranges draw as a list does, and are checked and left alone", (gl) => {
  for (const context of [gl, withoutMultiDraw(createContext())]) {
    const { program, counted } = tally(context);
    const props = { program, mode: gl.POINTS, vertices: { cell: [0, 1, 2, 3, 4] }, instances: { shift: [0, 10] } };
    for (const elements of [undefined, [0, 1, 2, 3, 4]]) {
      const array = new VertexArray(context, { ...props, elements });
      const drawn = (ranges) => counted(() => array.draw({ ranges }));
      const typed = { firsts: Int32Array.of(3, 0, 9), counts: Uint32Array.of(2, 1, 9), length: 2 };
      same(drawn(typed), [0, 3, 4, 10, 13, 14]);
      same(drawn({ ...typed, instanceCounts: Int32Array.of(1, 2, 0) }), [0, 3, 4, 10]);
      same(drawn({ ...typed, length: 0 }), []);
      same(typed, { firsts: [3, 0, 9], counts: [2, 1, 9], length: 2 });
      same(refused(() => drawn({ ...typed, length: undefined }), "DRAW_OUT_OF_RANGE").row, 2);
      same(refused(() => drawn({ ...typed, firsts: Int32Array.of(0, -1) }), "BAD_DATA").row, 1);
      for (const bad of [{ length: 4 }, { counts: [2, 1] }, { counts: Float32Array.of(2, 1) }, { counts: undefined }])
        refused(() => drawn({ ...typed, ...bad }), "BAD_DATA");
    }
  }
});
