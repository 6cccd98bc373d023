// The order in which program and data arrive never changes the result.
import { Color, InstancedBufferAttribute, Matrix4 } from "three";
import { VertexArray } from "vertexpack";
import { same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

test("nine numbers before the program are three vec3s", (gl) => {
  const { program, seen } = probe(gl, "in vec3 position;");
  const position = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const array = new VertexArray(gl, { vertices: { position } });
  position.fill(0);
  same(seen(array.setProgram(program)).position, [
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ]);
});

/** The result, or the code of a refusal. */
function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (error.name !== "VertexError") throw error;
    return error.code;
  }
}

test("seeded calls give the same result wherever setProgram comes among them", (gl) => {
  const declared = ["p vec3", "id uint", "m mat2", "c vec4"].map((pair) => pair.split(" "));
  const { program, seen } = probe(
    gl,
    declared.map(([name, type], at) => `layout(location = ${at * 2}) in ${type} ${name};`).join(""),
  );
  const WIDTHS = { p: 3, id: 1, m: 4, c: 4 };
  for (let seed = 1; seed <= 150; seed++) {
    const random = seeded(seed * 7919);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const values = (name, count) =>
      Array.from({ length: count }, () => Array.from({ length: WIDTHS[name] }, () => pick([0, 1, 2, 9])));
    const flat = (list) => list.flat();
    const form = pick([
      (list) => list,
      flat,
      (list) => Float32Array.from(list.flat()),
      (list) => Uint16Array.from(list.flat()),
    ]);
    // Alone, a flat column for a vec4 does not show its width.
    const column = (name, count) => (name === "c" ? values(name, count) : form(values(name, count)));
    const columns = (names, count) => Object.fromEntries(names.map((name) => [name, column(name, count)]));
    const own = pick([["p"], ["p", "id"], ["id", "m", "p"]]);
    const key = (name) => pick([name, declared.findIndex(([other]) => other === name) * 2]);
    const makers = [
      (data = columns(own, 3)) =>
        (array) =>
          array.setVertices(data),
      (data = columns(own, 2)) =>
        (array) =>
          array.vertices.append(data),
      (data = columns(own, 1)) =>
        (array) =>
          array.vertices.update(0, data),
      (data = columns([pick(["c", "m"])], 2)) =>
        (array) =>
          array.setInstances(data),
      (name = pick(["p", "id", "c"]), at = key(name), data = values(name, 1)[0]) =>
        (array) =>
          array.setConstant(at, data),
      (name = pick(["p", "id", "c"]), at = key(name), data = column(name, pick([1, 6]))) =>
        (array) =>
          array.setAttributes({ [at]: data }),
      (data = values("m", 5).flat()) =>
        (array) =>
          array.setAttributes({ m: { data, format: "float16x2" } }),
      (name = pick(["p", "c"])) =>
        (array) =>
          array.setAttributes({ [name]: null }),
    ];
    const calls = [makers[0](), ...[0, 1, 2, 3].map(() => pick(makers)())];
    const resultWith = (place) => {
      const array = new VertexArray(gl, { strict: false });
      for (const call of calls.toSpliced(place, 0, () => array.setProgram(program))) call(array);
      return [array.describe().filter(({ source }) => source !== "unused"), outcomeOf(() => seen(array, { count: 2 }))];
    };
    const expected = resultWith(0);
    for (let place = 1; place <= calls.length; place++)
      same(resultWith(place), expected, `seed ${seed}, place ${place}`);
  }
});

test("the newer forms serve as constants and as attributes, before the program and after it", (gl) => {
  const { program, seen } = probe(gl, "in float v; in mat4 m; in vec4 c; in vec2 i; in float on;");
  const m = [...Array(16).keys()];
  for (const matrix of [new Matrix4().fromArray(m), new DOMMatrix(m)]) {
    const attributes = {
      m: matrix,
      c: "#f00",
      i: new InstancedBufferAttribute(Float32Array.of(1, 2, 3, 4), 2),
      on: true,
    };
    for (const first of [program, null]) {
      const array = new VertexArray(gl, { program: first, vertices: { v: [5] }, attributes }).setProgram(program);
      same(seen(array), {
        v: [5, 5],
        m: [m, m],
        c: [
          [1, 0, 0, 1],
          [1, 0, 0, 1],
        ],
        i: [
          [1, 2],
          [3, 4],
        ],
        on: [1, 1],
      });
      for (const colour of [new Color(0, 1, 0), "#0f0", { red: 0, green: 1, blue: 0 }])
        same(seen(array.setConstant("c", [0, 0, 0]).setConstant("c", colour)).c[0], [0, 1, 0, 1]);
    }
  }
});
