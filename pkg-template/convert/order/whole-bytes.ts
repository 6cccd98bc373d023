// --smallest: a bit row hardly compresses, so each component is stored in whole bytes. load/streams.ts undoes it.
import type { Layout } from "../../index.ts";
import { storedBytes, strideOf } from "../../load/streams.ts";
import type { MeshStream } from "../../types/mesh-file.ts";

/** The widest row that meshoptimizer's vertex codec takes. */
const MAX_STRIDE = 256;

interface Component {
  firstBit: number;
  bits: number;
  isSigned: boolean;
}

export interface WholeBytes {
  fields: MeshStream["fields"];
  stride: number;
  rows: Uint8Array;
}

/** The widest first, so that each is aligned. */
function componentsOf({ attributes }: Layout): Component[] {
  const components = attributes.flatMap(({ format, bits: widths = [], bitOffset = 0 }) => {
    let end = bitOffset;
    return widths.map((bits) => {
      end += bits;
      return { firstBit: end - bits, bits, isSigned: format.startsWith("s") };
    });
  });
  return components.filter(({ bits }) => bits > 0).sort((a, b) => storedBytes(b.bits) - storedBytes(a.bits));
}

function inStreams(components: Component[]): Component[][] {
  const streams: Component[][] = [];
  let room = 0;
  for (const component of components) {
    if (room < storedBytes(component.bits)) {
      streams.push([]);
      room = MAX_STRIDE;
    }
    streams.at(-1)!.push(component);
    room -= storedBytes(component.bits);
  }
  return streams;
}

function widened(words: Int32Array, wordsPerRow: number, components: Component[]): WholeBytes {
  const fields = components.map(({ firstBit, bits }): [number, number] => [firstBit, bits]);
  const stride = strideOf(fields);
  const stored = new Int32Array((words.length / wordsPerRow) * (stride / 4));
  let offset = 0;
  for (const { firstBit, bits, isSigned } of components) {
    const shift = firstBit % 32;
    const mask = -1 >>> (32 - storedBytes(bits) * 8);
    for (let from = firstBit >> 5, to = offset >> 2; to < stored.length; from += wordsPerRow) {
      const spilled = shift + bits > 32 ? words[from + 1] << (32 - shift) : 0;
      const atTop = ((words[from] >>> shift) | spilled) << (32 - bits);
      // With its sign extended, a number that crosses zero stays near its neighbours.
      const code = isSigned ? atTop >> (32 - bits) : atTop >>> (32 - bits);
      stored[to] |= (code & mask) << ((offset % 4) * 8);
      to += stride >> 2;
    }
    offset += storedBytes(bits);
  }
  return { fields, stride, rows: new Uint8Array(stored.buffer) };
}

export function inWholeBytes(vertices: Uint8Array, layout: Layout): WholeBytes[] {
  const words = new Int32Array(vertices.buffer, vertices.byteOffset, vertices.length / 4);
  return inStreams(componentsOf(layout)).map((components) => widened(words, layout.stride / 4, components));
}
