// Buffers that the caller has bound for transform feedback.
import { VertexArray, VertexBuffer } from "vertexpack";
import { ok, refused, same } from "../support/assert.js";
import { halves, recorded, TRIANGLES } from "../support/gl.js";
import { test } from "../support/suite.js";
import { triangles } from "../support/triangles.js";

test("a buffer that is still bound for transform feedback is refused, and unchanged", (gl) => {
  const buffer = new VertexBuffer(gl, { layout: { v: "uint32" }, data: { v: [1, 2] } });
  const array = new VertexArray(gl, { vertices: buffer });
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 1, buffer.handle);
  const data = { v: [7] };
  const uses = [
    () => buffer.read(),
    () => buffer.update(0, data),
    () => buffer.set(data),
    () => buffer.append(data),
    () => buffer.resize(9),
    () => array.setVertices(data),
  ];
  for (const use of uses) refused(use, "BAD_BINDING", "TRANSFORM_FEEDBACK_BUFFER, 1, null");
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 1, null);
  same(new Uint32Array(buffer.read()), [1, 2]);

  const { watched, calls } = recorded(gl);
  new VertexBuffer(watched, { layout: { v: "uint32" }, data }).update(0, data).read();
  ok(!calls.includes("getIndexedParameter"), "a buffer whose handle was never given out asks nothing");
});

test("a draw from a buffer that is still bound for transform feedback is refused", (gl) => {
  const { watched, calls } = recorded(gl);
  const array = triangles(watched).draw().draw();
  ok(!calls.includes("getIndexedParameter"), "a buffer whose handle was never given out asks nothing");
  const own = new VertexBuffer(gl, { layout: { position: "float32x2" }, data: { position: TRIANGLES } });
  for (const [buffer, handle] of [
    [array.vertices, array.vertices.handle],
    [own.handle, own.handle],
  ]) {
    array.setBuffer("position", buffer).draw();
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 2, handle);
    for (const draw of [() => array.draw(), () => VertexArray.drawAll([array])])
      refused(draw, "BAD_BINDING", "TRANSFORM_FEEDBACK_BUFFER, 2, null");
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 2, null);
    same(
      halves(gl, () => array.draw()),
      ["red", "red"],
    );
  }
});
