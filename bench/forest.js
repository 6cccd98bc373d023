// A forest: 8,000 copies of 40 geometries of 1 to 4 quads, each with a matrix, of which half are in view.
import * as THREE from "three";
import * as library from "vertexpack";
import { seeded } from "../js-tests/support/formats.js";
import { createContext, link } from "../js-tests/support/gl.js";
import { finish, SIDE } from "./pixels.js";

const COPIES = 8000;
const GEOMETRIES = 40;
const MOVERS = 1000;

const matrixAt = ([x, y]) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, 0, 1];

/** `strangers` is the share of the copies that come into sight or leave it from one view to the other. */
function newForest(copies, strangers) {
  const random = seeded(5);
  const cellBelow = (end) => [random(), random()].map((share) => Math.floor(share * end));
  const geometries = Array.from({ length: GEOMETRIES }, (_, at) => {
    const cells = Array.from({ length: 1 + (at % 4) }, () => cellBelow(4));
    const position = cells.flatMap(([x, y]) => [x, y, 0, x + 1, y, 0, x + 1, y + 1, 0, x, y + 1, 0]);
    const indices = cells.flatMap((_, quad) => [0, 1, 2, 0, 2, 3].map((corner) => quad * 4 + corner));
    return { cells, position: Float32Array.from(position), indices: Uint16Array.from(indices) };
  });
  const trees = Array.from({ length: copies }, () => ({
    kind: Math.floor(random() * GEOMETRIES),
    place: cellBelow(SIDE - 4),
    rank: random(),
  }));
  const viewFrom = (least) => trees.flatMap(({ rank }, tree) => (rank >= least && rank < least + 0.5 ? [tree] : []));
  const movers = trees.flatMap((_, tree) => (tree % (COPIES / MOVERS) === 0 ? [tree] : []));
  const moves = [0, 1].map(() => movers.map(() => cellBelow(SIDE - 4)));
  const movedMatrices = moves.map((places) => Float32Array.from(places.flatMap(matrixAt)));
  return { geometries, trees, views: [viewFrom(0), viewFrom(strangers / 2)], movers, moves, movedMatrices };
}

const program = (gl, inputs, place) =>
  link(
    gl,
    `#version 300 es\n${inputs}\nvoid main() { gl_Position = vec4((${place}).xy / ${SIDE / 2}.0 - 1.0, 0, 1); }`,
    "#version 300 es\nout highp vec4 pixel; void main() { pixel = vec4(1.0 / 255.0); }",
  );

// Each of these returns `draw(view)`, and may return `move(turn)`, which gives the movers that turn's matrices.

function withPool(gl, { geometries, trees, views, movers, movedMatrices }) {
  const pool = new library.MeshPool(gl, { layout: { position: "float32x3" }, perMesh: { model: "mat4" } });
  pool.setProgram(program(gl, pool.glsl(), "decode_model() * vec4(decode_position(), 1)"));
  const originals = [];
  const ids = trees.map(({ kind, place }) => {
    const { position, indices } = geometries[kind];
    const values = { model: matrixAt(place) };
    if (originals[kind]) return pool.copy(originals[kind], { values });
    return (originals[kind] = pool.add({ vertices: { position }, elements: indices, values }));
  });
  const [moverIds, ...inView] = [movers, ...views].map((list) => Uint32Array.from(list, (tree) => ids[tree]));
  return {
    draw: (view) => pool.draw(inView[view]),
    move: (turn) => pool.setValues(moverIds, { model: movedMatrices[turn] }),
  };
}

/** Gathers each geometry's visible matrices, uploads them, and draws instances. */
function byHand(gl, { geometries, trees, views }) {
  const inputs = "layout(location = 0) in vec3 position; layout(location = 1) in mat4 model;";
  const own = program(gl, inputs, "model * vec4(position, 1)");
  const matrices = Float32Array.from(trees.flatMap(({ place }) => matrixAt(place)));
  const kindOf = Uint8Array.from(trees, ({ kind }) => kind);
  const kinds = geometries.map(({ position, indices }, kind) => {
    const gathered = new Float32Array(trees.filter((tree) => tree.kind === kind).length * 16);
    const [vao, buffer] = [gl.createVertexArray(), gl.createBuffer()];
    gl.bindVertexArray(vao);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, position, gl.STATIC_DRAW);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, gathered, gl.DYNAMIC_DRAW);
    for (let column = 0; column < 4; column++) {
      gl.vertexAttribPointer(1 + column, 4, gl.FLOAT, false, 64, column * 16);
      gl.vertexAttribDivisor(1 + column, 1);
    }
    for (let location = 0; location < 5; location++) gl.enableVertexAttribArray(location);
    return { vao, buffer, gathered, length: 0, count: indices.length };
  });
  function draw(view) {
    const visible = views[view];
    for (let at = 0; at < visible.length; at++) {
      const kind = kinds[kindOf[visible[at]]];
      const { gathered, length } = kind;
      for (let number = 0, from = visible[at] * 16; number < 16; number++)
        gathered[length + number] = matrices[from + number];
      kind.length += 16;
    }
    gl.useProgram(own);
    for (const kind of kinds) {
      if (kind.length === 0) continue;
      gl.bindVertexArray(kind.vao);
      gl.bindBuffer(gl.ARRAY_BUFFER, kind.buffer);
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, kind.gathered, 0, kind.length);
      gl.drawElementsInstanced(gl.TRIANGLES, kind.count, gl.UNSIGNED_SHORT, 0, kind.length / 16);
      kind.length = 0;
    }
  }
  return { draw };
}

/** Culling and sorting are off. */
function withBatchedMesh(gl, { geometries, trees, views, movers, moves }) {
  const blending = { blending: THREE.CustomBlending, blendSrc: THREE.OneFactor, blendDst: THREE.OneFactor };
  const material = new THREE.MeshBasicMaterial({
    color: new THREE.Color().setScalar(1 / 255),
    depthTest: false,
    ...blending,
  });
  const batch = new THREE.BatchedMesh(trees.length, GEOMETRIES * 16, GEOMETRIES * 24, material);
  Object.assign(batch, { perObjectFrustumCulled: false, sortObjects: false, frustumCulled: false });
  for (const { position, indices } of geometries) {
    const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(position, 3));
    batch.addGeometry(geometry.setIndex(new THREE.BufferAttribute(indices, 1)));
  }
  const matrixOf = (place) => new THREE.Matrix4().fromArray(matrixAt(place));
  for (const { kind, place } of trees) batch.setMatrixAt(batch.addInstance(kind), matrixOf(place));
  const renderer = new THREE.WebGLRenderer({ canvas: gl.canvas, context: gl });
  Object.assign(renderer, { autoClear: false, outputColorSpace: THREE.LinearSRGBColorSpace });
  renderer.setClearColor(0, 0);
  const camera = new THREE.OrthographicCamera(0, SIDE, SIDE, 0, -1, 1);
  const isVisible = views.map((view) => new Set(view)).map((visible) => trees.map((_, tree) => visible.has(tree)));
  const moved = moves.map((places) => places.map(matrixOf));
  let shownView;
  function draw(view) {
    for (let tree = 0; view !== shownView && tree < trees.length; tree++)
      batch.setVisibleAt(tree, isVisible[view][tree]);
    shownView = view;
    renderer.render(batch, camera);
  }
  function move(turn) {
    for (let at = 0; at < movers.length; at++) batch.setMatrixAt(movers[at], moved[turn][at]);
  }
  return { draw, move };
}

/** How many quads cover each pixel. */
function pictureOf({ geometries, trees, movers }, visible, movedPlaces) {
  const counts = new Uint8ClampedArray(SIDE * SIDE);
  for (const tree of visible) {
    const [left, bottom] = movedPlaces?.[movers.indexOf(tree)] ?? trees[tree].place;
    for (const [x, y] of geometries[trees[tree].kind].cells) counts[(bottom + y) * SIDE + left + x]++;
  }
  return counts;
}

function contender(start, forest, isMoving) {
  const gl = createContext();
  const { draw, move } = start(gl, forest);
  let turn = 0;
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  function run() {
    turn = 1 - turn;
    if (isMoving) move(turn);
    draw(isMoving ? 0 : turn);
  }
  function check() {
    const pixels = new Uint8Array(SIDE * SIDE * 4);
    gl.clear(gl.COLOR_BUFFER_BIT);
    run();
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    const counts = pictureOf(forest, forest.views[isMoving ? 0 : turn], isMoving ? forest.moves[turn] : undefined);
    return counts.every((count, at) => count === pixels[at * 4]);
  }
  return { run, check, settle: finish(gl), gl };
}

/** Waiting for a software GPU leaves time for few frames, so the engine first sees many that draw little. */
function warmUp(start, isMoving) {
  const { run, settle, gl } = contender(start, newForest(100, 0.2), isMoving);
  gl.enable(gl.RASTERIZER_DISCARD);
  for (let frame = 0; frame < 1500; frame++) run();
  settle();
  gl.getExtension("WEBGL_lose_context").loseContext();
}

export function forestRaces(isSmoke, isAlone) {
  const race = (strangers, isMoving) => () => {
    const forest = newForest(isSmoke ? 400 : COPIES, strangers);
    const rivals = isMoving ? { BatchedMesh: withBatchedMesh } : { "by hand": byHand, BatchedMesh: withBatchedMesh };
    const starts = Object.entries({ vertexpack: withPool, ...(isAlone ? {} : rivals) });
    for (const [, start] of isSmoke ? [] : starts) warmUp(start, isMoving);
    const contenders = starts.map(([name, start]) => [name, contender(start, forest, isMoving)]);
    // The whole forest takes paths that the small one did not, and the engine compiles again.
    for (const [, { run, settle }] of isSmoke ? [] : contenders) {
      for (let frame = 0; frame < 40; frame++) settle(run());
    }
    return Object.fromEntries(contenders);
  };
  // A release that is raced may have no copies.
  if (!library.MeshPool.prototype.copy) return {};
  return {
    "pool: a forest, in a view that drifts": race(0.008, false),
    "pool: a forest, in a view that jumps": race(0.5, false),
    "pool: a forest with 1,000 new matrices": race(0, true),
  };
}
