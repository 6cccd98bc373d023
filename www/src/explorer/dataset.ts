// The files that the explorer has open, as the command line reads them.
import {
  boxOf,
  Doubt,
  inlineBounds,
  isDirection,
  isFinite,
  isWhole,
  jobOf,
  openModel,
  stemOf,
} from "vertexpack-convert";
import type { Box, Input, Job, JoinedModel, Kind, OnStep } from "vertexpack-convert";
import { columnsOf, type Columns } from "./columns.ts";
import { metresPerUnit } from "./degrees.ts";
import { inputsOf } from "./inputs.ts";
import { readingFlags, type Request, type Settings } from "./settings.ts";

/** What the numbers of an attribute are like. */
export interface Surveyed {
  name: string;
  width: number;
  box: Box;
  isWhole: boolean;
  isFinite: boolean;
  isDirection: boolean;
}

export interface Dataset {
  title: string;
  kind: Kind;
  rows: number;
  attributes: Surveyed[];
  columns: Columns;
  /** For a position in degrees: what each axis is multiplied by, so that all have one unit. */
  stretch?: number[];
}

export interface Opened {
  inputs: Input[];
  model: JoinedModel;
  dataset: Dataset;
  /** The settings that reading has filled in. */
  settled: Pick<Settings, "columns" | "mode" | "fit">;
}

export const doubtIn = (thrown: unknown): Doubt | undefined =>
  thrown instanceof Error && thrown.cause instanceof Doubt ? thrown.cause : undefined;

export const isAboutBlanks = ({ choices }: Pick<Doubt, "choices">): boolean => choices[0].endsWith("=default=0");

export const jobWith = ({ fit, ...flags }: Record<string, string | boolean | undefined>): Job =>
  jobOf({ ...flags, fit: fit ? inlineBounds(`${fit}`) : undefined, emit: "module.js" });

/** Reads again for each refusal that needs no question: one number fills all blanks, and points lose nothing. */
async function read(
  inputs: Input[],
  settings: Settings,
  onStep: OnStep,
): Promise<{ model: JoinedModel; settings: Settings }> {
  try {
    return { model: await openModel(inputs, jobWith(readingFlags(settings)), onStep), settings };
  } catch (thrown) {
    const doubt = doubtIn(thrown);
    if (doubt?.flag === "mode" && !settings.mode) return read(inputs, { ...settings, mode: "points" }, onStep);
    const pair =
      doubt &&
      isAboutBlanks(doubt) &&
      settings.fill !== undefined &&
      doubt.choices[0].replace(/0$/, `${settings.fill}`);
    if (!pair || settings.fit.includes(pair)) throw thrown;
    return read(inputs, { ...settings, fit: [...settings.fit, pair] }, onStep);
  }
}

async function open({ files, settings: given }: Request, onStep: OnStep): Promise<Opened> {
  const inputs = await inputsOf(files);
  const plain = given.columns ? undefined : await read(inputs, given, onStep);
  const columns = given.columns ?? columnsOf(plain!.model);
  const wanted = { ...given, columns };
  const isRead = plain && readingFlags(wanted).rename === given.rename;
  const { model, settings } = isRead ? plain : await read(inputs, wanted, onStep);
  const attributes = [...model.columns].map(([name, column]): Surveyed => {
    const traits = { isWhole: isWhole(column), isFinite: isFinite(column), isDirection: isDirection(name, column) };
    return { name, width: column.size, box: boxOf(column), ...traits };
  });
  const [{ data, size }] = model.columns.values();
  const position = model.parts.every(({ hasOwnUnits }) => hasOwnUnits)
    ? attributes.find(({ name }) => name === "position")
    : undefined;
  const stretch = position && metresPerUnit(position.box, columns.chosen.position[0] ?? "");
  const dataset = {
    title: stemOf(inputs[0].name),
    kind: inputs[0].kind,
    rows: data.length / size,
    attributes,
    columns,
    stretch,
  };
  return { inputs, model, dataset, settled: { columns, mode: settings.mode, fit: settings.fit } };
}

let last: { keys: string[]; opened: Opened } | undefined;

/** The slider changes nothing that is read, so the last reading is kept. */
export async function openOnce(request: Request, onStep: OnStep): Promise<Opened> {
  const keyOf = (settings: Settings): string =>
    JSON.stringify([request.id, settings.fill, settings.columns, readingFlags(settings)]);
  const key = keyOf(request.settings);
  if (last?.keys.includes(key)) return last.opened;
  const opened = await open(request, onStep);
  last = { keys: [key, keyOf({ ...request.settings, columns: opened.settled.columns })], opened };
  return opened;
}
