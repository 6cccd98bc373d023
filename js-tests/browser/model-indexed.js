// Random edits and draws of indexed geometry, with context loss, judged against plain lists.
import { IndexBuffer, VertexArray, VertexBuffer } from "vertexpack";
import { refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { createContext, lossOf, rawBuffer } from "../support/gl.js";
import { skip, test } from "../support/suite.js";
import { tally, withoutMultiDraw } from "../support/tally.js";

/** The points of a draw, or `undefined` if it is out of range. -1 is a restart. */
function predict({ cells, shifts, indices }, { ranges, first = 0, count, baseVertex = 0, firstInstance = 0 }) {
  if (baseVertex > cells.length || firstInstance > shifts.length) return undefined;
  const rest = cells.length === baseVertex ? 0 : Math.max(indices.length - first, 0);
  const points = [];
  for (const range of ranges ?? [{ first, count: count ?? rest }]) {
    const own = indices.slice(range.first, range.first + range.count).filter((index) => index >= 0);
    if (range.first + range.count > indices.length || own.some((index) => index + baseVertex >= cells.length))
      return undefined;
    for (const shift of shifts.slice(firstInstance))
      points.push(...own.map((index) => cells[index + baseVertex] + shift));
  }
  return points.sort((a, b) => a - b);
}

/** Mesa's software driver, which Firefox uses here, can crash on such a draw, with raw GL calls too. */
function crashesDriver({ indices }, { ranges, first = 0, count = indices.length }) {
  const parts = (ranges ?? [{ first, count }]).map((range) => indices.slice(range.first, range.first + range.count));
  const isAllRestarts = (part) => part.length > 0 && part.every((index) => index < 0);
  return navigator.userAgent.includes("Firefox") && parts.some(isAllRestarts);
}

/** Whether raw GL draws a point for a restart index, as DXVK does. */
function drawsRestartsAsPoints() {
  const gl = createContext();
  const { program, counted } = tally(gl);
  gl.useProgram(program);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, rawBuffer(gl, Uint16Array.of(0, 65535, 0), gl.ELEMENT_ARRAY_BUFFER));
  const points = counted(() => gl.drawElements(gl.POINTS, 3, gl.UNSIGNED_SHORT, 0));
  gl.getExtension("WEBGL_lose_context").loseContext();
  return points.length > 2;
}

async function run(gl, random, hasRestarts) {
  if (hasRestarts && drawsRestartsAsPoints()) skip("raw GL draws a point for a restart index here");
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const lists = { cells: [], shifts: [0], indices: [] };
  const buffers = {
    cells: new VertexBuffer(gl, { layout: { cell: "uint16" }, capacity: below(9) }),
    shifts: new VertexBuffer(gl, { layout: { shift: "float32" }, data: { shift: [0] } }),
    indices: new IndexBuffer(gl, { capacity: below(9) }),
  };
  let { program, counted } = tally(gl);
  const arrays = [false, true, true].map(
    (sharedVao) =>
      new VertexArray(gl, {
        program,
        vertices: buffers.cells,
        instanceLayout: { shift: "float32" },
        instances: buffers.shifts,
        elements: buffers.indices,
        mode: gl.POINTS,
        sharedVao,
      }),
  );
  const makers = {
    cells: () => some(12, () => below(500)),
    shifts: () => some(2, () => below(500)),
    indices: () => some(40, () => (random() < 0.01 ? pick([70000, 40]) : below(5) - Number(hasRestarts))),
  };
  const asData = {
    cells: (cell) => [{ cell }],
    shifts: (shift) => [{ shift }],
    indices: (list) =>
      list.includes(0) ? [list] : [list.map((index) => (index < 0 ? -1 : index - 1)), { baseVertex: 1 }],
  };
  const edit = () => {
    const name = pick(["cells", "cells", "shifts", "indices", "indices"]);
    const [list, buffer, items] = [lists[name], buffers[name], makers[name]()];
    const [at, size] = [below(list.length + 1), below(list.length + 3)];
    const part = items.slice(0, list.length - at);
    lists[name] = pick([
      () => (buffer.set(...asData[name](items)), items),
      () => (buffer.append(...asData[name](items)), [...list, ...items]),
      () => (buffer.append(...asData[name](items)), [...list, ...items]),
      () => (buffer.update(at, ...asData[name](part)), list.toSpliced(at, part.length, ...part)),
      () => (buffer.resize(size), Array.from({ length: size }, (_, row) => list[row] ?? 0)),
      () => (random() < 0.3 ? (buffer.clear(), []) : list),
    ])();
    same([buffer.count, buffer.capacity >= buffer.count], [lists[name].length, true]);
  };

  const outcomes = new Set();
  for (let step = 0; step < 150; step++) {
    edit();
    if (step % 60 === 40) {
      const { lose, restore } = lossOf(gl);
      await lose();
      edit();
      VertexArray.drawAll(arrays);
      await restore();
      gl.getError();
      edit();
      ({ program, counted } = tally(gl));
      for (const array of arrays) array.setProgram(program);
    }
    const range = () => ({ first: below(lists.indices.length + 1), count: below(24) });
    const bases = () => ({ baseVertex: below(3), firstInstance: below(2) });
    for (const options of [
      {},
      pick([range(), bases(), { ...range(), ...bases() }, { ranges: some(3, range), ...bases() }]),
      {},
    ]) {
      const [array, points] = [pick(arrays), predict(lists, options)];
      if (points && crashesDriver(lists, options)) continue;
      const draw = () =>
        Object.keys(options).length > 0 || step % 2 ? array.draw(options) : VertexArray.drawAll([array]);
      const attempt = points ? draw : () => refused(draw, "DRAW_OUT_OF_RANGE");
      same(counted(attempt), points ?? [], `step ${step}, ${JSON.stringify(options)}`);
      outcomes.add(points ? Math.sign(points.length) : "refused");
    }
    const restart = buffers.indices.type === gl.UNSIGNED_INT ? 2 ** 32 - 1 : 65535;
    if (step % 10 === 0)
      same(
        buffers.indices.read(),
        lists.indices.map((index) => (index < 0 ? restart : index)),
      );
    same(gl.getError(), gl.NO_ERROR, `step ${step}`);
  }
  same(outcomes.size, 3, "draws were full, empty and refused");
}

for (let seed = 1; seed <= 8; seed++) {
  const hasRestarts = seed <= 6;
  test(`seed ${seed}, ${hasRestarts ? "with" : "without"} restarts: the pixels agree with the model`, (gl) =>
    run(seed % 2 ? gl : withoutMultiDraw(gl), seeded(seed * 7919), hasRestarts));
}
