// From the bytes of the inputs to one geometry.
import type { Model } from "../readers/model.ts";
import { readModel } from "../readers/read.ts";
import { Renames } from "../readers/renames.ts";
import type { Input, Job, Watcher } from "./job.ts";
import { jsonModel } from "./json-model.ts";
import { jsonGeometry } from "./json-geometry.ts";
import { fillGaps, modelGeometry } from "./model-geometry.ts";
import { about, badUsage } from "./problem.ts";
import { keysIn, type Geometry } from "./geometry.ts";
import { requestedKeys, type LayoutRequest } from "./layout-request.ts";

/** The subject of a message about these inputs. */
export const subjectOf = (names: string[]): string =>
  names.map((name) => (name === "-" ? "standard input" : name)).join(", ");

async function modelOf(
  input: Input,
  request: LayoutRequest,
  job: Job,
  renames: Renames,
  watcher: Watcher,
): Promise<Model> {
  const { kind, bytes, openBeside } = input;
  if (kind === "json") return jsonModel(await jsonGeometry(input, request, job, renames), request);
  const progress = (share: number): void => watcher.progress(`Reading, ${Math.floor(share * 100)}%`);
  const model = await readModel(kind, bytes, {
    openBeside,
    progress,
    keptApart: requestedKeys(request),
    renames,
    morphs: job.morphs,
  });
  fillGaps(model, request);
  return model;
}

const labelled = (model: Model, file: string): Model => ({
  ...model,
  parts: model.parts.map((part) => ({ ...part, file })),
  notPacked: model.notPacked.map((what) => `${what} (${file})`),
  notes: model.notes.map((note) => `${file}: ${note}`),
});

async function readAll(
  inputs: Input[],
  request: LayoutRequest,
  job: Job,
  renames: Renames,
  watcher: Watcher,
): Promise<Geometry> {
  const [first] = inputs;
  if (inputs.length === 1 && first.kind === "json")
    return about(subjectOf([first.name]), () => jsonGeometry(first, request, job, renames));
  const models: Model[] = [];
  for (const input of inputs) {
    const model = await about(subjectOf([input.name]), () => modelOf(input, request, job, renames, watcher));
    models.push(inputs.length > 1 ? labelled(model, input.name) : model);
  }
  const geometry = await about(subjectOf(inputs.map(({ name }) => name)), () => modelGeometry(models, request, job));
  return { ...geometry, coded: inputs.every(({ kind }) => kind === "gltf") ? keysIn(geometry.data) : ["color"] };
}

function checkNames(flag: string, unknown: string[], existing: string[], what: string): void {
  if (unknown.length > 0)
    throw badUsage(`${flag} names "${unknown[0]}", but the input has ${existing.join(", ") || `no ${what}`}.`);
}

export async function readGeometry(
  inputs: Input[],
  request: LayoutRequest,
  job: Job,
  watcher: Watcher,
): Promise<Geometry> {
  const renames = new Renames(job.renames);
  const geometry = await readAll(inputs, request, job, renames, watcher);
  checkNames("--rename", renames.unknown, [...renames.existing], "names");
  const { morphNames = [] } = geometry;
  const morphs = Array.isArray(job.morphs) ? job.morphs : [];
  checkNames(
    "--morph",
    morphs.filter((name) => !morphNames.includes(name)),
    morphNames,
    "morph targets",
  );
  const lacksMorphs = job.morphs === "all" && morphNames.length === 0;
  return lacksMorphs ? { ...geometry, notes: [...geometry.notes, "It has no morph targets."] } : geometry;
}
