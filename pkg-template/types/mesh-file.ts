/** The least and the greatest x, y and z. */
export interface MeshBounds {
  /** The lowest corner. */
  min: [number, number, number];
  /** The highest corner. */
  max: [number, number, number];
}

/** One part of a `MeshFile`. It serves as one of the `ranges` of `draw`. */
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
  /** Of its packed positions, in mesh space. */
  bounds?: MeshBounds;
}

/** The `.mesh.json` that the command line writes. */
export interface MeshFile {
  /** Of this format. */
  version: 1;
  /** The rows of all parts together. */
  vertexCount: number;
  /** The indices of all parts together. */
  indexCount: number;
  /** Set if the rows and the indices are encoded for meshoptimizer's decoder. */
  compression?: "meshopt";
  /** In the order of the input. */
  parts: MeshPart[];
  /** Of the packed positions, as the parts' matrices place them. */
  bounds?: MeshBounds;
}
