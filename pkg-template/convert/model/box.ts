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
  const min = new Float64Array(size).fill(Infinity);
  const max = new Float64Array(size).fill(-Infinity);
  // Row by row, so that a large column is fetched from memory once.
  for (let at = first; at < first + count; at++) {
    const row = indices ? indices[at] : at;
    if (row === RESTART) continue;
    for (let component = 0; component < size; component++) {
      const number = data[row * size + component];
      if (number < min[component] && number > -Infinity) min[component] = number;
      if (number > max[component] && number < Infinity) max[component] = number;
    }
  }
  return { min: [...min], max: [...max] };
}

export const sidesOf = ({ min, max }: Box): number[] => max.map((end, at) => Math.max(end - min[at], 0));

/** Its longest side. */
export const extentOf = (box: Box): number => Math.max(...sidesOf(box));

export const centreOf = ({ min, max }: Box): number[] => min.map((least, at) => (least + max[at]) / 2 || 0);

/** How far each component gets from zero. */
export const reachOf = ({ min, max }: Box): number[] => max.map((end, at) => Math.max(end, -min[at], 0));
