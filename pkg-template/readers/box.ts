// The least and the greatest of each component, over some rows.
import { RESTART } from "./model.ts";

export interface Numbers {
  data: ArrayLike<number>;
  size: number;
}

export interface Box {
  min: number[];
  max: number[];
}

/** The indices from `first` to `first + count`, or those rows themselves where there are no indices. */
export interface Span {
  indices?: Uint32Array;
  first: number;
  count: number;
}

/** Of what is finite. A component without any has `min` above `max`. */
export function boxOf(
  { data, size }: Numbers,
  { indices, first, count }: Span = { first: 0, count: data.length / size },
): Box {
  const min = new Array<number>(size).fill(Infinity);
  const max = new Array<number>(size).fill(-Infinity);
  for (let at = first; at < first + count; at++) {
    const row = indices ? indices[at] : at;
    if (row === RESTART) continue;
    for (let component = 0; component < size; component++) {
      const number = data[row * size + component];
      if (number < min[component] && number > -Infinity) min[component] = number;
      if (number > max[component] && number < Infinity) max[component] = number;
    }
  }
  return { min, max };
}

/** Its longest side. */
export const extentOf = ({ min, max }: Box): number => Math.max(0, ...max.map((end, at) => end - min[at]));
