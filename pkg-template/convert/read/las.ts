// LAS and LAZ, which the WASM of src/las reads.
import { Cloud } from "vertexpack:las";
import binary from "vertexpack:las/binary";
import * as link from "vertexpack:las/link";
import type { Job } from "../job.ts";
import { partOf, rowsOf, type Column, type Columns, type Model } from "../model/model.ts";
import { groupsOf } from "../model/names.ts";
import { refuse } from "../problem.ts";
import { withInstance } from "./instance.ts";
import { settleHeader } from "./las-header.ts";
import type { Input, Progress } from "./read.ts";

/** A packed buffer must be under 2 GiB. */
const MAX_POINTS = 100_000_000;
const BATCH_POINTS = 1 << 15;

/** Any other field is packed only if it is named. */
const VECTORS = { position: ["x", "y", "z"], color: ["red", "green", "blue"] };
/** The fields whose numbers float32 holds exactly. */
const SHORT_FIELDS = ["intensity", "classification", ...VECTORS.color];
const USUAL_FIELDS = [...VECTORS.position, ...SHORT_FIELDS];

/** Times are kept to half of it. */
const TIME_STEP = 2e-6;

/** The fields of each column. A vector that stays whole is read as one, which saves a copy of it. */
function chosenFields(names: string[], job: Job): Map<string, string[]> {
  const isNamed = (name: string): boolean => job.askedKeys.includes(name) || job.renames.flat().includes(name);
  const others = names.filter((name) => !USUAL_FIELDS.includes(name)).map((name) => ({ name, size: 1 }));
  const named = [...groupsOf(others, job)].flatMap(([name, members]) => (isNamed(name) ? members : []));
  const isTaken = (name: string): boolean =>
    USUAL_FIELDS.includes(name) || isNamed(name) || named.some((member) => member.name === name);
  const chosen = new Map(names.filter(isTaken).map((name) => [name, [name]]));
  for (const [name, fields] of Object.entries(VECTORS)) {
    if (!chosen.has(fields[0]) || fields.some(isNamed)) continue;
    for (const field of fields) chosen.delete(field);
    chosen.set(name, fields);
  }
  return chosen;
}

/** Puts one field of a batch into its column, from the row `first`. */
function spread(values: Float64Array, column: Column, first: number, component: number): void {
  const { data, size } = column;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) column.blank ??= `point ${first + row} has no number`;
    data[(first + row) * size + component] = values[row];
  }
}

function readPoints(cloud: Cloud, chosen: Map<string, string[]>, progress: Progress): Columns {
  const count = cloud.count();
  if (count > MAX_POINTS) refuse(`its header claims ${count} points, and the limit is ${MAX_POINTS}. Split it.`);
  const names = cloud.names();
  const readings = [...chosen].map(([name, fields]) => {
    const Numbers = fields.every((field) => SHORT_FIELDS.includes(field)) ? Float32Array : Float64Array;
    const indices = fields.map((field) => names.indexOf(field));
    const steps = name === "gps_time" ? [TIME_STEP] : indices[0] < 3 ? indices.map((at) => cloud.step(at)) : undefined;
    const column: Column = { data: new Numbers(count * fields.length), size: fields.length, steps };
    return { name, indices, column };
  });
  let kept = 0;
  for (let done = 0; done < count;) {
    done +=
      cloud.nextBatch(BATCH_POINTS, chosen.has("withheld")) ||
      refuse(`it is cut off after ${done} of its ${count} points.`);
    for (const { indices, column } of readings)
      indices.forEach((index, component) => spread(cloud.values(index), column, kept, component));
    kept += cloud.keptCount();
    progress(done / count);
  }
  for (const { column } of readings) column.data = column.data.subarray(0, kept * column.size);
  return new Map(readings.map(({ name, column }) => [name, column]));
}

export function readLas({ bytes }: Input, job: Job, progress: Progress): Promise<Model> {
  const { hasCoordinateSystem } = settleHeader(bytes);
  return withInstance(binary, link, "its compressed points are damaged.", () => {
    const cloud = new Cloud(bytes);
    const chosen = chosenFields(cloud.names(), job);
    const columns = readPoints(cloud, chosen, progress);
    const taken = [...chosen.values()].flat();
    const withheld = cloud.count() - rowsOf(columns);
    const notPacked = [
      ...(hasCoordinateSystem ? ["the coordinate system"] : []),
      ...cloud.names().filter((name) => !taken.includes(name)),
      ...cloud.others(),
    ];
    // After a failure the cloud goes with its instance, since freeing it could hide the cause.
    cloud.free();
    const notes = withheld > 0 ? [`Withheld points that were left out: ${withheld}.`] : [];
    return { parts: [{ ...partOf(columns), hasOwnUnits: true }], notPacked, notes, conventions: "image" };
  });
}
