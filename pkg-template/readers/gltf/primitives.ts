// The rows and the indices of glTF's primitives.
import { MathUtils, type Accessor, type GLTF } from "@gltf-transform/core";
import { morphName, refuse, rowsOf, type Column, type Columns } from "../model.ts";
import { refuseTwice, type Renames } from "../renames.ts";
import { MAX_NUMBERS } from "./file.ts";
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

const isIntegerPair = (accessor: Accessor): boolean =>
  accessor.getType() === "VEC2" && accessor.getComponentType() < 5126;

/** Reads the rows and the indices of primitives. Those with the same attributes get the same columns. */
export class Primitives {
  leavesTransforms = false;
  readonly notes = new Set<string>();
  readonly #accessors: Accessor[];
  readonly #renames: Renames | undefined;
  readonly #known = new Map<string, Columns>();
  #numbers = 0;

  constructor(accessors: Accessor[], renames: Renames | undefined) {
    this.#renames = renames;
    this.#accessors = accessors;
  }

  #count(accessor: Accessor): Accessor {
    this.#numbers += accessor.getArray()!.length;
    return this.#numbers > MAX_NUMBERS
      ? refuse(`its primitives have more than the limit of ${MAX_NUMBERS} numbers.`)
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

  /** `targets` has the accessors of each morph target that is to be packed. */
  columnsOf(
    { attributes }: GLTF.IMeshPrimitive,
    targets: Record<string, number>[],
    transforms: Map<string, UvTransform[]> | undefined,
    mesh: string,
  ): Columns {
    const bases = Object.entries(attributes).map(([semantic, index]) => {
      const name = this.#renames?.find(nameOf(semantic), semantic)?.name ?? nameOf(semantic);
      return {
        semantic,
        name,
        index,
        applied: this.#appliedOf(name, this.#accessors[index], transforms?.get(semantic)),
      };
    });
    const differences = targets.flatMap((target, at) =>
      bases
        .filter(({ semantic }) => semantic in target)
        .map(({ semantic, name, applied }) => ({
          name: morphName(name, at),
          index: target[semantic],
          applied: applied && withoutOffset(applied),
        })),
    );
    const sources = [...bases, ...differences];
    const key = `${sources.map((source) => JSON.stringify(source)).sort()}`;
    if (this.#known.has(key)) return this.#known.get(key)!;
    const columns: Columns = new Map();
    for (const { name, index, applied } of sources) {
      const accessor = this.#count(this.#accessors[index]);
      if (columns.has(name)) refuseTwice(name);
      columns.set(name, applied ? transformed(columnOf(accessor), applied) : columnOf(accessor));
      if (accessor.getCount() !== rowsOf(columns))
        refuse(`in the mesh "${mesh}", ${name} has ${accessor.getCount()} values for ${rowsOf(columns)} vertices.`);
    }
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
