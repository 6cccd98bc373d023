// Seeded bit rows, and their bytes as docs/formats.md states them, worked out without the library.
import { component } from "./formats.js";

const WIDTHS = {
  unorm: [...Array(25).keys()],
  snorm: [...Array(25).keys()].filter((bits) => bits !== 1),
  uint: [...Array(33).keys()],
  sint: [...Array(33).keys()],
  float: [16, 32],
};

function formatOf(kind, widths) {
  const isEven = widths.every((bits) => bits === widths[0]);
  return kind + (!isEven ? widths.join("-") : widths[0] + (widths.length > 1 ? `x${widths.length}` : ""));
}

/** Between them, these have every width of every kind. */
export function everyBitFormat(random) {
  return Object.entries(WIDTHS).flatMap(([kind, all]) =>
    all.flatMap((bits) => {
      const other = () => (kind === "float" ? bits : all[Math.floor(random() * all.length)]);
      const some = (widthOf) => Array.from({ length: Math.floor(random() * 4) }, widthOf);
      return [
        [bits, ...some(() => bits)],
        [...some(other), bits],
      ].map((widths) => ({ kind, widths, format: formatOf(kind, widths) }));
    }),
  );
}

/** Halves are exact in their format, so that their bits are plain to see. */
function field(kind, bits, unit, row) {
  if (bits === 0) return { value: 0, code: 0, error: 0 };
  if (kind === "float" && bits === 32) {
    const value = Math.fround((unit - 0.5) * 2000);
    return { value, code: new Uint32Array(Float32Array.of(value).buffer)[0], error: 0 };
  }
  if (kind === "float") {
    const [sign, exponent, fraction] = [row % 2, 1 + (Math.floor(unit * 1e6) % 30), Math.floor(unit * 1024)];
    const value = (sign ? -1 : 1) * 2 ** (exponent - 15) * (1 + fraction / 1024);
    return { value, code: (sign << 15) | (exponent << 10) | fraction, error: 0 };
  }
  const { least, most, pick, code, halfStep } = component(kind, bits);
  const value = [least, most][row] ?? pick(unit);
  return { value, code: code(value), error: halfStep(value) };
}

/** Random rows for some of `everyBitFormat`: a spec, columns of values, each value's largest error, and the bytes. */
export function bitRows(formats, count, random) {
  const named = (of) => Object.fromEntries(formats.map((own, at) => [`a${at}`, of(own, at)]));
  const cells = formats.map(({ kind, widths }) =>
    Array.from({ length: count }, (_, row) => widths.map((bits) => ({ bits, ...field(kind, bits, random(), row) }))),
  );
  const stride =
    Math.max(Math.ceil(formats.flatMap(({ widths }) => widths).reduce((sum, bits) => sum + bits) / 32), 1) * 4;
  const bytes = Array.from({ length: count }, (_, row) => {
    const join = (above, { bits, code }) => (above << BigInt(bits)) | BigInt.asUintN(bits, BigInt(code));
    const whole = cells.flatMap((column) => column[row]).reduceRight(join, 0n);
    return Array.from({ length: stride }, (_, byte) => Number((whole >> BigInt(byte * 8)) & 255n));
  });
  const part = (key) => named((_, at) => cells[at].map((row) => row.map((cell) => cell[key])));
  return { spec: named(({ format }) => format), columns: part("value"), errors: part("error"), bytes: bytes.flat() };
}

/** Groups of `size`, in a seeded order. */
export function shuffledGroups(list, size, random) {
  const order = list
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
  return Array.from({ length: Math.ceil(list.length / size) }, (_, at) => order.slice(at * size, (at + 1) * size));
}

/** Throws unless each number that was read is within its error, and `slack` for a float. */
export function expectValues(read, { spec, columns, errors }, slack) {
  for (const [name, format] of Object.entries(spec)) {
    const [got, wanted, allowed] = [[...read[name]].flat(), columns[name].flat(), errors[name].flat()];
    const at = wanted.findIndex(
      (value, index) => !(Math.abs(got[index] - value) <= allowed[index] + (format.includes("norm") ? slack : 0)),
    );
    if (at >= 0 || got.length !== wanted.length)
      throw new Error(`${format}, number ${at}: ${got[at]} for ${wanted[at]}`);
  }
}
