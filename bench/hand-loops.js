// The loops that users write, at their best: one for each layout, unrolled, on typed arrays, with
// no validation, no branch and no Math.round.

const snorm8 = (value) => ((value * 127 + 128.5) | 0) - 128;
const snorm16 = (value) => ((value * 32767 + 32768.5) | 0) - 32768;
const snorm10 = (value) => ((value * 511 + 1024.5) | 0) & 1023;
const unorm8 = (value) => (value * 255 + 0.5) | 0;
const unorm16 = (value) => (value * 65535 + 0.5) | 0;

const bytes = (x, y, z, w) => x | (y << 8) | (z << 16) | (w << 24);
const unormBytes = (x, y, z, w) => bytes(unorm8(x), unorm8(y), unorm8(z), unorm8(w));
export const packedNormal = (x, y, z) => snorm10(x) | (snorm10(y) << 10) | (snorm10(z) << 20);

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** Scaling moves the exponent, subnormals included. Overflow is not handled. */
function half(value) {
  single[0] = value * 2 ** -112;
  const bits = singleBits[0];
  return ((bits >> 16) & 0x8000) | (((bits & 0x7fffffff) + 0x1000) >> 13);
}

function meshColumns({ f32, i8, u16 }, { position, normal, texCoord }, count) {
  for (let row = 0, at = 0, from = 0; row < count; row++, at += 5, from += 3) {
    f32[at] = position[from];
    f32[at + 1] = position[from + 1];
    f32[at + 2] = position[from + 2];
    i8[at * 4 + 12] = snorm8(normal[from]);
    i8[at * 4 + 13] = snorm8(normal[from + 1]);
    i8[at * 4 + 14] = snorm8(normal[from + 2]);
    u16[at * 2 + 8] = unorm16(texCoord[row * 2]);
    u16[at * 2 + 9] = unorm16(texCoord[row * 2 + 1]);
  }
}

function meshRows({ f32, i8, u16 }, rows, count) {
  for (let row = 0, at = 0; row < count; row++, at += 5) {
    const { position, normal, texCoord } = rows[row];
    f32[at] = position[0];
    f32[at + 1] = position[1];
    f32[at + 2] = position[2];
    i8[at * 4 + 12] = snorm8(normal[0]);
    i8[at * 4 + 13] = snorm8(normal[1]);
    i8[at * 4 + 14] = snorm8(normal[2]);
    u16[at * 2 + 8] = unorm16(texCoord[0]);
    u16[at * 2 + 9] = unorm16(texCoord[1]);
  }
}

function skinnedColumns({ f32, i16, u32 }, { position, normal, weights, joints }, count) {
  for (let at = 0, from = 0, four = 0; four < count * 4; at += 7, from += 3, four += 4) {
    f32[at] = position[from];
    f32[at + 1] = position[from + 1];
    f32[at + 2] = position[from + 2];
    i16[at * 2 + 6] = snorm16(normal[from]);
    i16[at * 2 + 7] = snorm16(normal[from + 1]);
    i16[at * 2 + 8] = snorm16(normal[from + 2]);
    u32[at + 5] = unormBytes(weights[four], weights[four + 1], weights[four + 2], weights[four + 3]);
    u32[at + 6] = bytes(joints[four], joints[four + 1], joints[four + 2], joints[four + 3]);
  }
}

function skinnedRows({ f32, i16, u32 }, rows, count) {
  for (let row = 0, at = 0; row < count; row++, at += 7) {
    const { position, normal, weights, joints } = rows[row];
    f32[at] = position[0];
    f32[at + 1] = position[1];
    f32[at + 2] = position[2];
    i16[at * 2 + 6] = snorm16(normal[0]);
    i16[at * 2 + 7] = snorm16(normal[1]);
    i16[at * 2 + 8] = snorm16(normal[2]);
    u32[at + 5] = unormBytes(weights[0], weights[1], weights[2], weights[3]);
    u32[at + 6] = bytes(joints[0], joints[1], joints[2], joints[3]);
  }
}

function compactColumns({ u32 }, { position, normal, texCoord }, count) {
  for (let row = 0, at = 0, from = 0; row < count; row++, at += 4, from += 3) {
    u32[at] = half(position[at]) | (half(position[at + 1]) << 16);
    u32[at + 1] = half(position[at + 2]) | (half(position[at + 3]) << 16);
    u32[at + 2] = packedNormal(normal[from], normal[from + 1], normal[from + 2]);
    u32[at + 3] = half(texCoord[row * 2]) | (half(texCoord[row * 2 + 1]) << 16);
  }
}

function compactRows({ u32 }, rows, count) {
  for (let row = 0, at = 0; row < count; row++, at += 4) {
    const { position, normal, texCoord } = rows[row];
    u32[at] = half(position[0]) | (half(position[1]) << 16);
    u32[at + 1] = half(position[2]) | (half(position[3]) << 16);
    u32[at + 2] = packedNormal(normal[0], normal[1], normal[2]);
    u32[at + 3] = half(texCoord[0]) | (half(texCoord[1]) << 16);
  }
}

function nativeHalfColumns({ f16, u32 }, { position, normal, texCoord }, count) {
  for (let row = 0, at = 0, from = 0; row < count; row++, at += 4, from += 3) {
    f16[at * 2] = position[at];
    f16[at * 2 + 1] = position[at + 1];
    f16[at * 2 + 2] = position[at + 2];
    f16[at * 2 + 3] = position[at + 3];
    u32[at + 2] = packedNormal(normal[from], normal[from + 1], normal[from + 2]);
    f16[at * 2 + 6] = texCoord[row * 2];
    f16[at * 2 + 7] = texCoord[row * 2 + 1];
  }
}

function nativeHalfRows({ f16, u32 }, rows, count) {
  for (let row = 0, at = 0; row < count; row++, at += 4) {
    const { position, normal, texCoord } = rows[row];
    f16[at * 2] = position[0];
    f16[at * 2 + 1] = position[1];
    f16[at * 2 + 2] = position[2];
    f16[at * 2 + 3] = position[3];
    u32[at + 2] = packedNormal(normal[0], normal[1], normal[2]);
    f16[at * 2 + 6] = texCoord[0];
    f16[at * 2 + 7] = texCoord[1];
  }
}

function instanceColumns({ f32, u32 }, { model, color }, count) {
  for (let at = 0, from = 0, four = 0; four < count * 4; at += 17, from += 16, four += 4) {
    f32[at] = model[from];
    f32[at + 1] = model[from + 1];
    f32[at + 2] = model[from + 2];
    f32[at + 3] = model[from + 3];
    f32[at + 4] = model[from + 4];
    f32[at + 5] = model[from + 5];
    f32[at + 6] = model[from + 6];
    f32[at + 7] = model[from + 7];
    f32[at + 8] = model[from + 8];
    f32[at + 9] = model[from + 9];
    f32[at + 10] = model[from + 10];
    f32[at + 11] = model[from + 11];
    f32[at + 12] = model[from + 12];
    f32[at + 13] = model[from + 13];
    f32[at + 14] = model[from + 14];
    f32[at + 15] = model[from + 15];
    u32[at + 16] = unormBytes(color[four], color[four + 1], color[four + 2], color[four + 3]);
  }
}

function instanceRows({ f32, u32 }, rows, count) {
  for (let row = 0, at = 0; row < count; row++, at += 17) {
    const { model, color } = rows[row];
    f32[at] = model[0];
    f32[at + 1] = model[1];
    f32[at + 2] = model[2];
    f32[at + 3] = model[3];
    f32[at + 4] = model[4];
    f32[at + 5] = model[5];
    f32[at + 6] = model[6];
    f32[at + 7] = model[7];
    f32[at + 8] = model[8];
    f32[at + 9] = model[9];
    f32[at + 10] = model[10];
    f32[at + 11] = model[11];
    f32[at + 12] = model[12];
    f32[at + 13] = model[13];
    f32[at + 14] = model[14];
    f32[at + 15] = model[15];
    u32[at + 16] = unormBytes(color[0], color[1], color[2], color[3]);
  }
}

const hasHalves = "Float16Array" in globalThis;

/** Where a layout has two loops, both run and the faster is the baseline. */
export const HAND_LOOPS = {
  mesh: { columns: [meshColumns], objects: [meshRows] },
  skinned: { columns: [skinnedColumns], objects: [skinnedRows] },
  compact: {
    columns: hasHalves ? [compactColumns, nativeHalfColumns] : [compactColumns],
    objects: hasHalves ? [compactRows, nativeHalfRows] : [compactRows],
  },
  instance: { columns: [instanceColumns], objects: [instanceRows] },
};
