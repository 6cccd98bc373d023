// The lengths that a relative bound is a share of, so that it holds for every input, every part and every node.
import { boxOf, extentOf, sidesOf } from "../model/box.ts";
import { POINTS, type Column, type JoinedModel, type JoinedPart } from "../model/model.ts";
import { growthOf, sceneBox } from "../model/scene-box.ts";

/** The scene's extent, as long as it is in the space of the mesh that is enlarged most. */
function sceneInMeshSpace(positions: Column, parts: JoinedPart[]): number {
  const box = sceneBox(positions, parts);
  const growth = parts.reduce(
    (most, { matrices }) => matrices.reduce((item, matrix) => Math.max(item, growthOf(matrix)), most),
    0,
  );
  // A quarter turn that a file has as a quaternion is a hair off.
  return box ? (extentOf(box) / growth) * (1 + 1e-6) : 0;
}

/** A texture spans 1, so a part that has less of it needs no finer steps. */
const smallestPartOrTexture = (uvs: Column, parts: JoinedPart[]): number =>
  parts.reduce((least, part) => Math.min(least, Math.max(extentOf(boxOf(uvs, part)), 1)), Infinity);

/** "usual" is how our own bounds are measured. The others are the meanings of `relative`. */
export type Measure = "usual" | "longest" | "each";

/** For each component, in one input. Where it has a single value, it asks for nothing. */
function lengthsIn(name: string, column: Column, parts: JoinedPart[], measure: Measure): number[] {
  const first = parts[0].rows.first;
  const end = parts.reduce((most, { rows }) => Math.max(most, rows.first + rows.count), 0);
  const sides = sidesOf(boxOf(column, { first, count: end - first })).map((side) => side || Infinity);
  const isOurPosition = measure === "usual" && name === "position";
  if (measure === "each" || (isOurPosition && parts.every(({ hasOwnUnits, mode }) => hasOwnUnits && mode === POINTS)))
    return sides;
  const longest = Math.max(0, ...sides.filter(Number.isFinite)) || Infinity;
  if (isOurPosition) return sides.fill(Math.min(longest, sceneInMeshSpace(column, parts) || Infinity));
  return sides.fill(
    measure === "usual" && /^uv1?$/.test(name) ? Math.min(longest, smallestPartOrTexture(column, parts)) : longest,
  );
}

export function lengthsOf(name: string, { columns, parts }: JoinedModel, measure: Measure): number[] {
  const inputs = new Map<string | undefined, JoinedPart[]>(parts.map(({ file }) => [file, []]));
  for (const part of parts) inputs.get(part.file)!.push(part);
  const column = columns.get(name)!;
  const lengths = [...inputs.values()].map((own) => lengthsIn(name, column, own, measure));
  const least = lengths[0].map((_, at) => Math.min(...lengths.map((own) => own[at])));
  if (least.every(Number.isFinite)) return least;
  const extent = extentOf(boxOf(column));
  return least.map((length) => Math.min(length, extent));
}
