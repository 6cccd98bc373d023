// What the options cost, beside the plain case.
import { Layout } from "vertexpack";
import { holds, makeColumns } from "./data.js";

/** Rows of four numbers that sum to one, which suit every case here. */
function setUp(count) {
  const plain = new Layout({ value: "unorm8x4" });
  const { value } = makeColumns(plain, count);
  for (let at = 0; at < value.length; at += 4) {
    const x = value[at] / 2;
    const y = value[at + 1] / 2;
    value.set([x, y, 1 - x - y, 0], at);
  }
  const target = new Uint8Array(count * plain.stride);
  const packing = (data, options) => {
    const layout = new Layout({ value: { format: "unorm8x4", ...options } });
    const run = () => layout.packInto(target, data);
    return { run, check: () => (target.fill(0), run(), holds(layout, target, { value })) };
  };
  return { value, packing };
}

export function columnDetours(count) {
  const { value, packing } = setUp(count);
  const codes = Uint16Array.from(value, (number) => number * 65535);
  return {
    vertexpack: packing({ value }),
    range: packing({ value }, { range: { min: -0.1, max: 1.1 } }),
    default: packing({ value: { data: value.filter((_, at) => at % 4 < 3), size: 3 } }, { default: 0 }),
    sumToOne: packing({ value }, { sumToOne: true }),
    recoded: packing({ value: { data: codes, format: "unorm16x4" } }),
  };
}
