// A module of --emit has the text of this file too.

/** The least and the greatest x, y and z. */
export interface MeshBounds {
  /** The lowest corner. */
  min: [number, number, number];
  /** The highest corner. */
  max: [number, number, number];
}

/** One part of a model. It serves as one of the `ranges` of `draw`. */
export interface MeshPart {
  /** That of its mesh, object or solid, or "". */
  name: string;
  /** A GL enum, such as `gl.TRIANGLES`. */
  mode: number;
  /** Its first index, or its first row if there are no indices. */
  first: number;
  /** How many indices it has, or rows. */
  count: number;
  /** The name of its material. */
  material?: string;
  /** Its input, where there were several. */
  file?: string;
  /** The world matrix of each node that draws it: 16 numbers, column by column. */
  matrices: number[][];
  /** Of its packed positions, in mesh space. A part that only its skin brings to size has none. */
  bounds?: MeshBounds;
  /** Where it is in its glTF file. */
  gltf?: GltfOrigin;
  /** Under `--morph`: the target behind `position_morph0`, `position_morph1` and so on. */
  morphs?: MeshMorph[];
}

/** Indices into a glTF file. */
export interface GltfOrigin {
  /** In `meshes`. */
  mesh: number;
  /** In that mesh's `primitives`. */
  primitive: number;
  /** In `materials`. */
  material?: number;
  /** In `nodes`, in the order of the part's `matrices`. */
  nodes: number[];
}

/** A morph target. */
export interface MeshMorph {
  /** Its name, or else its number in the file. */
  name: string;
  /** Its default weight. */
  weight: number;
}
