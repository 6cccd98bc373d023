// The same bytes through three.js: an interleaved attribute for each, on views of one buffer.
import { DataUtils, InterleavedBuffer, InterleavedBufferAttribute } from "three";
import { packedNormal } from "./hand-loops.js";

const half = DataUtils.toHalfFloat;

function attribute(view, stride, size, offset, normalized = false) {
  const unit = view.BYTES_PER_ELEMENT;
  return new InterleavedBufferAttribute(new InterleavedBuffer(view, stride / unit), size, offset / unit, normalized);
}

function mesh({ f32, i8, u16 }) {
  const positions = attribute(f32, 20, 3, 0);
  const normals = attribute(i8, 20, 3, 12, true);
  const texCoords = attribute(u16, 20, 2, 16, true);
  return {
    columns({ position, normal, texCoord }, count) {
      for (let row = 0, from = 0; row < count; row++, from += 3) {
        positions.setXYZ(row, position[from], position[from + 1], position[from + 2]);
        normals.setXYZ(row, normal[from], normal[from + 1], normal[from + 2]);
        texCoords.setXY(row, texCoord[row * 2], texCoord[row * 2 + 1]);
      }
    },
    objects(rows, count) {
      for (let row = 0; row < count; row++) {
        const { position, normal, texCoord } = rows[row];
        positions.setXYZ(row, position[0], position[1], position[2]);
        normals.setXYZ(row, normal[0], normal[1], normal[2]);
        texCoords.setXY(row, texCoord[0], texCoord[1]);
      }
    },
  };
}

function skinned({ f32, i16, u8 }) {
  const positions = attribute(f32, 28, 3, 0);
  const normals = attribute(i16, 28, 3, 12, true);
  const skinWeights = attribute(u8, 28, 4, 20, true);
  const skinIndices = attribute(u8, 28, 4, 24);
  return {
    columns({ position, normal, weights, joints }, count) {
      for (let row = 0, from = 0, four = 0; row < count; row++, from += 3, four += 4) {
        positions.setXYZ(row, position[from], position[from + 1], position[from + 2]);
        normals.setXYZ(row, normal[from], normal[from + 1], normal[from + 2]);
        skinWeights.setXYZW(row, weights[four], weights[four + 1], weights[four + 2], weights[four + 3]);
        skinIndices.setXYZW(row, joints[four], joints[four + 1], joints[four + 2], joints[four + 3]);
      }
    },
    objects(rows, count) {
      for (let row = 0; row < count; row++) {
        const { position, normal, weights, joints } = rows[row];
        positions.setXYZ(row, position[0], position[1], position[2]);
        normals.setXYZ(row, normal[0], normal[1], normal[2]);
        skinWeights.setXYZW(row, weights[0], weights[1], weights[2], weights[3]);
        skinIndices.setXYZW(row, joints[0], joints[1], joints[2], joints[3]);
      }
    },
  };
}

/** three.js has no setter for 10-10-10-2, so that word is made by hand. */
function compact({ u16, u32 }) {
  const positions = attribute(u16, 16, 4, 0);
  const normals = attribute(u32, 16, 1, 8);
  const texCoords = attribute(u16, 16, 2, 12);
  return {
    columns({ position, normal, texCoord }, count) {
      for (let row = 0, from = 0, at = 0; row < count; row++, from += 3, at += 4) {
        positions.setXYZW(
          row,
          half(position[at]),
          half(position[at + 1]),
          half(position[at + 2]),
          half(position[at + 3]),
        );
        normals.setX(row, packedNormal(normal[from], normal[from + 1], normal[from + 2]));
        texCoords.setXY(row, half(texCoord[row * 2]), half(texCoord[row * 2 + 1]));
      }
    },
    objects(rows, count) {
      for (let row = 0; row < count; row++) {
        const { position, normal, texCoord } = rows[row];
        positions.setXYZW(row, half(position[0]), half(position[1]), half(position[2]), half(position[3]));
        normals.setX(row, packedNormal(normal[0], normal[1], normal[2]));
        texCoords.setXY(row, half(texCoord[0]), half(texCoord[1]));
      }
    },
  };
}

function instance({ f32, u8 }) {
  const [a, b, c, d] = [0, 16, 32, 48].map((offset) => attribute(f32, 68, 4, offset));
  const colors = attribute(u8, 68, 4, 64, true);
  return {
    columns({ model, color }, count) {
      for (let row = 0, at = 0, four = 0; row < count; row++, at += 16, four += 4) {
        a.setXYZW(row, model[at], model[at + 1], model[at + 2], model[at + 3]);
        b.setXYZW(row, model[at + 4], model[at + 5], model[at + 6], model[at + 7]);
        c.setXYZW(row, model[at + 8], model[at + 9], model[at + 10], model[at + 11]);
        d.setXYZW(row, model[at + 12], model[at + 13], model[at + 14], model[at + 15]);
        colors.setXYZW(row, color[four], color[four + 1], color[four + 2], color[four + 3]);
      }
    },
    objects(rows, count) {
      for (let row = 0; row < count; row++) {
        const { model, color } = rows[row];
        a.setXYZW(row, model[0], model[1], model[2], model[3]);
        b.setXYZW(row, model[4], model[5], model[6], model[7]);
        c.setXYZW(row, model[8], model[9], model[10], model[11]);
        d.setXYZW(row, model[12], model[13], model[14], model[15]);
        colors.setXYZW(row, color[0], color[1], color[2], color[3]);
      }
    },
  };
}

export const THREE_LOOPS = { mesh, skinned, compact, instance };
