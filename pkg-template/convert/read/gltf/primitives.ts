// The rows and the indices of glTF's primitives.
import { MathUtils, type Accessor, type GLTF } from "@gltf-transform/core";
import { morphName, type Column, type Columns } from "../../model/model.ts";
import { refuseTwice } from "../../model/names.ts";
import { refuse } from "../../problem.ts";
import type { Morph } from "./morphs.ts";
import { NO_TRANSFORM, transformed, withoutOffset, type UvTransform } from "./uv-transforms.ts";

const NAMES: Record<string, string | undefined> = {
  POSITION: "position",
  NORMAL: "normal",
  TANGENT: "tangent",
  TEXCOORD: "uv",
  COLOR: "color",
  JOINTS: "joints",
  WEIGHTS: "weights",
};

function nameOf(semantic: string): string {
  const [, stem = "", set] = /^([A-Z]+)(?:_(\d+))?$/.exec(semantic) ?? [];
  return NAMES[stem] ? NAMES[stem] + (Number(set) || "") : semantic;
}

function columnOf(accessor: Accessor): Column {
  const stored = accessor.getArray()!;
  const size = accessor.getElementSize();
  const type = accessor.getComponentType();
  if (stored instanceof Float32Array) return { data: stored, size };
  const data = new Float64Array(stored);
  return {
    data: accessor.getNormalized() ? data.map((code) => MathUtils.decodeNormalizedInt(code, type)) : data,
    size,
  };
}

/** The shape that a viewer shows before any animation. A direction keeps its length of 1. */
function morphed(base: Column, differences: [Column, number][], isDirection: boolean): Column {
  if (differences.length === 0) return base;
  const { size } = base;
  const data = new Float64Array(base.data);
  for (let at = 0; at < data.length; at += size) {
    for (const [{ data: numbers, size: width }, weight] of differences)
      for (let axis = 0; axis < Math.min(width, size); axis++)
        data[at + axis] += weight * numbers[(at / size) * width + axis];
    const length = isDirection && Math.hypot(data[at], data[at + 1], data[at + 2]);
    for (let axis = 0; length && axis < 3; axis++) data[at + axis] /= length;
  }
  return { data, size };
}

const isIntegerPair = (accessor: Accessor): boolean =>
  accessor.getType() === "VEC2" && accessor.getComponentType() < 5126;

/** Reads the rows and the indices of primitives. Those with the same attributes get the same columns. */
export class Primitives {
  leavesTransforms = false;
  readonly notes = new Set<string>();
  readonly #accessors: Accessor[];
  readonly #mostNumbers: number;
  readonly #known = new Map<string, Columns>();
  #numbers = 0;

  constructor(accessors: Accessor[], mostNumbers: number) {
    this.#mostNumbers = mostNumbers;
    this.#accessors = accessors;
  }

  #count(accessor: Accessor): Accessor {
    this.#numbers += accessor.getArray()!.length;
    return this.#numbers > this.#mostNumbers
      ? refuse(`its primitives have more than the limit of ${this.#mostNumbers} numbers, for a file of its size.`)
      : accessor;
  }

  /** The transform that undoes the quantisation, if all textures agree on one. */
  #appliedOf(name: string, accessor: Accessor, transforms: UvTransform[] = []): UvTransform | undefined {
    if (transforms.every((transform) => `${transform}` === `${NO_TRANSFORM}`)) return undefined;
    if (transforms.length === 1 && isIntegerPair(accessor)) {
      this.notes.add(`The texture transform was applied to ${name}, since integer UVs are quantised with it.`);
      return transforms[0];
    }
    if (isIntegerPair(accessor))
      this.notes.add(`${name} is still quantised, since its textures have different transforms.`);
    this.leavesTransforms = true;
    return undefined;
  }

  columnsOf(
    { attributes }: GLTF.IMeshPrimitive,
    { packed, applied }: Record<"packed" | "applied", Morph[]>,
    transforms: Map<string, UvTransform[]>,
    mesh: string,
  ): Columns {
    const bases = Object.entries(attributes).map(([semantic, index]) => {
      const name = nameOf(semantic);
      return {
        semantic,
        name,
        index,
        transform: this.#appliedOf(name, this.#accessors[index], transforms.get(semantic)),
      };
    });
    const key = JSON.stringify([
      bases.map((base) => JSON.stringify(base)).sort(),
      packed.map(({ accessors }) => accessors),
      applied,
    ]);
    if (this.#known.has(key)) return this.#known.get(key)!;
    if (applied.length > 0) this.notes.add("The default weights of morph targets were applied.");
    const rows = this.#accessors[bases[0]?.index]?.getCount();
    const read = (name: string, index: number, transform?: UvTransform): Column => {
      const accessor = this.#count(this.#accessors[index]);
      if (accessor.getCount() !== rows)
        refuse(`in the mesh "${mesh}", ${name} has ${accessor.getCount()} values for ${rows} vertices.`);
      return transform ? transformed(columnOf(accessor), transform) : columnOf(accessor);
    };
    const differenceOf = ({ semantic, name, transform }: (typeof bases)[number], { accessors }: Morph): Column[] =>
      Object.hasOwn(accessors, semantic)
        ? [read(`a target of ${name}`, accessors[semantic], transform && withoutOffset(transform))]
        : [];
    const columns: Columns = new Map();
    for (const base of bases) {
      const { semantic, name, index, transform } = base;
      const differences = applied.flatMap((morph) =>
        differenceOf(base, morph).map((column): [Column, number] => [column, morph.weight]),
      );
      if (columns.has(name)) refuseTwice(name);
      columns.set(name, {
        ...morphed(read(name, index, transform), differences, /^(normal|tangent)$/.test(name)),
        alias: semantic,
      });
    }
    for (const [at, morph] of packed.entries())
      for (const base of bases)
        for (const column of differenceOf(base, morph)) columns.set(morphName(base.name, at), column);
    this.#known.set(key, columns);
    return columns;
  }

  indicesOf({ indices: index, attributes }: GLTF.IMeshPrimitive, rows: number, mesh: string): Uint32Array | undefined {
    // Each row counts as an index then.
    const accessor = this.#accessors[index ?? Object.values(attributes)[0]] as Accessor | undefined;
    if (accessor) this.#count(accessor);
    if (index === undefined || !accessor) return undefined;
    if (accessor.getType() !== "SCALAR")
      refuse(`in the mesh "${mesh}", the indices are ${accessor.getType()}, but must be SCALAR.`);
    const indices = new Uint32Array(accessor.getArray()!);
    const place = indices.findIndex((index) => index >= rows);
    if (place >= 0)
      refuse(`in the mesh "${mesh}", index ${indices[place]}, at place ${place}, is past the ${rows} vertices.`);
    return indices;
  }
}
