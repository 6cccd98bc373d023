// The names and the contents of the files that a run writes.
import type { Converted } from "../convert.ts";

export type File = [name: string, contents: string | Uint8Array];

export interface Names {
  vertices: string;
  indices: string;
  mesh: string;
  layout: string;
}

/** A name without its last extension. */
export const stemOf = (name: string): string => name.replace(/(?<=[^/\\])\.[^./\\]*$/, "");

export function namesOf(output: string): Names {
  const stem = stemOf(output);
  return { vertices: output, indices: `${stem}.indices.bin`, mesh: `${stem}.mesh.json`, layout: `${stem}.layout.json` };
}

export function filesOf({ vertices, indices, meshFile, layout }: Converted, names: Names): File[] {
  const files: File[] = [[names.vertices, vertices]];
  if (indices) files.push([names.indices, indices]);
  files.push([names.mesh, `${JSON.stringify(meshFile)}\n`]);
  return [...files, [names.layout, `${JSON.stringify(layout, null, 2)}\n`]];
}
