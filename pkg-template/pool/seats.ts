// Where a mesh's record lies: at its body's first page, or in a slot if the mesh is a copy. None of this calls GL.
import type { MeshesById } from "./ids.ts";
import { NO_SLOT, type Body, type Mesh } from "./mesh.ts";

export function writeRecord({ body: { block }, slot, record }: Mesh): void {
  block?.bank.records.write(slot === NO_SLOT ? block.firstPage : block.bank.copies.firstRecord + slot, record);
}

export function freeSlot(mesh: Mesh): void {
  if (mesh.slot !== NO_SLOT) mesh.body.block!.bank.copies.remove(mesh);
}

export function freeSlots({ meshes }: Body): void {
  for (let at = 0; at < meshes.length; at++) freeSlot(meshes[at]);
}

/** Shows the shader and the draws a mesh as it now is. */
export function seat(mesh: Mesh, byId: MeshesById): void {
  const { block, meshes } = mesh.body;
  if (meshes.length === 1) freeSlot(mesh);
  if (block && meshes.length > 1 && mesh.slot === NO_SLOT) block.bank.copies.add(mesh);
  else writeRecord(mesh);
  byId.locate(mesh);
}
