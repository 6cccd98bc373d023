import { VertexArray, VertexBuffer, VertexError } from "vertexpack";
import { ok, same } from "../support/assert.js";
import { test } from "../support/suite.js";

const TYPES = ["BYTE", "UNSIGNED_BYTE", "SHORT", "UNSIGNED_SHORT", "INT", "UNSIGNED_INT", "FLOAT", "HALF_FLOAT"];
const PACKED = ["INT_2_10_10_10_REV", "UNSIGNED_INT_2_10_10_10_REV"];
const NOT_VERTEX_TYPES = ["UNSIGNED_SHORT_5_6_5", "FLOAT_VEC2"];

const SIZES = [0, 1, 2, 3, 4, 5];
const OFFSETS = [-4, 0, 1, 2, 3, 4, 6];
const STRIDES = [-4, 0, 1, 2, 4, 6, 252, 254, 255, 256];

function libraryAccepts(array, buffer, accessor) {
  try {
    array.setBuffer(0, buffer, accessor);
    return true;
  } catch (error) {
    ok(error instanceof VertexError, `${error} is a VertexError`);
    return false;
  }
}

for (const integer of [false, true]) {
  test(`accessors are accepted exactly where vertexAttrib${integer ? "I" : ""}Pointer accepts them`, (gl) => {
    const [array, buffer] = [new VertexArray(gl), new VertexBuffer(gl, { data: new ArrayBuffer(1024) })];
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer.handle);
    const outcomes = new Set();
    for (const name of [...TYPES, ...PACKED, ...NOT_VERTEX_TYPES]) {
      const grid = SIZES.flatMap((size) =>
        OFFSETS.flatMap((offset) => STRIDES.map((stride) => ({ size, offset, stride }))),
      );
      const accepted = grid.map((cell) => libraryAccepts(array, buffer, { ...cell, type: gl[name], integer }));
      same(gl.getError(), gl.NO_ERROR, `what the library let through for ${name}`);
      grid.forEach(({ size, offset, stride }, at) => {
        if (integer) gl.vertexAttribIPointer(0, size, gl[name], stride, offset);
        else gl.vertexAttribPointer(0, size, gl[name], false, stride, offset);
        same(accepted[at], gl.getError() === gl.NO_ERROR, `${name} size ${size} offset ${offset} stride ${stride}`);
        outcomes.add(accepted[at]);
      });
    }
    same(outcomes.size, 2);
  });
}
