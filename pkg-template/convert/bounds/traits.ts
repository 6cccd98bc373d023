// What the numbers of an attribute are like.
import type { Column } from "../model/model.ts";

export const isWhole = ({ data }: Column): boolean => data.every(Number.isInteger);

export const isFinite = ({ data }: Column): boolean => data.every(Number.isFinite);

/** Whether every row has a length within these limits, over its first `width` components. */
export function hasLengths({ data, size }: Column, width: number, least: number, most = Infinity): boolean {
  for (let at = 0; at < data.length; at += size) {
    let square = 0;
    for (let component = 0; component < width; component++) square += data[at + component] ** 2;
    if (square <= least ** 2 || square > most ** 2) return false;
  }
  return true;
}

/** A normal or a tangent, of which every one has length 1. */
export const isDirection = (name: string, column: Column): boolean =>
  ((name === "normal" && column.size === 3) || (name === "tangent" && column.size === 4)) &&
  hasLengths(column, 3, 0.999, 1.001);
