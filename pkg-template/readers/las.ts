// LAS and LAZ, which the WASM of src/las reads.
import { Cloud } from "vertexpack:las";
import binary from "vertexpack:las/binary";
import * as link from "vertexpack:las/link";
import { normalizeColours } from "./colours.ts";
import { withInstance } from "./instance.ts";
import { IDENTITY, POINTS, refuse, type Column, type Model, type Surroundings } from "./model.ts";
import { groupsOf } from "./names.ts";

/** A packed buffer must be under 2 GiB. */
const MAX_POINTS = 100_000_000;
const BATCH_POINTS = 1 << 15;

/** Any other attribute is packed only if it is asked for. */
const USUAL = ["position", "intensity", "classification", "color", "gps_time"];
/** The fields whose numbers float32 holds exactly. */
const SHORT_FIELDS = ["intensity", "classification", "red", "green", "blue"];

const MICROSECOND = 1e-6;
/** Just under a half, so that rounding a packed position always finds the file's own. */
const GRID_SHARE = 0.499;

interface Field {
  name: string;
  index: number;
}

function newColumn(fields: Field[], count: number): Column {
  const Numbers = fields.every(({ name }) => SHORT_FIELDS.includes(name)) ? Float32Array : Float64Array;
  return { data: new Numbers(count * fields.length), size: fields.length };
}

/** Puts one field of a batch into its column. */
function spread(values: Float64Array, { data, size }: Column, start: number): void {
  for (let row = 0; row < values.length; row++) data[start + row * size] = values[row];
}

function readPoints(
  cloud: Cloud,
  groups: [string, Field[]][],
  progress: Surroundings["progress"],
): Map<string, Column> {
  const count = cloud.count();
  if (count > MAX_POINTS) refuse(`its header claims ${count} points, and the limit is ${MAX_POINTS}. Split it.`);
  const columns = new Map(groups.map(([name, fields]) => [name, newColumn(fields, count)]));
  for (let done = 0; done < count;) {
    const rows = cloud.nextBatch(BATCH_POINTS) || refuse(`it is cut off after ${done} of its ${count} points.`);
    for (const [name, fields] of groups) {
      const column = columns.get(name)!;
      fields.forEach(({ index }, component) => spread(cloud.values(index), column, done * column.size + component));
    }
    done += rows;
    progress(done / count);
  }
  return columns;
}

function gridErrorsOf(cloud: Cloud, groups: [string, Field[]][]): Map<string, number> {
  const errors = new Map<string, number>();
  for (const [name, fields] of groups) {
    const finestStep = Math.min(...fields.map(({ index }) => cloud.step(index)));
    if (fields.every(({ index }) => index < 3)) errors.set(name, finestStep * GRID_SHARE);
    else if (fields[0].name === "gps_time") errors.set(name, MICROSECOND);
  }
  return errors;
}

function modelOf(cloud: Cloud, surroundings: Surroundings): Model {
  const { progress, keptApart = [] } = surroundings;
  const fields = cloud.names().map((name, index) => ({ name, index }));
  const groups = [...groupsOf(fields, surroundings)];
  const isTaken = ([name, members]: [string, Field[]]): boolean =>
    USUAL.includes(name) || keptApart.includes(name) || members.some((member) => member.name !== name);
  const taken = groups.filter(isTaken);
  const columns = readPoints(cloud, taken, progress);
  const color = columns.get("color");
  return {
    parts: [{ name: "", mode: POINTS, matrices: [IDENTITY], columns }],
    notPacked: [...groups.filter((group) => !isTaken(group)).map(([name]) => name), ...cloud.others()],
    // Colours have 16 bits by the specification, and 8 in many files.
    notes: color ? normalizeColours([color]) : [],
    gridErrors: gridErrorsOf(cloud, taken),
  };
}

export function readLas(bytes: Uint8Array, surroundings: Surroundings): Promise<Model> {
  return withInstance(binary, link, "its compressed points are damaged.", () => {
    const cloud = new Cloud(bytes);
    try {
      return modelOf(cloud, surroundings);
    } finally {
      cloud.free();
    }
  });
}
