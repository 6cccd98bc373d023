// The second half of the way: from the model to the contents of its files, and a report.
import { VertexError, type Layout, type MeshFile } from "../index.ts";
import { meshFileOf } from "./files/mesh-file.ts";
import { report } from "./files/report.ts";
import type { Job } from "./job.ts";
import { renameAdvice } from "./join/advice.ts";
import type { JoinedModel } from "./model/model.ts";
import type { OnStep } from "./open.ts";
import { arrange } from "./order/arrange.ts";
import { store } from "./order/compress.ts";
import { errorsOf } from "./pack/errors.ts";
import { chooseLayout } from "./pack/fit.ts";
import { place } from "./place/place.ts";

export interface Converted {
  layout: Layout;
  /** As in the files. */
  vertices: Uint8Array;
  indices?: Uint8Array;
  meshFile: MeshFile;
  /** The largest error with which a shader gets each attribute. */
  errors: Map<string, number>;
  /** Of the report. */
  lines: string[];
}

async function runSteps(model: JoinedModel, job: Job, onStep: OnStep): Promise<Converted> {
  onStep("Fitting");
  const origin = place(model, job);
  const choice = chooseLayout(model, job);
  onStep("Packing");
  const { packed, lines: ofOrder } = await arrange(model, choice.packer, job);
  const errors = errorsOf(model, choice);
  if (job.compresses) onStep("Compressing");
  const { vertices, indices, form, lines: ofSize } = await store(packed, choice.packer, job);
  const meshFile = meshFileOf(packed, choice.packer, form, origin);
  const lines = [...report(model, choice.packer, errors), ...renameAdvice(model.columns, job), ...ofOrder, ...ofSize];
  return { layout: choice.layout, vertices, indices, meshFile, errors, lines };
}

/** The steps change the model in place, since it may fill much of the memory. */
export async function convert(model: JoinedModel, job: Job, onStep: OnStep): Promise<Converted> {
  try {
    return await runSteps(model, job, onStep);
  } catch (error) {
    const line = error instanceof VertexError && model.lines?.[error.row ?? -1];
    if (line) error.message = `line ${line}: ${error.message}`;
    throw error;
  }
}
