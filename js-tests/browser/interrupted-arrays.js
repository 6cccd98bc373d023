// A loss, and a throw from a wrapper, at each GL call of each method of arrays and buffers.
import { IndexBuffer, Layout, VertexArray, VertexBuffer } from "vertexpack";
import { ok, same, thrownBy } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { spied } from "../support/gl.js";
import { loseAtEachCall, throwAtEachCall } from "../support/interruptions.js";
import { test } from "../support/suite.js";
import { tally } from "../support/tally.js";

const layout = new Layout({ cell: "uint16", spare: { format: "uint16", default: 0 } });

/** `isExposed` gives raw GL the handles, so that each edit reaches GL at once. */
const sceneOf = ({ isDrawn, isExposed, retain }) => ({
  link: tally,
  build(gl, linked) {
    const props = (cell) => ({ layout, vertices: { cell }, attributes: { shift: 100 }, mode: gl.POINTS, retain });
    const array = new VertexArray(gl, { ...props([1, 2, 3, 4]), elements: [0, 1, 2], program: linked.program });
    const world = { gl, array, props, ...linked, made: [] };
    if (isExposed) ok(array.handle && array.vertices.handle && array.elements.handle, "there are handles");
    if (isDrawn) array.draw();
    return Object.assign(world, {
      own: (object) => world.made[world.made.push(object) - 1],
      picture: () => (world.isDeleted ? [] : world.counted(() => world.array.draw())),
      relink: (next) => Object.assign(world, next).isDeleted || world.array.setProgram(next.program),
      delete: () => [array, ...world.made].forEach((object) => object.delete()),
    });
  },
});

const ARRAY_EDITS = {
  "new VertexArray": (world) =>
    (world.array = world.own(
      new VertexArray(world.gl, { ...world.props([7, 8]), elements: [1], program: world.program }),
    )),
  initialize: ({ array, props, program }) => array.initialize({ ...props([7, 8]), program }),
  setProgram: ({ array, program }) => array.setProgram(program),
  setVertices: ({ array }) => array.setVertices({ cell: [5, 6, 7, 8, 9] }),
  setInstances: ({ array }) => array.setInstances({ shift: [10, 20] }),
  setAttributes: ({ array }) => array.setAttributes({ shift: { data: [9, 9, 9, 9] }, elements: [3, 2] }),
  setBuffer: ({ array }) => array.setBuffer("shift", array.vertices, { format: "uint16", offset: 0 }),
  setConstant: ({ array }) => array.setConstant("cell", 7),
  setElementBuffer: ({ array }) => array.setElementBuffer([3, 3, 1, 0]),
  setBindingLayout: ({ array }) => array.setBindingLayout(0, { spare: "uint16", cell: "uint16" }),
  bindVertexBuffer: ({ array }) => array.bindVertexBuffer(0, array.vertices, 4),
  delete: (world) => {
    world.array.delete();
    world.isDeleted = true;
  },
};

const BUFFER_EDITS = {
  "vertices.set": ({ array }) => array.vertices.set({ cell: [5, 6, 7] }),
  "vertices.update": ({ array }) => array.vertices.update(1, { cell: [9] }),
  "vertices.update with only": ({ array }) => array.vertices.update(1, { cell: [9] }, { only: ["cell"] }),
  "vertices.append": ({ array }) => array.vertices.append({ cell: [9] }),
  "vertices.resize": ({ array }) => array.vertices.resize(9),
  "elements.set": ({ array }) => array.elements.set([3]),
  "elements.update": ({ array }) => array.elements.update(1, [3]),
  "elements.append": ({ array }) => array.elements.append([3]),
  "elements.clear": ({ array }) => array.elements.clear(),
};

const USES = {
  draw: ({ array }) => array.draw(),
  "draw of ranges after a base": ({ array }) => array.draw({ ranges: [{ first: 0, count: 2 }], baseVertex: 1 }),
  drawAll: ({ array }) => VertexArray.drawAll([array, array], () => {}),
  bindForDraw: ({ array }) => array.bindForDraw(() => {}),
  getDrawParams: ({ array }) => same(array.getDrawParams().indexCount, 3),
  handle: ({ array }) => [array.handle, array.vertices.handle, array.elements.handle],
  "vertices.read": ({ array }) => same(layout.unpack(array.vertices.read()).cell, [1, 2, 3, 4]),
  "elements.read": ({ array }) => same(array.elements.read(), [0, 1, 2]),
  "new VertexBuffer": ({ gl, own }) => own(new VertexBuffer(gl, { layout, data: { cell: [1] }, capacity: 9 })),
  "new IndexBuffer": ({ gl, own }) => own(new IndexBuffer(gl, { data: [1] })),
  bindLocations: ({ gl, program }) => layout.bindLocations(gl, program),
};

const ALL = Object.entries({ ...ARRAY_EDITS, ...BUFFER_EDITS, ...USES });

ALL.forEach(([name, act], seed) => {
  test(`a throw at each GL call of ${name}`, (gl) => {
    const random = seeded(seed + 1);
    for (const kind of [{}, { isDrawn: true }, { isDrawn: true, isExposed: true }, { retain: false }]) {
      throwAtEachCall(gl, sceneOf(kind), act, random);
    }
  });
  // Most edits make GL calls only once raw GL can see their effect, and a first use makes the most.
  test(`a loss at each GL call of ${name}`, (gl) => loseAtEachCall(gl, sceneOf({ isExposed: !(name in USES) }), act));
});

test("an edit that GL takes, though the wrapper always throws, is taken back", (gl) => {
  let isFailing = false;
  const wrapped = spied(gl, (name) => ok(!isFailing || !/^buffer(Sub)?Data$/.test(name), "it works"));
  const world = sceneOf({ isDrawn: true, isExposed: true }).build(wrapped, tally(gl));
  for (const name of ["vertices.set", "vertices.update", "elements.set", "elements.append"]) {
    isFailing = true;
    thrownBy(() => BUFFER_EDITS[name](world));
    isFailing = false;
    same(world.picture(), [101, 102, 103], name);
  }
});
