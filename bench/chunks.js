// A streaming world: 2,000 chunks, of which 952 are in view. Each contender has a context of its own.
import * as THREE from "three";
import * as library from "vertexpack";
import { seeded } from "../js-tests/support/formats.js";
import { createContext, link } from "../js-tests/support/gl.js";
import { finish, SIDE } from "./pixels.js";

const CHUNKS = 2000;
const IN_VIEW = 952;
const layout = new library.Layout({ position: "uint8x3", color: "unorm8x4" });

/** Quads of one pixel. Their colours add up, so that the picture does not depend on the order of drawing. */
function newShape(quads, random) {
  const columns = { position: new Uint8Array(quads * 12), color: new Uint8Array(quads * 16) };
  const indices = new Uint16Array(quads * 6);
  for (let quad = 0; quad < quads; quad++) {
    const [x, y] = [random(), random()].map((share) => Math.floor(share * 8));
    columns.position.set([x, y, 0, x + 1, y, 0, x + 1, y + 1, 0, x, y + 1, 0], quad * 12);
    for (let corner = 0; corner < 4; corner++) columns.color[quad * 16 + corner * 4 + (quad % 4)] = 1;
    indices.set(
      [0, 1, 2, 0, 2, 3].map((corner) => quad * 4 + corner),
      quad * 6,
    );
  }
  return { columns, indices, bytes: new Uint8Array(layout.pack(columns)) };
}

function newWorld({ least, most, chunks }) {
  const random = seeded(7);
  const below = (count) => Math.floor(random() * count);
  const shapes = Array.from({ length: 256 }, () => newShape(least + below(most - least + 1), random));
  const origins = Array.from({ length: chunks }, () => [below(SIDE - 8), below(SIDE - 8), 0]);
  const shuffled = origins.map((_, chunk) => ({ chunk, place: random() })).sort((a, b) => a.place - b.place);
  const viewFrom = (first) =>
    shuffled
      .slice(first, first + IN_VIEW)
      .map(({ chunk }) => chunk)
      .sort((a, b) => a - b);
  // From one view to the other, a few chunks come into sight and a few leave it.
  const views = [viewFrom(0), viewFrom(8)];
  return { shapes, origins, views, most, firstShapes: origins.map(() => shapes[below(shapes.length)]) };
}

const program = (gl, inputs, position, color) =>
  link(
    gl,
    `#version 300 es\n${inputs}\nout vec4 tint;
    void main() { gl_Position = vec4((${position}).xy / ${SIDE / 2}.0 - 1.0, 0, 1); tint = ${color}; }`,
    "#version 300 es\nin highp vec4 tint; out highp vec4 pixel; void main() { pixel = tint; }",
  );

const PLAIN = "layout(location = 0) in vec3 position; layout(location = 1) in vec4 color; uniform vec3 origin;";

// Each of these returns `replace(chunk, shape)`, and `draw(view)`, which draws the chunks of one of the views.

function withPool(gl, { origins, views, firstShapes }) {
  const pool = new library.MeshPool(gl, { layout, perMesh: { origin: "float32x3" } });
  pool.setProgram(program(gl, pool.glsl(), "vec3(decode_position()) + decode_origin()", "decode_color()"));
  const ids = firstShapes.map(({ bytes, indices }, chunk) =>
    pool.add({ vertices: bytes, elements: indices, values: { origin: origins[chunk] } }),
  );
  const inView = views.map((visible) => Uint32Array.from(visible, (chunk) => ids[chunk]));
  return {
    replace: (chunk, { bytes, indices }) => pool.update(ids[chunk], { vertices: bytes, elements: indices }),
    draw: (view) => pool.draw(inView[view]),
  };
}

function byHand(gl, { origins, views, firstShapes }) {
  const own = program(gl, PLAIN, "position + origin", "color");
  const origin = gl.getUniformLocation(own, "origin");
  const chunks = origins.map(() => ({ vao: gl.createVertexArray(), buffer: gl.createBuffer(), count: 0 }));
  function replace(chunk, { bytes, indices }) {
    gl.bindVertexArray(chunks[chunk].vao);
    gl.bindBuffer(gl.ARRAY_BUFFER, chunks[chunk].buffer);
    gl.bufferData(gl.ARRAY_BUFFER, bytes, gl.DYNAMIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.DYNAMIC_DRAW);
    chunks[chunk].count = indices.length;
  }
  chunks.forEach(({ vao }, chunk) => {
    gl.bindVertexArray(vao);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    replace(chunk, firstShapes[chunk]);
    gl.vertexAttribPointer(0, 3, gl.UNSIGNED_BYTE, false, layout.stride, 0);
    gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, true, layout.stride, 4);
    for (const location of [0, 1]) gl.enableVertexAttribArray(location);
  });
  function draw(view) {
    const visible = views[view];
    gl.useProgram(own);
    for (let at = 0; at < visible.length; at++) {
      const chunk = chunks[visible[at]];
      const place = origins[visible[at]];
      gl.bindVertexArray(chunk.vao);
      gl.uniform3f(origin, place[0], place[1], place[2]);
      gl.drawElements(gl.TRIANGLES, chunk.count, gl.UNSIGNED_SHORT, 0);
    }
  }
  return { replace, draw };
}

function withArrays(gl, { origins, views, firstShapes }) {
  const own = program(gl, PLAIN, "position + origin", "color");
  const origin = gl.getUniformLocation(own, "origin");
  const arrays = firstShapes.map(
    ({ bytes, indices }) => new library.VertexArray(gl, { program: own, layout, vertices: bytes, elements: indices }),
  );
  function draw(view) {
    const visible = views[view];
    gl.useProgram(own);
    for (let at = 0; at < visible.length; at++) {
      const place = origins[visible[at]];
      gl.uniform3f(origin, place[0], place[1], place[2]);
      arrays[visible[at]].draw();
    }
  }
  return { replace: (chunk, { bytes, indices }) => arrays[chunk].setVertices(bytes).setElementBuffer(indices), draw };
}

/** Culling and sorting are off, and each chunk has room for the largest, as `setGeometryAt` needs. */
function withBatchedMesh(gl, { shapes, origins, views, firstShapes, most }) {
  const geometryOf = ({ columns, indices }) =>
    new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(Float32Array.from(columns.position), 3))
      .setAttribute("color", new THREE.BufferAttribute(columns.color, 4, true))
      .setIndex(new THREE.BufferAttribute(indices, 1));
  const geometries = new Map(shapes.map((shape) => [shape, geometryOf(shape)]));
  const blending = { blending: THREE.CustomBlending, blendSrc: THREE.OneFactor, blendDst: THREE.OneFactor };
  const material = new THREE.MeshBasicMaterial({ vertexColors: true, depthTest: false, ...blending });
  const batch = new THREE.BatchedMesh(origins.length, origins.length * most * 4, origins.length * most * 6, material);
  Object.assign(batch, { perObjectFrustumCulled: false, sortObjects: false, frustumCulled: false });
  firstShapes.forEach((shape, chunk) => {
    batch.addInstance(batch.addGeometry(geometries.get(shape), most * 4, most * 6));
    batch.setMatrixAt(chunk, new THREE.Matrix4().makeTranslation(...origins[chunk]));
  });
  const renderer = new THREE.WebGLRenderer({ canvas: gl.canvas, context: gl });
  Object.assign(renderer, { autoClear: false, outputColorSpace: THREE.LinearSRGBColorSpace });
  renderer.setClearColor(0, 0);
  const camera = new THREE.OrthographicCamera(0, SIDE, SIDE, 0, -1, 1);
  const isVisible = views.map((visible) => origins.map((_, chunk) => visible.includes(chunk)));
  function draw(view) {
    for (let chunk = 0; chunk < origins.length; chunk++) batch.setVisibleAt(chunk, isVisible[view][chunk]);
    renderer.render(batch, camera);
  }
  return { replace: (chunk, shape) => batch.setGeometryAt(chunk, geometries.get(shape)), draw };
}

/** The picture that the chunks in view must give. */
function pictureOf({ origins }, visible, shapeOf) {
  const pixels = new Uint8ClampedArray(SIDE * SIDE * 4);
  for (const chunk of visible) {
    const { position } = shapeOf[chunk].columns;
    for (let quad = 0; quad < position.length / 12; quad++) {
      const [x, y] = [0, 1].map((axis) => position[quad * 12 + axis] + origins[chunk][axis]);
      pixels[(y * SIDE + x) * 4 + (quad % 4)]++;
    }
  }
  return pixels;
}

function warmUp(start) {
  const gl = createContext();
  const world = newWorld({ least: 1, most: 12, chunks: 100 });
  const { replace, draw } = start(gl, world);
  gl.enable(gl.RASTERIZER_DISCARD);
  for (let frame = 0; frame < 1500; frame++) {
    for (let edit = 0; edit < 4; edit++) replace((frame * 4 + edit) % 100, world.shapes[(frame + edit) % 256]);
    draw(frame % 2);
  }
  finish(gl)();
  gl.getExtension("WEBGL_lose_context").loseContext();
}

/** With `drawsLater`, a run only edits, and the draw is off the clock. With `waits`, a run ends with the picture. */
function contender(start, world, { edits = 0, waits = false, drawsLater = false, turns = true, warmsUp }) {
  const gl = createContext();
  const { replace, draw } = start(gl, world);
  const shapeOf = [...world.firstShapes];
  const random = seeded(9);
  const waitForPicture = finish(gl);
  let view = 0;
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  function run() {
    for (let edit = 0; edit < edits; edit++) {
      const chunk = Math.floor(random() * shapeOf.length);
      shapeOf[chunk] = world.shapes[Math.floor(random() * world.shapes.length)];
      replace(chunk, shapeOf[chunk]);
    }
    if (turns) view = 1 - view;
    if (!drawsLater) draw(view);
    if (waits) waitForPicture();
  }
  function settle() {
    if (drawsLater) draw(view);
    waitForPicture();
  }
  function check() {
    const pixels = new Uint8Array(SIDE * SIDE * 4);
    gl.clear(gl.COLOR_BUFFER_BIT);
    run();
    settle();
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pictureOf(world, world.views[view], shapeOf).every((byte, at) => byte === pixels[at]);
  }
  // Waiting for a software GPU leaves time for few frames, so the engine first sees many that draw little.
  if (warmsUp) warmUp(start);
  return { run, check, settle };
}

function frames({ least = 8, most = 122, ...frame }, isAlone) {
  const world = newWorld({ least, most, chunks: CHUNKS });
  const rivals = { "by hand": byHand, BatchedMesh: withBatchedMesh, "a VertexArray for each": withArrays };
  const starts = Object.entries({ vertexpack: withPool, ...(isAlone ? {} : rivals) });
  return Object.fromEntries(starts.map(([name, start]) => [name, contender(start, world, frame)]));
}

/** Edits alone, in a pool and in one ten times as large. */
function editsInTwoSizes(chunks, warmsUp) {
  const editing = (count) =>
    contender(withPool, newWorld({ least: 8, most: 122, chunks: count }), { edits: 200, drawsLater: true, warmsUp });
  return { vertexpack: editing(chunks), "ten times the chunks": editing(chunks * 10) };
}

export function chunkRaces(isSmoke, isAlone) {
  const framesOf = (frame) => () => frames({ ...frame, warmsUp: !isSmoke }, isAlone);
  return {
    "pool: a still frame": framesOf({}),
    "pool: a still frame, in the same view": framesOf({ turns: false }),
    "pool: a frame with 20 chunks replaced": framesOf({ edits: 20 }),
    "pool: 1 to 6 quads, to the picture's end": framesOf({ least: 1, most: 6, waits: true }),
    "pool: 200 replacements": () => editsInTwoSizes(isSmoke ? 100 : CHUNKS, !isSmoke),
  };
}
