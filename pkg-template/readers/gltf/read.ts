// The primitives of a glTF file as parts.
import { MathUtils, type Accessor, type GLTF } from "@gltf-transform/core";
import {
  IDENTITY,
  refuse,
  rowsOf,
  TRIANGLES,
  type Column,
  type Columns,
  type Model,
  type Part,
  type Surroundings,
} from "../model.ts";
import { MAX_NUMBERS, openGltf } from "./file.ts";
import { parseGeometry } from "./parse.ts";
import { placesOf, type Places } from "./scene.ts";
import { NO_TRANSFORM, transformed, uvTransformsOf, type UvTransform } from "./uv-transforms.ts";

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
  const [stored, size, type] = [accessor.getArray()!, accessor.getElementSize(), accessor.getComponentType()];
  if (stored instanceof Float32Array) return { data: stored, size };
  const data = new Float64Array(stored);
  return {
    data: accessor.getNormalized() ? data.map((code) => MathUtils.decodeNormalizedInt(code, type)) : data,
    size,
  };
}

const isIntegerPair = (accessor: Accessor): boolean =>
  accessor.getType() === "VEC2" && accessor.getComponentType() < 5126;

/** glTF ignores the matrix of a skinned node, since the joints place the vertices. */
function matricesOf({ rigid, skinned }: Places, { attributes }: GLTF.IMeshPrimitive): number[][] {
  if (skinned.length === 0) return rigid;
  return rigid.concat("JOINTS_0" in attributes ? [IDENTITY] : skinned);
}

/** Reads the rows and the indices of primitives. Those with the same attributes get the same columns. */
class Primitives {
  leavesTransforms = false;
  readonly #accessors: Accessor[];
  readonly #known = new Map<string, Columns>();
  #numbers = 0;

  constructor(accessors: Accessor[]) {
    this.#accessors = accessors;
  }

  #count(accessor: Accessor): Accessor {
    this.#numbers += accessor.getArray()!.length;
    return this.#numbers > MAX_NUMBERS
      ? refuse(`its primitives have more than the limit of ${MAX_NUMBERS} numbers.`)
      : accessor;
  }

  /** The transform that undoes the quantisation, if all textures agree on one. */
  #appliedOf(accessor: Accessor, transforms: UvTransform[] = []): UvTransform | undefined {
    if (transforms.every((transform) => `${transform}` === `${NO_TRANSFORM}`)) return undefined;
    if (transforms.length === 1 && isIntegerPair(accessor)) return transforms[0];
    this.leavesTransforms = true;
    return undefined;
  }

  columnsOf(
    { attributes }: GLTF.IMeshPrimitive,
    transforms: Map<string, UvTransform[]> | undefined,
    mesh: string,
  ): Columns {
    const sources = Object.entries(attributes).map(([semantic, index]) => ({
      semantic,
      index,
      applied: this.#appliedOf(this.#accessors[index], transforms?.get(semantic)),
    }));
    const key = `${sources.map((source) => JSON.stringify(source)).sort()}`;
    if (this.#known.has(key)) return this.#known.get(key)!;
    const columns: Columns = new Map();
    for (const { semantic, index, applied } of sources) {
      const [name, accessor] = [nameOf(semantic), this.#count(this.#accessors[index])];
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

export async function readGltf(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  const file = await openGltf(bytes, surroundings);
  const { meshes = [], materials = [], skins, animations } = file.json;
  const root = (await parseGeometry(file)).getRoot();
  const [places, transforms] = [placesOf(file.json, root.listNodes()), materials.map(uvTransformsOf)];
  const reader = new Primitives(root.listAccessors());
  const parts = meshes.flatMap(({ name = "", primitives = [] }, mesh) =>
    primitives.map((primitive): Part => {
      const { mode = TRIANGLES, material = -1 } = primitive;
      const columns = reader.columnsOf(primitive, transforms[material], name);
      return {
        name,
        mode,
        material: materials[material] && (materials[material].name ?? `material${material}`),
        matrices: matricesOf(places[mesh], primitive),
        columns,
        indices: reader.indicesOf(primitive, rowsOf(columns), name),
      };
    }),
  );
  const others = {
    "morph targets": meshes.some(({ primitives }) => primitives?.some(({ targets }) => targets?.length)),
    "the skin's matrices": skins?.length,
    animations: animations?.length,
    "texture transforms": reader.leavesTransforms,
  };
  return { parts, notPacked: Object.entries(others).flatMap(([name, isThere]) => (isThere ? name : [])), notes: [] };
}
