// What a pool leaves of the context's state, and what it ignores.
import { MeshPool } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { lossOf, rawBuffer } from "../support/gl.js";
import { cellsAfter, counter, layoutFrom, newPool, PER_MESH, quadsIn } from "../support/pool.js";
import { test } from "../support/suite.js";

const UNPACKING = {
  UNPACK_ALIGNMENT: 8,
  UNPACK_ROW_LENGTH: 7,
  UNPACK_IMAGE_HEIGHT: 3,
  UNPACK_SKIP_PIXELS: 2,
  UNPACK_SKIP_ROWS: 1,
  UNPACK_SKIP_IMAGES: 1,
  UNPACK_FLIP_Y_WEBGL: true,
  UNPACK_PREMULTIPLY_ALPHA_WEBGL: true,
};

const BINDINGS = ["ARRAY_BUFFER_BINDING", "PIXEL_UNPACK_BUFFER_BINDING", "COPY_WRITE_BUFFER_BINDING", "ACTIVE_TEXTURE"];

/** All that a draw must leave alone: every unit's sampler, and every texture but that of the pool's unit. */
function stateOf(gl, poolUnit) {
  const state = [...BINDINGS, ...Object.keys(UNPACKING)].map((name) => gl.getParameter(gl[name]));
  const active = gl.getParameter(gl.ACTIVE_TEXTURE);
  for (let unit = 0; unit < gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS); unit++) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    state.push(gl.getParameter(gl.SAMPLER_BINDING), unit === poolUnit || gl.getParameter(gl.TEXTURE_BINDING_2D));
  }
  gl.activeTexture(active);
  return state;
}

for (const textureUnit of [undefined, 0, 3]) {
  test(`on the unit ${textureUnit}, no setting disturbs it, and it disturbs none`, (gl) => {
    const unit = textureUnit ?? gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1;
    for (const [name, value] of Object.entries(UNPACKING)) gl.pixelStorei(gl[name], value);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, rawBuffer(gl, new Uint8Array(64)));
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    // Its default filter makes a texture of integers unreadable.
    gl.bindSampler(unit, gl.createSampler());
    const { pool, program } = newPool(gl, { textureUnit });
    const ids = [0, 1].map((shift) => pool.add({ ...quadsIn([1]), values: { shift } }));
    for (const active of [0, 5, unit, 2, 2]) {
      gl.activeTexture(gl.TEXTURE0 + active);
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      const before = stateOf(gl, unit);
      pool.update(ids[1], { values: { shift: active + 1 } });
      same(
        cellsAfter(gl, () => pool.draw()),
        [1, active + 2],
      );
      ok(
        stateOf(gl, unit).every((value, at) => value === before[at]),
        `the state is kept on unit ${active}`,
      );
      ok(
        gl.getParameter(gl.VERTEX_ARRAY_BINDING) === null && gl.getParameter(gl.CURRENT_PROGRAM) === program,
        "as draw",
      );
    }
  });
}

test("two pools share one program and one unit", (gl) => {
  const { pool, program } = newPool(gl);
  const other = newPool(gl, { textureUnit: 1 }).pool.setProgram(program);
  const third = newPool(gl).pool.setProgram(program);
  [pool, other, third].forEach((own, shift) => own.add({ ...quadsIn([1]), values: { shift } }));
  const drawAll = () => [pool, other, third, pool].forEach((own) => own.draw());
  for (let frame = 0; frame < 2; frame++) same(cellsAfter(gl, drawAll), [1, 1, 2, 3]);
});

test("a pool that is made while the context is lost draws after the restore", async (gl) => {
  const { pool: older, program } = newPool(gl);
  const { lose, restore } = lossOf(gl);
  older.add({ ...quadsIn([1]), values: { shift: 0 } });
  await lose();
  const pool = new MeshPool(gl, { layout: layoutFrom(0), perMesh: PER_MESH });
  pool.add({ ...quadsIn([1]), values: { shift: 4 } });
  pool.draw();
  gl.getError();
  await restore();
  refused(() => older.draw(), "BAD_PROGRAM");
  refused(() => pool.draw(null, { program }), "BAD_PROGRAM");
  same(
    cellsAfter(gl, () => pool.setProgram(counter(gl, pool.glsl())).draw()),
    [5],
  );
  older.delete();
});
