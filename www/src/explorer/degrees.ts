// A position of longitude, latitude and height has two units, which neither one bound nor one scale suits.
import { isLongitude } from "vertexpack-convert";
import type { Dataset } from "./dataset.ts";

const METRES_PER_DEGREE = 111_320;

/** No table of one unit is this much taller than it is wide. */
const MOST_SLENDER = 50;

export interface Degrees {
  /** The larger of the spans of longitude and latitude. */
  extent: number;
  /** For each axis. */
  metresPerUnit: number[];
}

export function degreesOf({ inputs, attributes, columns }: Dataset): Degrees | undefined {
  const position = attributes.find(({ name }) => name === "position");
  if (position?.width !== 3 || !inputs.every(({ kind }) => kind === "table" || kind === "json")) return undefined;
  const { min, max } = position.box;
  const isWithin = (axis: number, limit: number): boolean => min[axis] >= -limit && max[axis] <= limit;
  const extent = Math.max(max[0] - min[0], max[1] - min[1]);
  const hasTwoUnits = isLongitude(columns.chosen.position[0] ?? "") || max[2] - min[2] > extent * MOST_SLENDER;
  if (!(hasTwoUnits && extent > 0 && isWithin(0, 360) && isWithin(1, 90))) return undefined;
  const latitude = ((min[1] + max[1]) / 2) * (Math.PI / 180);
  return { extent, metresPerUnit: [METRES_PER_DEGREE * Math.cos(latitude), METRES_PER_DEGREE, 1] };
}
