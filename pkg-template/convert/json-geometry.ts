// JSON as data.
import { parseData } from "../readers/json.ts";
import type { Renames } from "../readers/renames.ts";
import type { Input, Job } from "./job.ts";
import { withIndices } from "./json-indices.ts";
import { withNewNames } from "./json-names.ts";
import { checkLegible, jsonTextOf } from "./json-text.ts";
import { requestedKeys, type LayoutRequest } from "./layout-request.ts";
import type { Geometry } from "./geometry.ts";

export async function jsonGeometry(
  { name, bytes }: Input,
  request: LayoutRequest,
  job: Job,
  renames: Renames,
): Promise<Geometry> {
  const { text, isLegacy } = jsonTextOf(bytes);
  const data = parseData(text, name);
  const geometry: Geometry = { data, isLegacy, notPacked: [], notes: [] };
  const keptApart = requestedKeys(request);
  checkLegible(geometry, keptApart);
  // The library says what is wrong with anything but an object.
  if (typeof data !== "object" || data === null) return geometry;
  const named = { ...geometry, ...withNewNames(data, renames, keptApart) };
  return Array.isArray(data) ? named : withIndices(named, request, job);
}
