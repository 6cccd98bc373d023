// The least and the greatest of each component, over some rows.
import { RESTART, type Span } from "./model.ts";

export interface Numbers {
  data: ArrayLike<number>;
  size: number;
}

export interface Box {
  min: number[];
  max: number[];
}

/** Of what is finite. A component without any has `min` above `max`. */
export function boxOf(
  { data, size }: Numbers,
  { indices, first, count }: Span = { first: 0, count: data.length / size },
): Box {
  const box: Box = { min: [], max: [] };
  for (let component = 0; component < size; component++) {
    let least = Infinity;
    let most = -Infinity;
    for (let at = first; at < first + count; at++) {
      const row = indices ? indices[at] : at;
      if (row === RESTART) continue;
      const number = data[row * size + component];
      if (number < least && number > -Infinity) least = number;
      if (number > most && number < Infinity) most = number;
    }
    box.min.push(least);
    box.max.push(most);
  }
  return box;
}

export const sidesOf = ({ min, max }: Box): number[] => max.map((end, at) => Math.max(end - min[at], 0));

/** Its longest side. */
export const extentOf = (box: Box): number => Math.max(...sidesOf(box));

export const centreOf = ({ min, max }: Box): number[] => min.map((least, at) => (least + max[at]) / 2 || 0);

/** How far each component gets from zero. */
export const reachOf = ({ min, max }: Box): number[] => max.map((end, at) => Math.max(end, -min[at], 0));
