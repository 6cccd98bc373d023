// Converts one part of a model to a pool's layout: only the rows that it uses, with ranges of their own.
import type { Typed } from "../args/typed.ts";
import type { Field } from "../data/field.ts";
import { fail } from "../error.ts";
import { packNew } from "../pack/chunks.ts";
import { unpack } from "../pack/decode.ts";
import type { Packer } from "../pack/packer.ts";
import { readStored } from "../pack/spec.ts";
import type { Range } from "../types/spec.ts";
import type { MeshFormat } from "./mesh-format.ts";
import type { Geometry } from "./mesh.ts";

/** What a shader gets for the components that its data lacks. */
const GL_FILLS = [0, 0, 0, 1];

/** The rows that a part uses, in the order of first use, and its corners as places in that list. */
function usedRows(corners: Uint32Array): { rows: Uint32Array; indices: Uint32Array } {
  const places = new Map<number, number>();
  const indices = corners.map((row) => places.get(row) ?? places.set(row, places.size).size - 1);
  return { rows: Uint32Array.from(places.keys()), indices };
}

function rangeOf(column: Float64Array, width: number): Range {
  const min = Array.from({ length: width }, (_, at) => column[at] ?? 0);
  const max = [...min];
  column.forEach((value, at) => {
    min[at % width] = Math.min(min[at % width], value);
    max[at % width] = Math.max(max[at % width], value);
  });
  return { min, max };
}

/** Swaps two corners of each triangle, in place. */
export function windBack(corners: Uint32Array): void {
  for (let at = 0; at + 2 < corners.length; at += 3) corners.subarray(at + 1, at + 3).reverse();
}

export class PartConverter {
  private readonly columns: Record<string, Typed>;

  constructor(
    private readonly format: MeshFormat,
    private readonly ofModel: Packer,
    vertices: Uint8Array,
  ) {
    this.columns = unpack(ofModel, vertices);
  }

  /** `corners` has a row of the model for each corner of the part. */
  convert(corners: Uint32Array): Geometry & { packer: Packer } {
    const { packer: ofPool, layout, elements } = this.format;
    const { rows, indices } = elements === "each" ? usedRows(corners) : { rows: corners, indices: new Uint32Array() };
    const columns = ofPool.fields.map((field) => this.columnFor(field, rows));
    const stored = layout.toJSON();
    // The columns are whole and go by name, so they need neither `from` nor a `default` that a new range may lack.
    const attributes = stored.attributes.map((attribute, at) => ({
      ...attribute,
      from: undefined,
      default: undefined,
      range: attribute.range && rangeOf(columns[at], ofPool.fields[at].width),
    }));
    const packer = readStored({ ...stored, attributes });
    const byName = Object.fromEntries(attributes.map(({ name }, at) => [name, columns[at]]));
    const bytes = packNew(packer, packer.takeTable().open(byName));
    return { packer: attributes.some(({ range }) => range) ? packer : ofPool, bytes, indices };
  }

  private columnFor({ name, key, width, hasDefault, fills }: Field, rows: Uint32Array): Float64Array {
    const { fields } = this.ofModel;
    const given = fields.find((field) => field.name === key) ?? fields.find((field) => field.name === name);
    if (!given && !hasDefault) {
      const names = fields.map((field) => field.name).join(", ");
      fail("TYPE_MISMATCH", `the model lacks it, and has ${names}. Give it a default in the pool's layout.`, name);
    }
    const values = given ? this.columns[given.name] : [];
    const givenWidth = given?.width ?? 0;
    const column = new Float64Array(rows.length * width);
    for (let component = 0; component < width; component++) {
      const fill = hasDefault ? fills[component] : (GL_FILLS[component] ?? 0);
      for (let at = 0; at < rows.length; at++) {
        column[at * width + component] = component < givenWidth ? values[rows[at] * givenWidth + component] : fill;
      }
    }
    return column;
  }
}
