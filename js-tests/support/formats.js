// The formats as docs/formats.md states them, written without the library as its judge.

const KINDS = ["unorm", "snorm", "uint", "sint"];
const SCALARS = ["float32", "float16", ...KINDS.flatMap((kind) => [8, 16, 32].map((bits) => kind + bits))];

export const FORMATS = [
  ...SCALARS.flatMap((scalar) => ["", "x2", "x3", "x4"].map((suffix) => scalar + suffix)),
  ...KINDS.map((kind) => `${kind}10-10-10-2`),
];

export const MATRICES = [2, 3, 4].flatMap((columns) =>
  [2, 3, 4].map((rows) => ({ format: columns === rows ? `mat${rows}` : `mat${columns}x${rows}`, columns, rows })),
);

export function component(kind, bits) {
  const largest = 2 ** (kind[0] === "s" ? bits - 1 : bits) - 1;
  const floatMax = bits === 16 ? 65504 : 1e30;
  const limits = {
    float: [-floatMax, floatMax],
    unorm: [0, 1],
    snorm: [-1, 1],
    uint: [0, largest],
    sint: [-largest - 1, largest],
  };
  const [least, most] = limits[kind];
  const isInteger = kind.endsWith("int");
  return {
    least,
    most,
    /** A value in range, from a number in [0, 1). */
    pick(unit) {
      const value = kind === "float" ? (unit - 0.5) * 2000 : least + unit * (most - least);
      return isInteger ? Math.round(value) + 0 : value;
    },
    halfStep: (value) =>
      isInteger ? 0 : kind === "float" ? Math.abs(value) * 2 ** (bits === 16 ? -11 : -24) : 0.5 / largest,
    /** The stored integer, for all but the float formats. */
    code(value) {
      if (isInteger) return value;
      const scaled = bits > 16 ? value * largest : Math.fround(Math.fround(value) * largest);
      return Math.sign(scaled) * Math.round(Math.abs(scaled)) + 0;
    },
    bits,
  };
}

export function facts(format) {
  const [, kind, bits, size = 1] = /^([a-z]+)(\d+)(?:x(\d))?/.exec(format);
  const isPacked = bits === "10";
  const widths = isPacked
    ? [10, 10, 10, 2].slice(0, format.endsWith("-2") ? 4 : 3)
    : Array(Number(size)).fill(Number(bits));
  const bytes = isPacked ? 4 : widths.reduce((sum, width) => sum + width) / 8;
  return { kind, isPacked, bytes, size: widths.length, components: widths.map((width) => component(kind, width)) };
}

/** A seeded stream of numbers in [0, 1). */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Both ends of the range, then seeded values. */
export function samples(format, count, random = seeded(1)) {
  const { components } = facts(format);
  return Array.from({ length: count }, (_, row) =>
    components.map(({ least, most, pick }) => [least, most][row] ?? pick(random())),
  );
}
