// A loss, and a throw from a wrapper, at each GL call of each method of a pool.
import { MeshPool } from "vertexpack";
import { same } from "../support/assert.js";
import { seeded } from "../support/formats.js";
import { spied } from "../support/gl.js";
import { loseAtEachCall, throwAtEachCall } from "../support/interruptions.js";
import { CELLS, cellsAfter, counter, layoutFrom, PER_MESH, quadsIn } from "../support/pool.js";
import { test } from "../support/suite.js";

const layout = layoutFrom(0);
const cellsFrom = (first, count) => Array.from({ length: count }, (_, at) => (first + at) % CELLS);

/** Meshes and a copy in one bank. Without the large mesh, the others move into a smaller bank. */
const sceneOf = (elements, isDrawn) => ({
  link: (gl) => counter(gl, new MeshPool(gl, { layout, perMesh: PER_MESH }).glsl()),
  build(gl, program) {
    const newPool = () => new MeshPool(gl, { layout, perMesh: PER_MESH, elements, program });
    const meshIn = (cells) => ({ ...quadsIn(cells, elements), values: { shift: 0 } });
    const pools = [newPool()];
    const [pool] = pools;
    const ids = [cellsFrom(0, 1100), [1, 2], [3]].map((cells) => pool.add(meshIn(cells)));
    ids.push(pool.copy(ids[2], { values: { shift: 1 } }));
    if (isDrawn) pool.draw();
    const world = { pool, pools, newPool, ids, meshIn, program };
    return Object.assign(world, {
      picture: () => world.isDeleted ?? [pool.count, ids.map((id) => pool.has(id)), cellsAfter(gl, () => pool.draw())],
      relink: (next) => world.isDeleted ?? pool.setProgram(next),
      delete: () => pools.forEach((own) => own.delete()),
    });
  },
});

const EDITS = {
  "new MeshPool": ({ pools, newPool }) => pools.push(newPool()),
  "add, into a larger bank": ({ pool, meshIn }) => pool.add(meshIn(cellsFrom(9, 1200))),
  "update in place": ({ pool, ids, meshIn }) => pool.update(ids[1], meshIn([7, 8])),
  "update that moves meshes": ({ pool, ids, meshIn }) => pool.update(ids[0], meshIn([7])),
  "update of values": ({ pool, ids }) => pool.update(ids[1], { values: { shift: 20 } }),
  "remove that moves meshes": ({ pool, ids }) => pool.remove(ids[0]),
  copy: ({ pool, ids }) => pool.copy(ids[1], { values: { shift: 30 } }),
  "update of a copy": ({ pool, ids, meshIn }) => pool.update(ids[3], meshIn([40])),
  setValues: ({ pool, ids }) => pool.setValues(ids, { shift: [5, 6, 7, 8] }),
  clear: ({ pool }) => pool.clear(),
  setProgram: ({ pool, program }) => pool.setProgram(program),
  delete: (world) => {
    world.pool.delete();
    world.isDeleted = true;
  },
};

Object.entries({ ...EDITS, draw: ({ pool }) => pool.draw() }).forEach(([name, act], seed) => {
  test(`a throw at each GL call of ${name}`, (gl) => {
    const random = seeded(seed + 1);
    for (const elements of ["each", "quads", "none"])
      throwAtEachCall(gl, sceneOf(elements, name in EDITS), act, random);
  });
  test(`a loss at each GL call of ${name}`, (gl) => loseAtEachCall(gl, sceneOf("each", name in EDITS), act));
});

test("remove succeeds while a wrapper refuses every new buffer", (gl) => {
  const scene = sceneOf("each", true);
  let isFailing = false;
  const wrapped = spied(gl, (name) => {
    if (isFailing && name === "bufferData") throw new Error("no memory");
  });
  const { pool, ids, picture } = scene.build(wrapped, scene.link(gl));
  isFailing = true;
  pool.remove(ids[0]);
  isFailing = false;
  same(picture(), [3, [false, true, true, true], [1, 2, 3, 4]]);
});
