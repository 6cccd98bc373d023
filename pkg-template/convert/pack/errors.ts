// The largest error with which a shader gets each attribute: that of its codes, and of float32 on the way.
import type { AttributeInfo } from "../../index.ts";
import { boxOf, reachOf } from "../model/box.ts";
import { rangeRounding, ROUNDING } from "../model/float32.ts";
import { isIdentity, type Column, type JoinedModel, type JoinedPart } from "../model/model.ts";
import { growthOf } from "../model/scene-box.ts";
import type { Choice } from "./fit.ts";
import { dataOf } from "./packed.ts";

/** Of a matrix's number, of its product with a coordinate, and of the three sums. */
const ROUNDINGS_OF_A_MATRIX = 5;

function decodingError({ bias }: AttributeInfo, column: Column | undefined): number {
  if (!bias || !column) return 0;
  const box = boxOf(column);
  const fromBias = (at: number): number => Math.max(box.max[at] - bias[at], bias[at] - box.min[at]);
  return Math.max(...box.min.map((_, at) => rangeRounding(bias[at], fromBias(at), reachOf(box)[at])));
}

/** The error of a part's positions after the worst of its matrices. */
function sceneError(error: number, position: Column, part: JoinedPart): number {
  const moving = part.matrices.filter((matrix) => !isIdentity(matrix));
  const reach = moving.length > 0 ? Math.max(...reachOf(boxOf(position, part))) : 0;
  const errorUnder = (matrix: number[]): number => {
    const largest = growthOf(matrix) * reach + Math.max(...matrix.slice(12, 15).map(Math.abs));
    return growthOf(matrix) * error + ROUNDINGS_OF_A_MATRIX * ROUNDING * largest;
  };
  return moving.reduce((most, matrix) => Math.max(most, errorUnder(matrix)), error);
}

/** That of a position holds in the mesh's space and in the scene's. */
export function errorsOf({ columns, parts }: JoinedModel, { packer, roundings }: Choice): Map<string, number> {
  const measured = packer.measure(dataOf(columns));
  return new Map(
    packer.attributes.map((attribute) => {
      const { name } = attribute;
      const column = columns.get(name);
      const error = (roundings.get(name) ?? measured[name]) + decodingError(attribute, column);
      if (name !== "position" || !column) return [name, error];
      return [name, parts.reduce((most, part) => Math.max(most, sceneError(error, column, part)), error)];
    }),
  );
}
