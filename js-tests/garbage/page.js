// Makes objects and drops them without `delete()`. Each function returns weak references to what should go.
import { IndexBuffer, RowWriter, VertexArray, VertexBuffer } from "vertexpack";
import { createContext, painter, RED, TRIANGLES } from "../support/gl.js";
import { newPool, quadsIn } from "../support/pool.js";

const meshOn = (gl, program) =>
  new VertexArray(gl, { program, vertices: { position: TRIANGLES }, elements: [0, 1, 2], attributes: { color: RED } });

/** As in the manual's recipe, whose listeners lead from the canvas back to the array. */
export function dropCanvas() {
  const gl = createContext();
  const mesh = meshOn(gl, painter(gl)).draw({ ranges: [{ first: 0, count: 3 }] });
  VertexArray.drawAll([mesh]);
  gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  gl.canvas.addEventListener("webglcontextrestored", () => mesh.setProgram(painter(gl)).draw());
  return [gl.canvas, mesh].map((object) => new WeakRef(object));
}

/** The context and the program live on. */
export function dropArray() {
  const gl = (globalThis.kept = createContext());
  const mesh = meshOn(gl, (globalThis.keptProgram = painter(gl))).draw();
  return [mesh, mesh.handle, mesh.vertices.handle, mesh.elements.handle].map((object) => new WeakRef(object));
}

function pushRows(writer, count) {
  for (let row = 0; row < count; row++) writer.push(row / 3, row / 7, 0.5, 0.25, row / count, 1, 1);
}

/**
 * Returns a function that runs frames of every call that a frame may make. Its constants are whole, since V8 itself
 * boxes a fraction on its way from WASM to GL.
 */
export function steadyFrames() {
  const gl = createContext();
  const [program, layout] = [painter(gl), { position: "float32x2", id: "uint8" }];
  const [rows, indices] = [TRIANGLES.map((position) => ({ position, id: 1 })), [0, 1, 2]];
  const buffers = [0, 1].map(() => new VertexBuffer(gl, { layout, data: rows }));
  const elements = new IndexBuffer(gl, { data: indices });
  const [mesh, keyed] = [
    new VertexArray(gl, { program, layout, elements }),
    new VertexArray(gl, { program, layout: { position: "float32x2" } }),
  ];
  const [list, part, base, only] = [[mesh, keyed], { first: 0, count: 3 }, { baseVertex: 3 }, { only: ["id"] }];
  const [ranges, columns] = [{ ranges: [part] }, { position: Float32Array.from(TRIANGLES.flat()) }];
  const typedRanges = { ranges: { firsts: Int32Array.of(0), counts: Int32Array.of(3) } };
  const { pool } = newPool(gl);
  const ids = Uint32Array.from([1, 2], (cell) => pool.add({ ...quadsIn([cell]), values: { shift: 0 } }));
  const withCopies = Uint32Array.of(...ids, pool.copy(ids[0]), pool.copy(ids[0]));
  const writer = new RowWriter({ position: "float32x3", color: "unorm8x4" });
  return (count) => {
    for (let frame = 0; frame < count; frame++) pushRows(writer.clear(), 700);
    for (let frame = 0; frame < count; frame++) {
      const buffer = buffers[frame & 1];
      buffer.clear().append(rows).update(0, rows).update(0, rows, only);
      elements.clear().append(indices, base);
      mesh.bindVertexBuffer(0, buffer).setConstant("color", "#ff0").draw().draw(part).draw(ranges);
      keyed.setConstant("color", RED).setVertices(columns).setElementBuffer(indices).draw(base);
      VertexArray.drawAll(list);
      mesh.draw(typedRanges);
      pool.draw(ids).draw(withCopies).draw();
    }
  };
}

/** Each frame moves that many copies. Their numbers are too large for an engine's small integers. */
export function movingFrames(movers) {
  const { pool } = newPool(createContext());
  const original = pool.add({ ...quadsIn([1]), values: { shift: 0 } });
  const ids = Uint32Array.from({ length: movers }, () => pool.copy(original));
  const moves = [0, 1].map((turn) => ({ more: ids.map((id) => 2 ** 31 + id + turn) }));
  return (count) => {
    for (let frame = 0; frame < count; frame++) pool.setValues(ids, moves[frame & 1]);
  };
}
