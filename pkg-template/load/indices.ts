// How the indices of a mesh file are stored, which follows from its other keys.
import type { MeshPart } from "../types/mesh-file.ts";

const TRIANGLES = 4;

/** 65,535 is the restart of 16-bit indices. */
export const indexBytesFor = (rows: number): number => (rows > 0xffff ? 4 : 2);

export const indexCodecFor = (parts: Pick<MeshPart, "mode">[]): "TRIANGLES" | "INDICES" =>
  parts.every(({ mode }) => mode === TRIANGLES) ? "TRIANGLES" : "INDICES";
