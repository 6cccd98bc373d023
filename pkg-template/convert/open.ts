// The first half of the way: from the bytes of the inputs to one model. Nothing in this folder needs Node.
import type { Job } from "./job.ts";
import { hasShapes, join, settleMode } from "./join/join.ts";
import { nameColumns } from "./join/name.ts";
import { tablesOf, type JoinedModel, type Model } from "./model/model.ts";
import { about, badUsage, subjectOf } from "./problem.ts";
import { readModel, type Input } from "./read/read.ts";

/** Hears of the work while it goes on. */
export type OnStep = (step: string) => void;

function checkNames(flag: string, wanted: string[], existing: string[], aliases: unknown[], what: string): void {
  const unknown = wanted.find((name) => !existing.includes(name) && !aliases.includes(name));
  if (unknown !== undefined)
    throw badUsage(
      `${flag} names "${unknown}", but the input has ${[...new Set(existing)].join(", ") || `no ${what}`}.`,
    );
}

function checkFlags(models: Model[], { renames, morphs }: Job): void {
  const columns = models.flatMap(({ parts }) => tablesOf(parts).flatMap((table) => [...table]));
  const aliases = columns.map(([, { alias }]) => alias);
  checkNames(
    "--rename",
    renames.map(([oldName]) => oldName),
    columns.map(([name]) => name),
    aliases,
    "names",
  );
  const morphNames = models.flatMap((model) => model.morphNames ?? []);
  checkNames("--morph", Array.isArray(morphs) ? morphs : [], morphNames, [], "morph targets");
  if (morphs === "all" && morphNames.length === 0) models[0].notes.push("It has no morph targets.");
}

export async function openModel(inputs: Input[], job: Job, onStep: OnStep): Promise<JoinedModel> {
  const files = inputs.map(({ name }) => name);
  const progress = (share: number): void => onStep(`Reading, ${Math.floor(share * 100)}%`);
  const models: Model[] = [];
  for (const input of inputs) models.push(await about(subjectOf([input.name]), () => readModel(input, job, progress)));
  checkFlags(models, job);
  const isIndexed = models.some(hasShapes);
  for (const [at, model] of models.entries()) {
    await about(subjectOf([files[at]]), () => {
      nameColumns(model, job);
      settleMode(model, job);
    });
  }
  return about(subjectOf(files), () => join(models, files, isIndexed, job));
}
