import * as core from "vertexpack:core";
import { guarded } from "./load/guard.ts";
import type { Indices } from "./types/data.ts";

/**
 * Indices as a `Uint16Array`, or a `Uint32Array` once a real index reaches 65535. A primitive
 * restart is -1, or the top value of an unsigned typed array, and stays one.
 */
export function packIndices(indices: Indices): Uint16Array | Uint32Array {
  return guarded(() => core.packIndices(indices) as Uint16Array | Uint32Array);
}
