// Random calls on several arrays, judged against a plain model and against GL's own state.
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { same } from "../support/assert.js";
import { facts, seeded } from "../support/formats.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

const INPUTS = {
  f: { type: "vec2", formats: ["float32x2", "float16x2", "uint8x2", "sint16x2"] },
  u: { type: "uvec2", formats: ["uint8x2", "uint16x2", "uint32x2"] },
  i: { type: "ivec2", formats: ["sint8x2", "sint32x2"] },
};
const NAMES = Object.keys(INPUTS);
const GL_TYPES = {
  float32: "FLOAT",
  float16: "HALF_FLOAT",
  uint8: "UNSIGNED_BYTE",
  sint8: "BYTE",
  uint16: "UNSIGNED_SHORT",
  sint16: "SHORT",
  uint32: "UNSIGNED_INT",
  sint32: "INT",
};

/** A feed is `{ constant }`, or `{ store, skip, divisor }` where `store.rows` holds values by name. */
function predict(feeds, count, instanceCount) {
  const result = Object.fromEntries(NAMES.map((name) => [name, []]));
  for (let instance = 0; instance < instanceCount; instance++) {
    for (let vertex = 0; vertex < count; vertex++) {
      for (const name of NAMES) {
        const { constant = [0, 0], store, skip, divisor } = feeds[name] ?? {};
        result[name].push(
          store ? store.rows[skip + (divisor ? Math.floor(instance / divisor) : vertex)][name] : constant,
        );
      }
    }
  }
  return result;
}

function available(feeds, instanced) {
  const arrays = Object.values(feeds).filter((feed) => feed?.store && feed.divisor > 0 === instanced);
  const counts = arrays.map(({ store, skip, divisor }) => Math.max(store.rows.length - skip, 0) * (divisor || 1));
  return counts.length > 0 ? Math.min(...counts) : undefined;
}

function checkDescription(gl, array) {
  const rows = array.describe();
  same(rows.filter(({ source }) => source !== "unused").length, NAMES.length);
  array.bind();
  for (let location = 0; location < 8; location++) {
    const query = (name) => gl.getVertexAttrib(location, gl[`VERTEX_ATTRIB_ARRAY_${name}`]);
    const row = rows.find((own) => own.location === location && own.source !== "unused");
    same(
      [query("ENABLED"), query("BUFFER_BINDING") !== null],
      Array(2).fill(row?.source === "buffer"),
      `location ${location}`,
    );
    if (row?.source === "buffer") {
      const offset = gl.getVertexAttribOffset(location, gl.VERTEX_ATTRIB_ARRAY_POINTER);
      same(
        [query("TYPE"), query("SIZE"), query("STRIDE"), offset, query("DIVISOR"), Boolean(query("INTEGER"))],
        [
          gl[GL_TYPES[row.format.split("x")[0]]],
          facts(row.format).size,
          row.stride,
          row.offset,
          row.divisor,
          row.name !== "f",
        ],
      );
    } else if (row) {
      same(gl.getVertexAttrib(location, gl.CURRENT_VERTEX_ATTRIB), row.value);
    }
  }
  array.unbind();
}

/** An array's own program may be `narrow`, which reads only `f`. It is then drawn with the others alone. */
function run(gl, probes, narrow, random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const value = () => [below(100), below(100)];
  const rows = (count = below(5)) => Array.from({ length: count }, () => ({ f: value(), u: value(), i: value() }));
  const stores = [0, 1, 2].map(() => {
    const layout = new Layout(Object.fromEntries(NAMES.map((name) => [name, pick(INPUTS[name].formats)])));
    const data = rows(4);
    return { layout, rows: data, buffer: new VertexBuffer(gl, { layout, data, retain: random() < 0.5 }) };
  });
  const subjects = [false, true, true].map((sharedVao) => {
    const own = pick([...probes, narrow]);
    return {
      own,
      feeds: {},
      sharedVao,
      array: new VertexArray(gl, { program: own.program, sharedVao, strict: false }),
    };
  });

  const calls = [
    ({ array, feeds }, name) => array.setConstant(name, (feeds[name] = { constant: value() }).constant),
    ({ array, feeds }, name) => array.setAttributes({ [name]: (feeds[name] = null) }),
    ({ array, feeds }, name, store, divisor) => {
      array.setBuffer(name, store.buffer, { divisor });
      feeds[name] = { store, skip: 0, divisor };
    },
    ({ array, feeds }, name, _, divisor) => {
      feeds[name] = { store: { rows: rows() }, skip: 0, divisor };
      array.setAttributes({
        [name]: { data: feeds[name].store.rows.map((row) => row[name]), format: pick(INPUTS[name].formats), divisor },
      });
    },
    // Data with no format, which waits for a program that reads it.
    ({ array, feeds }, name) => {
      feeds[name] = { store: { rows: rows(2 + below(3)) }, skip: 0, divisor: 0 };
      const nested = feeds[name].store.rows.map((row) => row[name]);
      const forms = [
        { data: nested },
        { data: nested.flat(), size: 2 },
        { data: Int32Array.from(nested.flat()), size: 2 },
      ];
      array.setAttributes({ [name]: pick(forms) });
    },
    ({ array, feeds }, name) => array.setAttributes({ [name]: (feeds[name] = { constant: value() }).constant }),
    ({ array, feeds }, _, store, divisor) => {
      // One key may not be in both binding 0 and binding 1.
      const [binding, skip] = [pick([0, 2, 3, 9, 15]), below(3)];
      array
        .setBindingLayout(binding, store.layout, { divisor })
        .bindVertexBuffer(binding, store.buffer, skip * store.layout.stride);
      for (const name of NAMES) feeds[name] = { store, skip, divisor };
    },
    // New rows for a binding whose layout has just been swapped.
    ({ array, feeds }, _, { layout }, divisor) => {
      const store = { rows: rows() };
      array.bindVertexBuffer(0, null).setBindingLayout(0, layout, { divisor }).setVertices(store.rows);
      for (const name of NAMES) feeds[name] = { store, skip: 0, divisor };
    },
    (subject) => subject.array.setProgram((subject.own = pick([...probes, narrow])).program),
    (subject) => {
      for (const name of NAMES) subject.feeds[name] = null;
      subject.array.initialize({ program: subject.own.program, sharedVao: subject.sharedVao, strict: false });
    },
    (_, __, store) => store.buffer.set((store.rows = rows())),
    (_, __, store) => {
      const more = rows();
      store.buffer.append(more);
      store.rows = [...store.rows, ...more];
    },
    (_, __, store) => {
      const [at, changed] = [below(store.rows.length), rows(Math.min(store.rows.length, 1))];
      store.buffer.update(at, changed);
      store.rows.splice(at, changed.length, ...changed);
    },
    () => gl.vertexAttribI4i(below(8), 7, 7, 7, 7),
    ({ array }) => array.bind(),
    ({ array }) => [array.vertices?.count, array.instances?.layout, array.elements, random() < 0.2 && array.handle],
    (_, name, store) => {
      const [at, changed] = [below(store.rows.length), rows(Math.min(store.rows.length, 1))];
      store.buffer.update(at, changed, { only: [name] });
      if (changed.length > 0) store.rows[at] = { ...store.rows[at], [name]: changed[0][name] };
    },
    // A getter makes another call, before this one has any effect.
    ({ array, feeds }, name) => {
      const [x, y] = value();
      let nested = anyCall;
      array.setConstant(name, {
        get x() {
          const call = nested;
          nested = undefined;
          call?.();
          return x;
        },
        y,
      });
      feeds[name] = { constant: [x, y] };
    },
  ];
  const anyCall = () => pick(calls)(pick(subjects), pick(NAMES), pick(stores), pick([0, 0, 1, 2]));

  for (let step = 0; step < 60; step++) {
    anyCall();
    const { array, feeds, own } = pick(subjects);
    const [vertices, instances] = [available(feeds, false), available(feeds, true)];
    const { vertexCount, instanceCount } = array.getDrawParams();
    if (own !== narrow) same([vertexCount, instanceCount], [vertices ?? 0, instances ?? 1], `step ${step}`);
    const { program, seen } = pick(probes);
    // Columns that the array packed may differ in rows here, and then a draw needs a count.
    const packed = Object.values(feeds).filter((feed) => feed?.store && !feed.store.buffer && feed.divisor === 0);
    const count = vertices === undefined ? 2 : packed.length > 1 ? vertices : undefined;
    same(seen(array, { program, count }), predict(feeds, vertices ?? count, instances ?? 1), `step ${step}`);
    if (step % 3 === 0 && own !== narrow) checkDescription(gl, array);
    same(gl.getError(), gl.NO_ERROR, `step ${step}`);
  }
}

for (let seed = 1; seed <= 8; seed++) {
  test(`seed ${seed}: the shader and GL's state agree with the model`, (gl) => {
    const probes = [
      [0, 1, 2],
      [5, 0, 3],
    ].map((locations) =>
      probe(
        gl,
        NAMES.map((name, at) => `layout(location = ${locations[at]}) in ${INPUTS[name].type} ${name};`).join(""),
      ),
    );
    run(gl, probes, probe(gl, "in vec2 f;"), seeded(seed * 7919));
  });
}
