// The benchmark's layouts, and seeded data for them.
import { seeded } from "../js-tests/support/formats.js";

export const LAYOUTS = {
  mesh: { position: "float32x3", normal: "snorm8x3", texCoord: "unorm16x2" },
  skinned: { position: "float32x3", normal: "snorm16x3", weights: "unorm8x4", joints: "uint8x4" },
  compact: { position: "float16x4", normal: "snorm10-10-10-2", texCoord: "float16x2" },
  instance: { model: "mat4", color: "unorm8x4" },
};

function numbersFor(format, random) {
  if (format.startsWith("snorm")) return () => random() * 2 - 1;
  if (format.startsWith("unorm")) return random;
  return format.startsWith("uint") ? () => Math.floor(random() * 200) : () => random() * 20 - 10;
}

/** A normal has three numbers, whatever its format holds. */
const widthOf = ({ name, size, columns }) => (name === "normal" ? 3 : size * columns);

export function makeColumns({ attributes }, count) {
  const random = seeded(5);
  const column = (attribute) => {
    const values = new Float32Array(count * widthOf(attribute));
    const next = numbersFor(attribute.format, random);
    for (let at = 0; at < values.length; at++) values[at] = next();
    return values;
  };
  return Object.fromEntries(attributes.map((attribute) => [attribute.name, column(attribute)]));
}

// Literals, as a mesh generator would write them: an engine lays those out best.
const two = (from, row) => [from[row * 2], from[row * 2 + 1]];
const three = (from, row) => [from[row * 3], from[row * 3 + 1], from[row * 3 + 2]];
const four = (from, row) => [from[row * 4], from[row * 4 + 1], from[row * 4 + 2], from[row * 4 + 3]];
const sixteen = (from, row) => [0, 1, 2, 3].flatMap((column) => four(from, row * 4 + column));

const ROW_OF = {
  mesh: (c, at) => ({ position: three(c.position, at), normal: three(c.normal, at), texCoord: two(c.texCoord, at) }),
  skinned: (c, at) => ({
    position: three(c.position, at),
    normal: three(c.normal, at),
    weights: four(c.weights, at),
    joints: four(c.joints, at),
  }),
  compact: (c, at) => ({ position: four(c.position, at), normal: three(c.normal, at), texCoord: two(c.texCoord, at) }),
  instance: (c, at) => ({ model: sixteen(c.model, at), color: four(c.color, at) }),
};

export const makeRows = (name, columns, count) => Array.from({ length: count }, (_, at) => ROW_OF[name](columns, at));

/** Whether `bytes` hold the columns, to within a step: the baselines round in their own ways. */
export function holds(layout, bytes, columns) {
  const unpacked = layout.unpack(bytes);
  return layout.attributes.every((attribute) => {
    const { name, format, size, columns: columnCount } = attribute;
    const step = /float16|norm8/.test(format)
      ? 2 ** -7
      : /norm10/.test(format)
        ? 2 ** -9
        : /norm/.test(format)
          ? 2 ** -15
          : 0;
    const given = widthOf(attribute);
    const stored = size * columnCount;
    const read = unpacked[name];
    return columns[name].every(
      (value, at) => Math.abs(read[Math.floor(at / given) * stored + (at % given)] - value) <= step,
    );
  });
}

export function viewsOf(buffer) {
  return {
    f32: new Float32Array(buffer),
    f16: globalThis.Float16Array && new Float16Array(buffer),
    u32: new Uint32Array(buffer),
    i16: new Int16Array(buffer),
    u16: new Uint16Array(buffer),
    i8: new Int8Array(buffer),
    u8: new Uint8Array(buffer),
  };
}
