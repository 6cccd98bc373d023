// A position of longitude, latitude and height has two units, which no one scale can show.
import { centreOf, isLongitude, sidesOf, type Box } from "vertexpack-convert";

const METRES_PER_DEGREE = 111_320;

/** No table of one unit is this much taller than it is wide. */
const MOST_SLENDER = 50;

/** For each axis, or `undefined` if they have one unit. `xName` is the file's name for the first. */
export function metresPerUnit(box: Box, xName: string): number[] | undefined {
  const [width, depth, height = 0] = sidesOf(box);
  const isWithin = (axis: number, limit: number): boolean => box.min[axis] >= -limit && box.max[axis] <= limit;
  const extent = Math.max(width, depth);
  const hasTwoUnits = isLongitude(xName) || height > extent * MOST_SLENDER;
  if (!(hasTwoUnits && extent > 0 && isWithin(0, 360) && isWithin(1, 90))) return undefined;
  return [METRES_PER_DEGREE * Math.cos(centreOf(box)[1] * (Math.PI / 180)), METRES_PER_DEGREE, 1];
}
