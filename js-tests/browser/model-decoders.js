// Random swaps of layout, range and program, judged against an oracle that knows each decoded value.
import { Layout, VertexArray, VertexBuffer } from "vertexpack";
import { near, ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { probe } from "../support/gl.js";
import { test } from "../support/suite.js";

/** What the oracle knows of a layout. `bits` is 0 for a plain format, and `max` is 1 without a range. */
const KINDS = [0, 6, 9].flatMap((bits) => [1, 3, 40].map((max) => ({ bits, max })));

function layoutOf({ bits, max }) {
  const v = { format: `unorm${bits || 8}`, range: max > 1 ? { min: 0, max } : undefined };
  return new Layout({ v }, bits ? { align: "bits" } : {});
}

/** A decoder serves data of its own bits: with its own range, or with any if it has range uniforms. */
const serves = ({ kind, decode }, data) =>
  kind.bits === data.bits && (kind.max === data.max || (decode === "automatic" && kind.max > 1));

function run(gl, isBitRow, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const kinds = KINDS.filter(({ bits }) => bits > 0 === isBitRow);
  const programs = kinds.flatMap((kind) =>
    ["constants", "automatic"].map((decode) => ({
      kind,
      decode,
      ...probe(gl, layoutOf(kind).glsl({ decode }), { decodes: true }),
    })),
  );
  const stores = kinds.map((kind) => {
    const values = [random() * kind.max, kind.max];
    return { kind, values, buffer: new VertexBuffer(gl, { layout: layoutOf(kind), data: { v: values } }) };
  });
  const subjects = [false, false, true].map((sharedVao) => ({
    array: new VertexArray(gl, { vertices: stores[0].buffer, sharedVao }),
    store: stores[0],
    own: undefined,
  }));
  const calls = [
    (subject) => subject.array.setVertices((subject.store = pick(stores)).buffer),
    (subject) => subject.array.bindVertexBuffer(0, (subject.store = pick(stores)).buffer),
    (subject) => subject.array.setProgram((subject.own = pick([...programs, undefined]))?.program ?? null),
    (subject) =>
      subject.array.setProgram((subject.own = pick(programs.filter((own) => serves(own, subject.store.kind)))).program),
    ({ store }) => store.buffer.set({ v: (store.values = [random() * store.kind.max, 0]) }),
  ];
  const outcomes = new Set();
  for (let step = 0; step < 120; step++) {
    pick(calls)(pick(subjects));
    const { array, store, own } = pick(subjects);
    const isGuest = random() < 0.3;
    const drawing = isGuest || !own ? pick(programs) : own;
    const draw = pick([
      () => drawing.seen(array, isGuest ? { program: drawing.program } : {}),
      () =>
        drawing.capture(
          () => (array.bind(isGuest ? drawing.program : undefined), gl.drawArrays(gl.POINTS, 0, 2), array.unbind()),
        ),
    ]);
    const isServed = serves(drawing, store.kind);
    outcomes.add(isServed);
    if (isServed) near(draw().v, store.values, store.kind.max / 120, `step ${step}`);
    else refused(draw, "TYPE_MISMATCH", "decode_v()");
    same(gl.getError(), gl.NO_ERROR, `step ${step}`);
  }
  ok(outcomes.size === 2, "some draws were right, and some refused");
}

for (let seed = 1; seed <= 6; seed++) {
  test(`seed ${seed}: each draw gives the caller's values, or is refused`, (gl) =>
    run(gl, seed % 2 === 0, seeded(seed * 104729)));
}

/** `b` is in a bit row, or has a range whose ends are equal. Either way, only the buffer can feed its decoder. */
const HIDING_LAYOUTS = [
  new Layout({ a: "unorm6", b: "uint5x2" }, { align: "bits" }),
  new Layout({ a: "unorm8", b: { format: "unorm8x2", range: { min: 3, max: 3 } } }),
];

function runWithRivals(gl, layout, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const { program, seen } = probe(gl, layout.glsl({ decode: "constants" }), { decodes: true });
  const buffer = new VertexBuffer(gl, { layout, data: [{ a: 1, b: [3, 3] }] });
  const other = new VertexBuffer(gl, { layout: { b: "float32x2" }, data: { b: [8, 9] } });
  const rivals = [
    (array) => array.setConstant("b", [8, 9]),
    (array) => array.setAttributes({ b: [8, 9] }),
    (array) => array.setAttributes({ b: { data: [8, 9, 8, 9], size: 2 } }),
    (array) => array.setBuffer("b", other),
  ];
  for (let round = 0; round < 24; round++) {
    const isGuest = random() < 0.3;
    const array = new VertexArray(gl, { program: isGuest ? probe(gl, "in float a_other;").program : program });
    const rival = pick(rivals);
    if (random() < 0.7) (random() < 0.7 ? rival : pick(rivals))(array);
    array.setVertices(buffer);
    same(seen(array, { program }).b, [[3, 3]], `round ${round}`);
    refused(() => seen(rival(array), { program }), "TYPE_MISMATCH", "decode_b()");
  }
}

for (const [at, layout] of HIDING_LAYOUTS.entries()) {
  test(`layout ${at}: no later feed takes the place of what a decoder reads, whatever came before`, (gl) =>
    runWithRivals(gl, layout, seeded(77 + at)));
}
