// Seeded histories of a pool, against a plain Map of its meshes.
import { ok, refused, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { lossOf } from "../support/gl.js";
import { CELLS, counter, countsAfter, layoutFrom, newPool, quadsIn } from "../support/pool.js";
import { test } from "../support/suite.js";
import { withoutMultiDraw } from "../support/tally.js";

const STEPS = 460;

async function runHistory(gl, elements, align, seed, ordered = false) {
  const random = seeded(seed);
  const below = (count) => Math.floor(random() * count);
  const { pool } = newPool(gl, { elements, ordered, layout: layoutFrom(0, align) });
  const { lose, restore } = lossOf(gl);
  const model = new Map();
  const removed = [];
  const someId = () => [...model.keys()][below(model.size)];

  /** Mostly small. Some are empty, some have a bank to themselves, and some pass 16-bit indices. */
  function geometry(from) {
    const size = below(60);
    const count = size === 0 ? 4200 : size === 1 && below(3) === 0 ? 17_000 : size < 5 ? 0 : 1 + below(size * 5);
    const cells = Array.from({ length: count }, () => from + below(1024));
    return { cells, given: quadsIn(cells, elements) };
  }

  function add() {
    const from = below(3) === 0 ? below(500) : 0;
    const layout = layoutFrom(from, align);
    const { cells, given } = geometry(from);
    const values = { shift: below(512) };
    if (below(4) === 0) given.vertices = layout.pack(given.vertices);
    const id = pool.add({ ...given, values, layout: from ? layout : undefined });
    ok(!model.has(id) && !removed.includes(id), "the id is new");
    model.set(id, { from, cells, more: 0, ...values });
  }

  /** Large meshes get few copies, since each is drawn. */
  function copy() {
    const original = someId();
    const mesh = model.get(original);
    for (let left = mesh.cells.length < 30 ? 1 + below(12) : 1; left > 0; left--) {
      const values = below(3) ? { shift: below(512) } : undefined;
      model.set(pool.copy(original, { values }), { ...mesh, ...values });
    }
  }

  function setValues() {
    const ids = Array.from({ length: below(model.size) }, someId);
    const names = [["shift"], ["more"], ["shift", "more"]][below(3)];
    const rows = ids.map(() => Object.fromEntries(names.map((name) => [name, below(512)])));
    const columns = Object.fromEntries(names.map((name) => [name, Uint32Array.from(rows, (row) => row[name])]));
    pool.setValues(ids, below(2) ? rows : columns);
    ids.forEach((id, at) => Object.assign(model.get(id), rows[at]));
  }

  function replace() {
    const id = someId();
    const mesh = model.get(id);
    const hasNewRange = below(3) === 0;
    if (hasNewRange) mesh.from = below(500);
    const { cells, given } = geometry(mesh.from);
    pool.update(id, { ...given, layout: hasNewRange ? layoutFrom(mesh.from, align) : undefined });
    mesh.cells = cells;
  }

  function changeValues() {
    const id = someId();
    const values = below(2) ? { shift: below(512) } : { more: below(100_000) };
    pool.update(id, { values });
    Object.assign(model.get(id), values);
  }

  function replaceRowsAlone() {
    const id = someId();
    const mesh = model.get(id);
    mesh.cells = mesh.cells.map(() => mesh.from + below(1024));
    pool.update(id, { vertices: quadsIn(mesh.cells, elements).vertices });
  }

  function remove() {
    const id = someId();
    pool.remove(id);
    model.delete(id);
    removed.push(id);
  }

  function removeMost() {
    for (let left = Math.floor(model.size * 0.8); left > 0; left--) remove();
  }

  function failToReplace() {
    const { vertices, ...rest } = quadsIn([5000], elements);
    refused(() => pool.update(someId(), { vertices, ...rest, values: { shift: 1 } }), "OUT_OF_RANGE");
    refused(() => pool.setValues([someId(), someId()], { shift: [1, 512] }), "OUT_OF_RANGE");
    refused(() => pool.copy(someId(), { values: { shift: 512 } }), "OUT_OF_RANGE");
    if (removed.length > 0) refused(() => pool.draw([someId(), removed[below(removed.length)]]), "DELETED");
  }

  function check(step) {
    const ids = below(2) ? undefined : Array.from({ length: below(model.size * 2) }, someId);
    const counts = new Uint8ClampedArray(CELLS * 2);
    for (const { cells, shift, more } of ids?.map((id) => model.get(id)) ?? model.values()) {
      for (const cell of cells) for (const half of [0, 1]) counts[((cell + shift + more) % CELLS) * 2 + half]++;
    }
    const list = ids && below(2) ? Uint32Array.from(ids) : ids;
    const seen = countsAfter(gl, () => pool.draw(list, { ordered: below(4) === 0 }));
    same(seen, counts, `step ${step}`);
    same(pool.count, model.size);
  }

  const edits = [add, add, add, add, add, replace, replace, changeValues, replaceRowsAlone, remove, failToReplace];
  edits.push(copy, copy, setValues, remove);
  const edit = () => (model.size === 0 ? add : edits[below(edits.length)])();
  for (let step = 1; step <= STEPS; step++) {
    edit();
    if (step % 170 === 0) removeMost();
    if (step % 150 === 0) {
      await lose();
      for (let count = 0; count < 10; count++) edit();
      pool.draw();
      await restore();
      pool.setProgram(counter(gl, pool.glsl()));
    }
    if (step % 150 === 0 || below(16) === 0) check(step);
  }
  while (model.size > 0) remove();
  same(pool.byteLength, 0);
}

["each", "quads", "none"].forEach((elements, seed) => {
  test(`"${elements}", as a bit row`, (gl) => runHistory(gl, elements, "bits", seed + 1));
  test(`"${elements}", plain and without multi-draw`, (gl) =>
    runHistory(withoutMultiDraw(gl), elements, undefined, seed + 11));
  test(`"${elements}", ordered`, (gl) =>
    runHistory(seed ? gl : withoutMultiDraw(gl), elements, "bits", seed + 21, true));
});
